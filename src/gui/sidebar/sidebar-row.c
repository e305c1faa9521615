#include "gui/sidebar/sidebar-row.h"

#include "gui/common/accessible.h"
#include "gui/common/state-icon.h"
#include "gui/sidebar/sidebar-item.h"

struct _MlnSidebarRow {
    GtkBox parent_instance;
    GtkImage *icon;
    GtkInscription *title, *subtitle;
    GObject *item;
};

G_DEFINE_FINAL_TYPE(MlnSidebarRow, mln_sidebar_row, GTK_TYPE_BOX)

/* The list's own row is what takes the focus, so that is what a screen reader must hear. */
static void
name_list_row(MlnSidebarRow *self, const char *title, const char *subtitle)
{
    GtkWidget *row = gtk_widget_get_parent(GTK_WIDGET(self));

    mln_accessible_set_name(row, title);
    gtk_accessible_update_property(GTK_ACCESSIBLE(row), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   subtitle != NULL ? subtitle : "", -1);
}

void
mln_sidebar_row_update(MlnSidebarRow *self)
{
    gpointer item = self->item;
    g_autofree char *subtitle = NULL;

    if (item == NULL)
        return;
    subtitle = MLN_IS_DISPLAY(item) ? mln_display_dup_state_line(item)
                                    : mln_sidebar_item_dup_subtitle(item);
    if (MLN_IS_DISPLAY(item))
        mln_state_show_icon(mln_display_get_state(item), self->icon);
    else if (g_strcmp0(gtk_image_get_icon_name(self->icon), mln_sidebar_item_get_icon(item)) != 0)
        gtk_image_set_from_icon_name(self->icon, mln_sidebar_item_get_icon(item));
    if (g_strcmp0(gtk_inscription_get_text(self->title), mln_sidebar_item_get_title(item)) == 0 &&
        g_strcmp0(gtk_inscription_get_text(self->subtitle), subtitle) == 0)
        return;
    gtk_inscription_set_text(self->title, mln_sidebar_item_get_title(item));
    gtk_inscription_set_text(self->subtitle, subtitle);
    name_list_row(self, mln_sidebar_item_get_title(item), subtitle);
}

void
mln_sidebar_row_set_item(MlnSidebarRow *self, gpointer item)
{
    const char *styles[] = {NULL, NULL};

    if (self->item != NULL)
        g_signal_handlers_disconnect_by_data(self->item, self);
    g_set_object(&self->item, item);
    if (item == NULL)
        return;
    if (MLN_IS_DISPLAY(item)) {
        g_signal_connect_swapped(item, "notify::state", G_CALLBACK(mln_sidebar_row_update), self);
        g_signal_connect_swapped(item, "value-changed::source", G_CALLBACK(mln_sidebar_row_update),
                                 self);
    } else {
        gtk_widget_set_css_classes(GTK_WIDGET(self->icon), styles);
    }
    if (mln_sidebar_item_is_heading(item))
        styles[0] = "connection";
    else if (mln_sidebar_item_is_node(item, MLN_SIDEBAR_NODE_PAGE))
        styles[0] = "page";
    gtk_widget_set_css_classes(GTK_WIDGET(self), styles);
    gtk_widget_set_visible(GTK_WIDGET(self->subtitle), styles[0] == NULL);
    /* The end of a serial port's path is the part that tells it from the others. */
    gtk_inscription_set_text_overflow(self->title, MLN_IS_CONNECTION(item)
                                                       ? GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_START
                                                       : GTK_INSCRIPTION_OVERFLOW_ELLIPSIZE_END);
    mln_sidebar_row_update(self);
}

static void
mln_sidebar_row_dispose(GObject *object)
{
    mln_sidebar_row_set_item(MLN_SIDEBAR_ROW(object), NULL);
    G_OBJECT_CLASS(mln_sidebar_row_parent_class)->dispose(object);
}

static void
mln_sidebar_row_class_init(MlnSidebarRowClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = mln_sidebar_row_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "sidebar/sidebar-row.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnSidebarRow, icon);
    gtk_widget_class_bind_template_child(widget_class, MlnSidebarRow, title);
    gtk_widget_class_bind_template_child(widget_class, MlnSidebarRow, subtitle);
}

static void
mln_sidebar_row_init(MlnSidebarRow *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

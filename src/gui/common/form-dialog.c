#include "gui/common/form-dialog.h"

#include <glib/gi18n.h>

#include "base/error.h"

struct _MlnFormDialog {
    AdwWindow parent_instance;
    GtkButton *accept;
    GtkWidget *error_bar;
    GtkLabel *error;
    AdwBin *holder;
    MlnFormSubmit submit;
};

G_DEFINE_FINAL_TYPE(MlnFormDialog, mln_form_dialog, ADW_TYPE_WINDOW)

static void
on_accept_clicked(MlnFormDialog *self)
{
    g_autoptr(GError) error = NULL;

    if (self->submit(adw_bin_get_child(self->holder), mln_window_of(self), &error)) {
        gtk_window_destroy(GTK_WINDOW(self));
        return;
    }
    gtk_label_set_label(self->error, error->message);
    gtk_widget_show(self->error_bar);
}

static void
mln_form_dialog_class_init(MlnFormDialogClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "common/form-dialog.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnFormDialog, accept);
    gtk_widget_class_bind_template_child(widget_class, MlnFormDialog, error_bar);
    gtk_widget_class_bind_template_child(widget_class, MlnFormDialog, error);
    gtk_widget_class_bind_template_child(widget_class, MlnFormDialog, holder);
    gtk_widget_class_bind_template_callback(widget_class, on_accept_clicked);
}

static void
mln_form_dialog_init(MlnFormDialog *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
}

/* Returns the first entry row. */
static GtkWidget *
prepare_rows(GtkWidget *widget)
{
    GtkWidget *first = NULL;

    if (ADW_IS_ENTRY_ROW(widget)) {
        adw_entry_row_set_activates_default(ADW_ENTRY_ROW(widget), TRUE);

        return widget;
    }
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        GtkWidget *found = prepare_rows(child);

        first = first != NULL ? first : found;
    }
    return first;
}

void
mln_form_dialog_present(MlnWindow *window, const char *title, const char *verb, GtkWidget *form,
                        MlnFormSubmit submit)
{
    MlnFormDialog *self =
        g_object_new(MLN_TYPE_FORM_DIALOG, "title", title, "transient-for", window, NULL);
    GtkWidget *first_entry = prepare_rows(form);

    self->submit = submit;
    gtk_button_set_label(self->accept, verb);
    adw_bin_set_child(self->holder, form);

    if (first_entry != NULL)
        gtk_widget_grab_focus(first_entry);
    gtk_window_present(GTK_WINDOW(self));
}

static gboolean
is_in_site(MlnSite *site, gpointer item)
{
    if (MLN_IS_DISPLAY(item))
        return mln_display_get_site(item) == site;
    if (MLN_IS_CONNECTION(item))
        return mln_site_find_connection(site, mln_connection_get_address(item)) == item;
    return mln_site_find_wall(site, mln_wall_get_name(item)) == item;
}

gboolean
mln_form_check_in_site(MlnWindow *window, gpointer item, GError **error)
{
    return item == NULL || is_in_site(mln_window_get_site(window), item) ||
           mln_set_invalid_error(error, _("Another program has removed this from the site."));
}

void
mln_form_dialog_hide_error(GtkWidget *form)
{
    GtkWidget *dialog = gtk_widget_get_ancestor(form, MLN_TYPE_FORM_DIALOG);

    if (dialog != NULL)
        gtk_widget_set_visible(MLN_FORM_DIALOG(dialog)->error_bar, FALSE);
}

GtkWidget *
mln_name_form_new(const char *name)
{
    GtkWidget *form = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE,
                                   "valign", GTK_ALIGN_START, NULL);

    gtk_widget_add_css_class(form, "boxed-list");
    gtk_list_box_append(GTK_LIST_BOX(form),
                        g_object_new(ADW_TYPE_ENTRY_ROW, "title", _("Name"), "text", name, NULL));
    return form;
}

char *
mln_name_form_dup_name(GtkWidget *form)
{
    GtkEditable *entry = GTK_EDITABLE(gtk_list_box_get_row_at_index(GTK_LIST_BOX(form), 0));

    return g_strstrip(g_strdup(gtk_editable_get_text(entry)));
}

#include "gui/sidebar/sidebar.h"

#include "gui/sidebar/sidebar-row.h"

#define LIST_ITEM_KEY "mln-list-item"

struct _MlnSidebar {
    GtkBox parent_instance;
    GtkEditable *search;
    GtkWidget *no_results, *list;
    GtkListItemFactory *factory;
    GtkWidget *menu;
    MlnSidebarModel *model;
    gboolean searching;
};

static guint activated_signal, clicked_signal;

G_DEFINE_FINAL_TYPE(MlnSidebar, mln_sidebar, GTK_TYPE_BOX)

static void
on_setup(MlnSidebar *self, GtkListItem *item)
{
    GtkWidget *row = g_object_new(MLN_TYPE_SIDEBAR_ROW, NULL);

    g_object_set_data(G_OBJECT(row), LIST_ITEM_KEY, item);
    g_signal_connect_object(self->model, "changed", G_CALLBACK(mln_sidebar_row_update), row,
                            G_CONNECT_SWAPPED);
    gtk_list_item_set_child(item, row);
}

static void
on_bind(GtkListItemFactory *factory, GtkListItem *item)
{
    mln_sidebar_row_set_item(MLN_SIDEBAR_ROW(gtk_list_item_get_child(item)),
                             gtk_list_item_get_item(item));
}

/* `widget` is a child of the list view. */
static guint
get_position(GtkWidget *widget)
{
    GtkWidget *row = gtk_widget_get_first_child(widget);

    return MLN_IS_SIDEBAR_ROW(row)
               ? gtk_list_item_get_position(g_object_get_data(G_OBJECT(row), LIST_ITEM_KEY))
               : GTK_INVALID_LIST_POSITION;
}

static guint
scroll_to_selection(MlnSidebar *self)
{
    guint position = mln_sidebar_model_locate(self->model);

    if (position != GTK_INVALID_LIST_POSITION)
        gtk_widget_activate_action(self->list, "list.scroll-to-item", "u", position);
    return position;
}

void
mln_sidebar_focus_list(MlnSidebar *self)
{
    guint position = scroll_to_selection(self);

    for (GtkWidget *row = gtk_widget_get_first_child(self->list); row != NULL;
         row = gtk_widget_get_next_sibling(row)) {
        if (position == GTK_INVALID_LIST_POSITION || get_position(row) == position) {
            gtk_widget_grab_focus(row);
            return;
        }
    }
}

void
mln_sidebar_focus_search(MlnSidebar *self)
{
    gtk_widget_grab_focus(GTK_WIDGET(self->search));
}

static void
on_search_changed(MlnSidebar *self)
{
    const char *text = gtk_editable_get_text(self->search);

    mln_sidebar_model_set_search(self->model, text);
    gtk_widget_set_visible(self->no_results, *text != '\0' && g_list_model_get_n_items(
                                                                  G_LIST_MODEL(self->model)) == 0);
    /* What was found stays in sight when the rest of the list comes back. */
    if (self->searching && *text == '\0') {
        if (gtk_widget_get_focus_child(self->list) != NULL)
            mln_sidebar_focus_list(self);
        else
            scroll_to_selection(self);
    }
    self->searching = *text != '\0';
}

static void
on_search_activated(MlnSidebar *self)
{
    GListModel *items = G_LIST_MODEL(self->model);

    /* The entry reports changes after a delay, which a quick Enter beats. */
    on_search_changed(self);
    for (guint i = 0; i < g_list_model_get_n_items(items); i++) {
        g_autoptr(GObject) item = g_list_model_get_item(items, i);

        if (!mln_sidebar_item_is_heading(item) || i + 1 == g_list_model_get_n_items(items)) {
            gtk_selection_model_select_item(GTK_SELECTION_MODEL(items), i, TRUE);
            mln_sidebar_focus_list(self);
            return;
        }
    }
}

static void
end_search(MlnSidebar *self)
{
    gtk_editable_set_text(self->search, "");
    on_search_changed(self);
}

static void
on_search_stopped(MlnSidebar *self)
{
    end_search(self);
    mln_sidebar_focus_list(self);
}

static void
on_row_activated(MlnSidebar *self, guint position)
{
    if (!gtk_selection_model_is_selected(GTK_SELECTION_MODEL(self->model), position))
        gtk_selection_model_select_item(GTK_SELECTION_MODEL(self->model), position, TRUE);
    g_signal_emit(self, activated_signal, 0);
}

static gboolean
show_menu(MlnSidebar *self, GtkWidget *row, double x, double y)
{
    guint position = row != NULL ? get_position(row) : GTK_INVALID_LIST_POSITION;

    if (position == GTK_INVALID_LIST_POSITION)
        return FALSE;
    if (!gtk_selection_model_is_selected(GTK_SELECTION_MODEL(self->model), position))
        gtk_selection_model_select_item(GTK_SELECTION_MODEL(self->model), position, TRUE);
    gtk_widget_translate_coordinates(row, GTK_WIDGET(self), x, y, &x, &y);
    gtk_popover_set_pointing_to(GTK_POPOVER(self->menu), &(GdkRectangle){(int)x, (int)y, 1, 1});
    gtk_popover_popup(GTK_POPOVER(self->menu));
    return TRUE;
}

static GtkWidget *
find_row_at(MlnSidebar *self, double x, double y)
{
    GtkWidget *row = gtk_widget_pick(self->list, x, y, GTK_PICK_DEFAULT);

    while (row != NULL && gtk_widget_get_parent(row) != self->list)
        row = gtk_widget_get_parent(row);
    return row;
}

static void
on_click(MlnSidebar *self, int n_presses, double x, double y, GtkEventController *gesture)
{
    GdkModifierType held = gtk_event_controller_get_current_event_state(gesture);

    if ((held & (GDK_CONTROL_MASK | GDK_SHIFT_MASK)) == 0 && find_row_at(self, x, y) != NULL)
        g_signal_emit(self, clicked_signal, 0);
}

static void
on_right_click(MlnSidebar *self, int n_presses, double x, double y)
{
    GtkWidget *row = find_row_at(self, x, y);

    if (row != NULL && gtk_widget_translate_coordinates(self->list, row, x, y, &x, &y))
        show_menu(self, row, x, y);
}

static gboolean
on_menu_key(GtkWidget *widget, GVariant *arguments, gpointer data)
{
    MlnSidebar *self = MLN_SIDEBAR(widget);
    GtkWidget *row = gtk_widget_get_focus_child(self->list);

    return row != NULL &&
           show_menu(self, row, gtk_widget_get_width(row) / 2.0, gtk_widget_get_height(row));
}

/* Tab would stop at each of thousands of rows. It treats the list as one stop; arrows move in it.
 */
static gboolean
mln_sidebar_focus(GtkWidget *widget, GtkDirectionType direction)
{
    MlnSidebar *self = MLN_SIDEBAR(widget);
    GtkWidget *from = gtk_widget_get_focus_child(widget);
    gboolean forward = direction == GTK_DIR_TAB_FORWARD;

    if ((!forward && direction != GTK_DIR_TAB_BACKWARD) || from == self->menu ||
        g_list_model_get_n_items(G_LIST_MODEL(self->model)) == 0)
        return GTK_WIDGET_CLASS(mln_sidebar_parent_class)->focus(widget, direction);
    if (from == (forward ? GTK_WIDGET(self->search) : NULL))
        mln_sidebar_focus_list(self);
    else if (forward ? from == NULL : from != GTK_WIDGET(self->search))
        mln_sidebar_focus_search(self);
    else
        return FALSE;
    return TRUE;
}

static void
on_model_changed(MlnSidebar *self)
{
    gtk_widget_set_visible(GTK_WIDGET(self->search),
                           mln_sidebar_model_get_all(self->model)->len > 0);
}

static void
mln_sidebar_dispose(GObject *object)
{
    MlnSidebar *self = MLN_SIDEBAR(object);

    g_clear_pointer(&self->menu, gtk_widget_unparent);
    g_clear_object(&self->model);
    G_OBJECT_CLASS(mln_sidebar_parent_class)->dispose(object);
}

static void
mln_sidebar_class_init(MlnSidebarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = mln_sidebar_dispose;
    widget_class->focus = mln_sidebar_focus;
    activated_signal = g_signal_new("activated", MLN_TYPE_SIDEBAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                    NULL, G_TYPE_NONE, 0);
    clicked_signal = g_signal_new("clicked", MLN_TYPE_SIDEBAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
    gtk_widget_class_add_binding(widget_class, GDK_KEY_Menu, 0, on_menu_key, NULL);
    gtk_widget_class_add_binding(widget_class, GDK_KEY_F10, GDK_SHIFT_MASK, on_menu_key, NULL);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "sidebar/sidebar.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnSidebar, search);
    gtk_widget_class_bind_template_child(widget_class, MlnSidebar, no_results);
    gtk_widget_class_bind_template_child(widget_class, MlnSidebar, list);
    gtk_widget_class_bind_template_child(widget_class, MlnSidebar, factory);
    gtk_widget_class_bind_template_callback(widget_class, on_search_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_search_activated);
    gtk_widget_class_bind_template_callback(widget_class, on_search_stopped);
    gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
    gtk_widget_class_bind_template_callback(widget_class, on_click);
    gtk_widget_class_bind_template_callback(widget_class, on_right_click);
}

static void
mln_sidebar_init(MlnSidebar *self)
{
    self->model = mln_sidebar_model_new();
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect_swapped(self->factory, "setup", G_CALLBACK(on_setup), self);
    g_signal_connect(self->factory, "bind", G_CALLBACK(on_bind), NULL);
    g_signal_connect_object(self->model, "changed", G_CALLBACK(on_model_changed), self,
                            G_CONNECT_SWAPPED);
    gtk_list_view_set_model(GTK_LIST_VIEW(self->list), GTK_SELECTION_MODEL(self->model));
}

MlnSidebarModel *
mln_sidebar_get_model(MlnSidebar *self)
{
    return self->model;
}

void
mln_sidebar_set_site(MlnSidebar *self, MlnSite *site)
{
    mln_sidebar_model_set_site(self->model, site);
    end_search(self);
}

void
mln_sidebar_set_menu(MlnSidebar *self, GMenuModel *menu)
{
    self->menu = g_object_new(GTK_TYPE_POPOVER_MENU, "menu-model", menu, "has-arrow", FALSE,
                              "halign", GTK_ALIGN_START, NULL);
    gtk_widget_set_parent(self->menu, GTK_WIDGET(self));
}

void
mln_sidebar_select(MlnSidebar *self, const GPtrArray *items)
{
    mln_sidebar_model_select(self->model, items);
    if (mln_sidebar_model_locate(self->model) == GTK_INVALID_LIST_POSITION)
        end_search(self);
    scroll_to_selection(self);
}

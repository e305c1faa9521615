#include "gui/display/search-action.h"

#include "gui/display/display-page.h"

/* Pages that are not on show are hidden, whereas a wall's other tabs are merely unmapped. */
static GtkWidget *
find_display_page(GtkWidget *window)
{
    g_autoptr(GPtrArray) queue = g_ptr_array_new();

    g_ptr_array_add(queue, window);
    for (guint i = 0; i < queue->len; i++) {
        for (GtkWidget *child = gtk_widget_get_first_child(queue->pdata[i]); child != NULL;
             child = gtk_widget_get_next_sibling(child)) {
            if (!gtk_widget_get_visible(child))
                continue;
            if (MLN_IS_DISPLAY_PAGE(child))
                return child;
            g_ptr_array_add(queue, child);
        }
    }
    return NULL;
}

static void
on_search(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    GtkWidget *page = find_display_page(window);

    if (page == NULL)
        return;
    if (ADW_IS_VIEW_STACK(gtk_widget_get_parent(page)))
        adw_view_stack_set_visible_child(ADW_VIEW_STACK(gtk_widget_get_parent(page)), page);
    mln_window_uncover_page(window);
    mln_display_page_start_search(MLN_DISPLAY_PAGE(page));
}

static void
on_selection_changed(MlnWindow *window, GParamSpec *spec, GSimpleAction *search)
{
    g_simple_action_set_enabled(search,
                                mln_selection_get_size(mln_window_get_selection(window)) > 0);
}

void
mln_search_action_install(MlnWindow *window)
{
    static const GActionEntry entries[] = {{.name = "search", .activate = on_search}};
    GActionMap *actions =
        mln_window_add_actions(window, "settings", entries, G_N_ELEMENTS(entries), window);
    GSimpleAction *search = G_SIMPLE_ACTION(g_action_map_lookup_action(actions, "search"));

    mln_window_add_shortcut(window, "<Control>k", "settings.search");
    g_signal_connect(window, "notify::selection", G_CALLBACK(on_selection_changed), search);
    on_selection_changed(window, NULL, search);
}

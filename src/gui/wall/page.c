#include "gui/wall/page.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/common/tab-bar.h"
#include "gui/display/display-page.h"
#include "gui/wall/color/color-tab.h"
#include "gui/wall/form.h"
#include "gui/wall/layout-view.h"
#include "gui/wall/operate-view.h"
#include "gui/wall/zones/zones-view.h"
#include "gui/window-state.h"

static void
on_new(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    mln_wall_form_present_new(window);
}

static void
on_rename(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    mln_wall_form_present_rename(window, mln_window_get_selected_item(window));
}

static void
on_selection_changed(MlnWindow *window, GParamSpec *spec, GSimpleAction *rename)
{
    g_simple_action_set_enabled(rename, MLN_IS_WALL(mln_window_get_selected_item(window)));
}

static void
add_page(MlnWindow *window)
{
    g_type_ensure(MLN_TYPE_COLOR_TAB);
    g_type_ensure(MLN_TYPE_DISPLAY_PAGE);
    g_type_ensure(MLN_TYPE_LAYOUT_VIEW);
    g_type_ensure(MLN_TYPE_OPERATE_VIEW);
    g_type_ensure(MLN_TYPE_TAB_BAR);
    g_type_ensure(MLN_TYPE_ZONES_VIEW);

    g_autoptr(GtkBuilder) builder = gtk_builder_new_from_resource(MLN_UI "wall/page.ui");
    GtkWidget *views = GTK_WIDGET(gtk_builder_get_object(builder, "views"));

    for (GtkWidget *view = gtk_widget_get_first_child(views); view != NULL;
         view = gtk_widget_get_next_sibling(view))
        mln_accessible_hide_while_unmapped(view);
    mln_window_state_keep_tab(window, "wall-tab", ADW_VIEW_STACK(views));
    mln_window_add_page(window, MLN_TYPE_WALL, GTK_WIDGET(gtk_builder_get_object(builder, "page")));
}

void
mln_wall_page_install(MlnWindow *window)
{
    static const GActionEntry entries[] = {
        {.name = "new", .activate = on_new},
        {.name = "rename", .activate = on_rename},
    };
    GActionMap *actions =
        mln_window_add_actions(window, "walls", entries, G_N_ELEMENTS(entries), window);
    GSimpleAction *rename = G_SIMPLE_ACTION(g_action_map_lookup_action(actions, "rename"));
    g_autoptr(GMenuItem) item = g_menu_item_new(_("Rena_me Wall…"), "walls.rename");

    add_page(window);
    g_menu_append(mln_window_get_menu(window, MLN_MENU_ADD), _("New _Wall…"), "walls.new");
    g_menu_item_set_attribute(item, "hidden-when", "s", "action-disabled");
    g_menu_append_item(mln_window_get_menu(window, MLN_MENU_SELECTION), item);
    mln_window_add_shortcut(window, "F2", "walls.rename");
    g_signal_connect(window, "notify::selection", G_CALLBACK(on_selection_changed), rename);
    on_selection_changed(window, NULL, rename);
}

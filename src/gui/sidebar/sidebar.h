/* The list of the site's walls, groups, connections and displays, with its search. */
#pragma once

#include "gui/sidebar/sidebar-model.h"

/* Signals: "activated", when the user asks to go on from the list to the page, and "clicked", after
 * a click that picks one row alone. */
#define MLN_TYPE_SIDEBAR (mln_sidebar_get_type())
G_DECLARE_FINAL_TYPE(MlnSidebar, mln_sidebar, MLN, SIDEBAR, GtkBox)

MlnSidebarModel *mln_sidebar_get_model(MlnSidebar *self);
void mln_sidebar_set_site(MlnSidebar *self, MlnSite *site);
/* The menu for a right click. */
void mln_sidebar_set_menu(MlnSidebar *self, GMenuModel *menu);
/* Scrolls to them, and ends a search that hides them. */
void mln_sidebar_select(MlnSidebar *self, const GPtrArray *items);
void mln_sidebar_focus_search(MlnSidebar *self);
void mln_sidebar_focus_list(MlnSidebar *self);

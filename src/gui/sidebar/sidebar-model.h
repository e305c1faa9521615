/* The sidebar's items (gui/sidebar/sidebar-item.h) as one flat GtkSelectionModel: pages, walls,
 * groups, then each connection with its displays. Lone network displays share one heading, at the
 * place of the first. The selection is kept by item, so it outlasts searches and edits. */
#pragma once

#include "gui/sidebar/sidebar-item.h"

/* Signal: "changed", when the selection or the site has changed. */
#define MLN_TYPE_SIDEBAR_MODEL (mln_sidebar_model_get_type())
G_DECLARE_FINAL_TYPE(MlnSidebarModel, mln_sidebar_model, MLN, SIDEBAR_MODEL, GObject)

MlnSidebarModel *mln_sidebar_model_new(void);
/* Selects the site's first display. */
void mln_sidebar_model_set_site(MlnSidebarModel *self, MlnSite *site);
void mln_sidebar_model_add_page(MlnSidebarModel *self, MlnSidebarNode *entry);
void mln_sidebar_model_set_search(MlnSidebarModel *self, const char *text);

/* Every item, whatever the search. */
const GPtrArray *mln_sidebar_model_get_all(MlnSidebarModel *self);
/* In the list's order. */
GPtrArray *mln_sidebar_model_dup_selected(MlnSidebarModel *self);
void mln_sidebar_model_select(MlnSidebarModel *self, const GPtrArray *items);
/* The position of the first selected item that the search shows, or GTK_INVALID_LIST_POSITION. */
guint mln_sidebar_model_locate(MlnSidebarModel *self);

/* What the sidebar lists: MlnSidebarNode, MlnWall, MlnConnection and MlnDisplay objects, treated
 * alike.
 */
#pragma once

#include "gui/sidebar/sidebar-node.h"
#include "site/site.h"

gboolean mln_sidebar_item_is_node(gpointer item, MlnSidebarNodeKind kind);
/* Whether displays are listed under it. */
gboolean mln_sidebar_item_is_heading(gpointer item);
/* One display on the network, which is listed without a heading of its own. */
gboolean mln_connection_is_lone(MlnConnection *connection);

const char *mln_sidebar_item_get_title(gpointer item);
/* What kind of thing it is, or where: "Wall of 3 × 3", "192.0.2.10 · ID 1". NULL for a page. */
char *mln_sidebar_item_dup_subtitle(gpointer item);
/* NULL for a display, whose icon is its state. */
const char *mln_sidebar_item_get_icon(gpointer item);
/* A name that is unique in the site and lasts from run to run. */
char *mln_sidebar_item_dup_key(gpointer item);
/* `needle` is case-folded. */
gboolean mln_sidebar_item_matches(gpointer item, const char *needle);
/* The MlnDisplay objects that the items stand for, each once. */
GPtrArray *mln_sidebar_items_dup_displays(const GPtrArray *items, MlnSite *site);

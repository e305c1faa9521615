/* A sidebar item that is no object of the site: a group, a feature's page such as an overview,
 * or the heading of the network displays that have an address to themselves. */
#pragma once

#include <gtk/gtk.h>

#define MLN_TYPE_SIDEBAR_NODE (mln_sidebar_node_get_type())
G_DECLARE_FINAL_TYPE(MlnSidebarNode, mln_sidebar_node, MLN, SIDEBAR_NODE, GObject)

typedef enum {
    MLN_SIDEBAR_NODE_GROUP,
    MLN_SIDEBAR_NODE_PAGE,
    MLN_SIDEBAR_NODE_NETWORK,
} MlnSidebarNodeKind;

struct _MlnSidebarNode {
    GObject parent_instance;
    MlnSidebarNodeKind kind;
    char *name; /* untranslated */
    char *title;
    char *icon;
    GtkWidget *page; /* of a page */
    guint n_members; /* of the others */
};

MlnSidebarNode *mln_sidebar_node_new_group(const char *name);
MlnSidebarNode *mln_sidebar_node_new_network(void);
MlnSidebarNode *mln_sidebar_node_new_page(const char *name, const char *title, const char *icon,
                                          GtkWidget *page);

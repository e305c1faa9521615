#include "gui/sidebar/sidebar-node.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(MlnSidebarNode, mln_sidebar_node, G_TYPE_OBJECT)

static void
mln_sidebar_node_finalize(GObject *object)
{
    MlnSidebarNode *self = MLN_SIDEBAR_NODE(object);

    g_free(self->name);
    g_free(self->title);
    g_free(self->icon);
    G_OBJECT_CLASS(mln_sidebar_node_parent_class)->finalize(object);
}

static void
mln_sidebar_node_class_init(MlnSidebarNodeClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_sidebar_node_finalize;
}

static void
mln_sidebar_node_init(MlnSidebarNode *self)
{
}

static MlnSidebarNode *
entry_new(MlnSidebarNodeKind kind, const char *name, const char *title, const char *icon)
{
    MlnSidebarNode *self = g_object_new(MLN_TYPE_SIDEBAR_NODE, NULL);

    self->kind = kind;
    self->name = g_strdup(name);
    self->title = g_strdup(title);
    self->icon = g_strdup(icon);
    return self;
}

MlnSidebarNode *
mln_sidebar_node_new_group(const char *name)
{
    return entry_new(MLN_SIDEBAR_NODE_GROUP, name, name, "folder-symbolic");
}

MlnSidebarNode *
mln_sidebar_node_new_network(void)
{
    return entry_new(MLN_SIDEBAR_NODE_NETWORK, "", _("Network displays"), "network-wired-symbolic");
}

MlnSidebarNode *
mln_sidebar_node_new_page(const char *name, const char *title, const char *icon, GtkWidget *page)
{
    MlnSidebarNode *self = entry_new(MLN_SIDEBAR_NODE_PAGE, name, title, icon);

    self->page = page;
    return self;
}

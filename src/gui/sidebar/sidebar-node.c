#include "gui/sidebar/sidebar-node.h"

#include <glib/gi18n.h>

G_DEFINE_FINAL_TYPE(MlnEntry, mln_entry, G_TYPE_OBJECT)

static void
mln_entry_finalize(GObject *object)
{
    MlnEntry *self = MLN_ENTRY(object);

    g_free(self->name);
    g_free(self->title);
    g_free(self->icon);
    G_OBJECT_CLASS(mln_entry_parent_class)->finalize(object);
}

static void
mln_entry_class_init(MlnEntryClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_entry_finalize;
}

static void
mln_entry_init(MlnEntry *self)
{
}

static MlnEntry *
entry_new(MlnEntryKind kind, const char *name, const char *title, const char *icon)
{
    MlnEntry *self = g_object_new(MLN_TYPE_ENTRY, NULL);

    self->kind = kind;
    self->name = g_strdup(name);
    self->title = g_strdup(title);
    self->icon = g_strdup(icon);
    return self;
}

MlnEntry *
mln_entry_new_group(const char *name)
{
    return entry_new(MLN_ENTRY_GROUP, name, name, "folder-symbolic");
}

MlnEntry *
mln_entry_new_network(void)
{
    return entry_new(MLN_ENTRY_NETWORK, "", _("Network displays"), "network-wired-symbolic");
}

MlnEntry *
mln_entry_new_page(const char *name, const char *title, const char *icon, GtkWidget *page)
{
    MlnEntry *self = entry_new(MLN_ENTRY_PAGE, name, title, icon);

    self->page = page;
    return self;
}

/* A sidebar item that is no object of the site: a group, a feature's page such as an overview,
 * or the heading of the network displays that have an address to themselves. */
#pragma once

#include <gtk/gtk.h>

#define MLN_TYPE_ENTRY (mln_entry_get_type())
G_DECLARE_FINAL_TYPE(MlnEntry, mln_entry, MLN, ENTRY, GObject)

typedef enum {
    MLN_ENTRY_GROUP,
    MLN_ENTRY_PAGE,
    MLN_ENTRY_NETWORK,
} MlnEntryKind;

struct _MlnEntry {
    GObject parent_instance;
    MlnEntryKind kind;
    char *name; /* untranslated */
    char *title;
    char *icon;
    GtkWidget *page; /* of a page */
    guint n_members; /* of the others */
};

MlnEntry *mln_entry_new_group(const char *name);
MlnEntry *mln_entry_new_network(void);
MlnEntry *mln_entry_new_page(const char *name, const char *title, const char *icon,
                             GtkWidget *page);

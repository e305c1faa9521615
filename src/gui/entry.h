/* A sidebar item that is no object of the site: a group, or a feature's page such as an overview.
 */
#pragma once

#include <gtk/gtk.h>

#define MLN_TYPE_ENTRY (mln_entry_get_type())
G_DECLARE_FINAL_TYPE(MlnEntry, mln_entry, MLN, ENTRY, GObject)

struct _MlnEntry {
    GObject parent_instance;
    char *name;      /* the group's, or the page's untranslated one */
    char *title;     /* of a page */
    char *icon;      /* of a page */
    GtkWidget *page; /* NULL for a group */
    guint n_members; /* of a group */
};

MlnEntry *mln_entry_new_group(const char *name);
MlnEntry *mln_entry_new_page(const char *name, const char *title, const char *icon,
                             GtkWidget *page);

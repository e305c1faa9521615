/* The inside of MlnSite, for the files that load, import, remove and reload. These functions keep
 * the indexes right but check no rule; call them with the site frozen. */
#pragma once

#include "base/batched-list.h"
#include "site/site.h"

/* Objects in an order, with an index by a string. */
typedef struct {
    MlnBatchedList *list;
    GHashTable *by_key;
} MlnIndexedList;

struct _MlnSite {
    GObject parent_instance;
    char *name;
    MlnIndexedList connections; /* by canonical address */
    MlnIndexedList displays;    /* by name; the list is made from the connections at each thaw */
    MlnIndexedList walls;
    MlnIndexedList presets;
    guint n_freezes;
    gboolean temporary;
    gboolean changed;
    gboolean reordered; /* the list of displays is out of date */
    gboolean restoring; /* a display that is put on a tile keeps its tiles in other walls */

    /* site-work.c */
    GQueue work;
    GSList *stops; /* GTask: those who wait for the work to end */
    gboolean closed;
};

void mln_site_mark_changed(MlnSite *self);

/* `object` is a connection, a wall or a preset. A position past the end appends. */
void mln_site_attach(MlnSite *self, gpointer object, guint position);
/* Returns the position that it had. */
guint mln_site_detach(MlnSite *self, gpointer object);
/* Also takes a display. */
gboolean mln_site_contains(MlnSite *self, gpointer object);
/* Fails if the site holds as many objects of the type as it may. */
gboolean mln_site_check_room(MlnSite *self, GType type, guint n_new, GError **error);
/* Fails if an object of the type other than `except` has the name. */
gboolean mln_site_check_name(MlnSite *self, GType type, const char *name, gpointer except,
                             GError **error);
/* The name of a display, wall or preset; the canonical address of a connection. */
char *mln_site_dup_key(gpointer object);

void mln_site_attach_display(MlnSite *self, MlnConnection *connection, guint position,
                             MlnDisplay *display);
/* Leaves its tiles, its preset entries and its connection in the site. */
guint mln_site_detach_display(MlnSite *self, MlnDisplay *display);
void mln_site_drop_if_empty(MlnSite *self, MlnConnection *connection);

/* What no two displays of a connection may share: the monitor ID, or else the group ID. */
guint mln_display_config_get_slot(const MlnDisplayConfig *config);
/* Fails if a display other than `except` has the slot. `connection` may be NULL. */
gboolean mln_site_check_slot(MlnConnection *connection, const MlnDisplayConfig *config,
                             MlnDisplay *except, GError **error);
gboolean mln_site_check_groups(const char *const *groups, GError **error);
gboolean mln_site_check_notes(const char *notes, GError **error);
gboolean mln_display_config_equal(const MlnDisplayConfig *first, const MlnDisplayConfig *second);

/* The display or wall that an entry names; NULL for other scopes, or if it is gone. */
gpointer mln_site_find_target(MlnSite *self, const MlnPresetEntry *entry);

/* The wall's layout that an entry names, in any letter case; else NULL. */
const MlnWallLayout *mln_site_find_entry_layout(MlnSite *self, const MlnPresetEntry *entry);
/* The presets (MlnPreset) that name the layout, with a reference to each. */
GPtrArray *mln_site_dup_layout_users(MlnSite *self, MlnWall *wall, const MlnWallLayout *layout);

/* Makes the site equal to `fresh`, keeping the objects that both have. */
void mln_site_update_from(MlnSite *self, MlnSite *fresh);

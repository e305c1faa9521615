/* A site: connections with their displays, walls and presets. It keeps names, monitor IDs and
 * addresses unique, and says when anything that belongs in the file has changed. An edit that
 * fails changes nothing. Returned objects are borrowed; returned arrays hold references. */
#pragma once

#include "site/preset.h"
#include "site/wall.h"

#define MLN_SITE_DISPLAYS_MAX 50000 /* also the most connections */
#define MLN_SITE_WALLS_MAX 10000
#define MLN_SITE_PRESETS_MAX 1000
#define MLN_GROUPS_MAX 50 /* of one display */
#define MLN_NOTES_LENGTH_MAX 4000

/* Property: "name" (string, read-only). Signal: "changed", once after each edit of the site or of
 * a display, wall or preset in it. */
#define MLN_TYPE_SITE (mln_site_get_type())
G_DECLARE_FINAL_TYPE(MlnSite, mln_site, MLN, SITE, GObject)

MlnSite *mln_site_new(void);

/* "" for a site without a name. */
const char *mln_site_get_name(MlnSite *self);
gboolean mln_site_set_name(MlnSite *self, const char *name, GError **error);

/* A temporary site is never saved, so displays are not asked for what only a file would keep. */
void mln_site_set_temporary(MlnSite *self);
gboolean mln_site_is_temporary(MlnSite *self);

/* Holds back "changed" and the updates of the four list models until the last thaw. Without it,
 * each edit takes time in proportion to the site. */
void mln_site_freeze(MlnSite *self);
void mln_site_thaw(MlnSite *self);

GListModel *mln_site_get_connections(MlnSite *self); /* MlnConnection */
GListModel *mln_site_get_displays(MlnSite *self);    /* MlnDisplay, connection by connection */
GListModel *mln_site_get_walls(MlnSite *self);       /* MlnWall */
GListModel *mln_site_get_presets(MlnSite *self);     /* MlnPreset */
guint mln_site_get_n_displays(MlnSite *self);
/* The groups that have a display, sorted for people. */
GStrv mln_site_dup_groups(MlnSite *self);

/* NULL if there is none. An address is found in any spelling. */
MlnDisplay *mln_site_find_display(MlnSite *self, const char *name);
MlnConnection *mln_site_find_connection(MlnSite *self, const char *address);
MlnWall *mln_site_find_wall(MlnSite *self, const char *name);
MlnPreset *mln_site_find_preset(MlnSite *self, const char *name);
/* The first wall in which the display hangs. `index`, for its tile, may be NULL. */
MlnWall *mln_site_find_tile(MlnSite *self, MlnDisplay *display, guint *index);
/* `wanted` if no display has that name, else the first free one of "wanted 2", "wanted 3"... */
char *mln_site_dup_free_name(MlnSite *self, const char *wanted);

/* Connections and displays. `options` may be NULL. */

MlnConnection *mln_site_add_connection(MlnSite *self, const char *address,
                                       const MlnLinkOptions *options, GError **error);
/* Moves the whole chain; NULL keeps its options. Another connection's address is refused. */
gboolean mln_site_edit_connection(MlnSite *self, MlnConnection *connection, const char *address,
                                  const MlnLinkOptions *options, GError **error);
/* Joins the connection at `address`, or makes one; only a new one takes `options`. */
MlnDisplay *mln_site_add_display(MlnSite *self, const char *address, const MlnLinkOptions *options,
                                 const MlnDisplayConfig *config, GError **error);
/* With another `address` the display moves there, as if added, and a connection that it leaves
 * empty goes; NULL leaves it where it is. Walls and presets follow a new name. */
gboolean mln_site_edit_display(MlnSite *self, MlnDisplay *display, const char *address,
                               const MlnLinkOptions *options, const MlnDisplayConfig *config,
                               GError **error);

/* Walls and presets. Edit them through their own functions, but for the name. */

MlnWall *mln_site_add_wall(MlnSite *self, const char *name, guint columns, guint rows,
                           GError **error);
gboolean mln_site_rename_wall(MlnSite *self, MlnWall *wall, const char *name, GError **error);
gboolean mln_site_rename_layout(MlnSite *self, MlnWall *wall, const MlnWallLayout *layout,
                                const char *name, GError **error);
MlnPreset *mln_site_add_preset(MlnSite *self, const char *name, GError **error);
gboolean mln_site_rename_preset(MlnSite *self, MlnPreset *preset, const char *name, GError **error);

/* Removing. Each gives what it takes to put everything back: the same objects, their places in
 * the lists, their tiles and their preset entries. */

typedef struct MlnSiteRemoval MlnSiteRemoval;

/* A connection goes with its last display. */
MlnSiteRemoval *mln_site_remove_displays(MlnSite *self, const GPtrArray *displays);
MlnSiteRemoval *mln_site_remove_display(MlnSite *self, MlnDisplay *display);
MlnSiteRemoval *mln_site_remove_connection(MlnSite *self, MlnConnection *connection);
MlnSiteRemoval *mln_site_remove_wall(MlnSite *self, MlnWall *wall);
MlnSiteRemoval *mln_site_remove_layout(MlnSite *self, MlnWall *wall, const MlnWallLayout *layout);
MlnSiteRemoval *mln_site_remove_preset(MlnSite *self, MlnPreset *preset);
/* Fails if a name or monitor ID has been given away since. A tile that has been filled stays so. */
gboolean mln_site_undo(MlnSite *self, MlnSiteRemoval *undo, GError **error);
void mln_site_removal_free(MlnSiteRemoval *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnSiteRemoval, mln_site_removal_free)

/* Selecting. Each gives MlnDisplay objects, none twice. An unknown name is an error that offers
 * the names that there are. */

GPtrArray *mln_site_select_all(MlnSite *self);
GPtrArray *mln_site_select_names(MlnSite *self, const char *const *names, GError **error);
GPtrArray *mln_site_select_group(MlnSite *self, const char *group, GError **error);
/* In the order of the tiles; a wall with no display gives an empty array. */
GPtrArray *mln_site_select_wall(MlnSite *self, const char *wall, GError **error);
MlnWall *mln_site_require_wall(MlnSite *self, const char *name, GError **error);
MlnPreset *mln_site_require_preset(MlnSite *self, const char *name, GError **error);

/* The displays that a preset concerns, in the site's order. `values` gets an MlnValues for each,
 * at the same index. A layout that is missing or has faulty zones adds nothing. */
GPtrArray *mln_site_resolve_preset(MlnSite *self, MlnPreset *preset, GPtrArray **values);

/* A video wall: a grid of tiles, each empty or holding a display. A tile's index counts from 0,
 * left to right, then top to bottom, seen from the front; site/wall-plan.h gives the position that
 * its display is told. For the main thread. */
#pragma once

#include "site/display/display.h"
#include "site/wall-layout.h"
#include "site/wall-rotation.h"

/* More than any display takes, so that a wall can be planned before its stride is chosen. */
#define MLN_WALL_SIDE_MAX 32
#define MLN_WALL_LAYOUTS_MAX 100

typedef enum {
    MLN_CORNER_TOP_LEFT,
    MLN_CORNER_TOP_RIGHT,
    MLN_CORNER_BOTTOM_LEFT,
    MLN_CORNER_BOTTOM_RIGHT,
} MlnCorner;

/* How the cable runs, seen from the front. */
typedef struct {
    MlnCorner start;
    gboolean by_columns;
    gboolean snake;
} MlnCabling;

/* Properties: "name" (string), "columns", "rows" (uint), all read-only, and "frame-compensation"
 * (boolean). Signals: "changed" after any change; "placed" (MlnDisplay *) just before it, for each
 * display that is new to the wall. */
#define MLN_TYPE_WALL (mln_wall_get_type())
G_DECLARE_FINAL_TYPE(MlnWall, mln_wall, MLN, WALL, GObject)

/* A wall of no site; mln_site_add_wall() makes one that is saved. */
MlnWall *mln_wall_new(const char *name, guint columns, guint rows, GError **error);

const char *mln_wall_get_name(MlnWall *self);
/* Within a site, use mln_site_rename_wall(), which keeps names unique. */
gboolean mln_wall_set_name(MlnWall *self, const char *name, GError **error);

guint mln_wall_get_columns(MlnWall *self);
guint mln_wall_get_rows(MlnWall *self);
/* Tiles keep their row and column; displays outside the new size leave the wall. The layouts stay
 * as they are, even if a zone then reaches off the wall. */
gboolean mln_wall_resize(MlnWall *self, guint columns, guint rows, GError **error);

MlnRotation mln_wall_get_rotation(MlnWall *self);
void mln_wall_set_rotation(MlnWall *self, MlnRotation rotation);

gboolean mln_wall_get_frame_compensation(MlnWall *self);
void mln_wall_set_frame_compensation(MlnWall *self, gboolean on);

/* NULL where the cabling has not been given. */
const MlnCabling *mln_wall_get_cabling(MlnWall *self);
void mln_wall_set_cabling(MlnWall *self, const MlnCabling *cabling);

guint mln_wall_get_n_tiles(MlnWall *self);
/* NULL for an empty place. */
MlnDisplay *mln_wall_get_tile(MlnWall *self, guint index);
/* `index` may be NULL. */
gboolean mln_wall_find(MlnWall *self, MlnDisplay *display, guint *index);
/* The display leaves the place that it had, in this wall or another of the site. NULL empties. */
void mln_wall_set_tile(MlnWall *self, guint index, MlnDisplay *display);
/* The same for every tile, as one change. `tiles` holds a display or NULL for each. */
void mln_wall_set_tiles(MlnWall *self, MlnDisplay *const *tiles);
void mln_wall_swap_tiles(MlnWall *self, guint first, guint second);
/* MlnDisplay, in the order of the tiles, without the empty places. */
GPtrArray *mln_wall_dup_displays(MlnWall *self);

/* Layouts. Each is lent until the wall's layouts change; to edit one, put a changed copy. Within a
 * site, rename and remove them through the site, so that presets follow. */

guint mln_wall_get_n_layouts(MlnWall *self);
const MlnWallLayout *mln_wall_get_layout(MlnWall *self, guint index);
/* NULL if there is none. `index` may be NULL. */
const MlnWallLayout *mln_wall_find_layout(MlnWall *self, const char *name);
const MlnWallLayout *mln_wall_find_layout_by_id(MlnWall *self, guint id, guint *index);
/* Finds a name in any letter case. The error suggests what may have been meant. */
const MlnWallLayout *mln_wall_require_layout(MlnWall *self, const char *typed, GError **error);
/* Copies the layout over the one that has its ID, or else inserts it; a position past the end
 * appends. Fails for a bad or taken name and for too many layouts, but not for faulty zones. */
gboolean mln_wall_put_layout(MlnWall *self, guint position, const MlnWallLayout *layout,
                             GError **error);
void mln_wall_remove_layout(MlnWall *self, guint index);
/* Replaces the layouts with those of `model`. One whose name both have keeps its ID. */
void mln_wall_copy_layouts(MlnWall *self, MlnWall *model);

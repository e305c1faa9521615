/* A wall drawn as screens of 16:9, or 9:16, between mullions, as large as fits. One tile is
 * selected; the arrow keys move the selection, and Tab passes the whole grid. */
#pragma once

#include "gui/wall/tile.h"
#include "site/wall.h"

/* Signals: "selected" after the selection has moved; "activated" after a click or Enter on the
 * selected tile; and where it is editable, "swap" (guint, guint) for a drag or Shift and an arrow
 * key, and "clear" for Delete. Where it is drawable, a drag, or Shift and arrow keys and then
 * Enter, give "zone-drawn" (const MlnZone *) instead of "swap". The grid itself never changes the
 * wall. */
#define MLN_TYPE_WALL_GRID (mln_wall_grid_get_type())
G_DECLARE_FINAL_TYPE(MlnWallGrid, mln_wall_grid, MLN, WALL_GRID, GtkWidget)

/* Fills in the cleared look of a tile that has a display. */
typedef void (*MlnDescribeTile)(gpointer data, guint index, MlnTileInfo *look);

/* Draws the wall as it is now. With no `describe`, tiles show just names and monitor IDs. */
void mln_wall_grid_show(MlnWallGrid *self, MlnWall *wall, MlnDescribeTile describe, gpointer data);
/* Outlines its zones, and from the next mln_wall_grid_show() numbers the tiles within them. NULL is
 * one picture. */
void mln_wall_grid_set_layout(MlnWallGrid *self, const MlnWallLayout *layout);
/* NULL draws no cable. */
void mln_wall_grid_set_cabling(MlnWallGrid *self, const MlnCabling *cabling);
void mln_wall_grid_set_editable(MlnWallGrid *self, gboolean editable);
void mln_wall_grid_set_drawable(MlnWallGrid *self);
/* Whether a zone is being drawn. A change is told by "selected". */
gboolean mln_wall_grid_is_drawing(MlnWallGrid *self);
guint mln_wall_grid_get_selected(MlnWallGrid *self);

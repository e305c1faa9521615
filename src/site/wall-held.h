/* Whether a wall's displays hold what it asks of them, by what they last reported. Nothing here
 * contacts a display. A NULL `layout` stands for one picture across the whole wall. For the main
 * thread. */
#pragma once

#include "site/wall.h"

typedef enum {
    MLN_TILE_UNKNOWN, /* an empty place, or the display has not told */
    MLN_TILE_AS_PLANNED,
    MLN_TILE_SINGLE, /* tiling is off, and should be on */
    MLN_TILE_DIFFERENT,
} MlnTileMatch;

typedef enum {
    MLN_HELD_UNSURE, /* no display is at odds with it, but some have not told */
    MLN_HELD_YES,
    MLN_HELD_NO,
} MlnHeld;

/* Compares the tiling alone. */
MlnTileMatch mln_wall_compare_tile(MlnWall *wall, const MlnWallLayout *layout, guint index);
/* Compares the tiling of every display, and the sources that zones name. */
MlnHeld mln_wall_holds(MlnWall *wall, const MlnWallLayout *layout);
/* The layout that every display is known to hold, lent; else NULL. Of several, it is the one that
 * names the source of the most tiles. */
const MlnWallLayout *mln_wall_find_held_layout(MlnWall *wall);
/* What the wall is meant to show, as far as its displays tell: the layout from whose tiling the
 * fewest differ, lent, or NULL for one picture. A tile that differs from that is off its plan. */
const MlnWallLayout *mln_wall_find_nearest_layout(MlnWall *wall);
/* How the displays stand to a layout, which is not NULL, as a sentence that the caller frees. */
char *mln_wall_describe_layout_held(MlnWall *wall, const MlnWallLayout *layout);

/* What the display last reported, as a sentence that the caller frees; NULL if it has not told. */
char *mln_wall_describe_held(MlnDisplay *display);

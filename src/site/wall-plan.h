/* What a wall asks of each of its displays, whether they can take it, and whether they hold it.
 * Nothing here contacts a display. */
#pragma once

#include "site/wall.h"

/* The settings of the tiling command, ended by NULL. */
extern const char *const mln_tiling_names[];

/* All of those settings, as the display at this tile should hold them. */
MlnValues *mln_wall_plan_tile(MlnWall *wall, guint index);

/* Whether the display can be told a wall of this size. One whose profile is not known passes. */
gboolean mln_wall_check_display(MlnDisplay *display, guint columns, guint rows, GError **error);
/* Fails with all that stands in the way of applying the wall, one cause a line. Displays with the
 * same trouble share a line. */
gboolean mln_wall_check(MlnWall *wall, GError **error);

/* A line such as "Stride 15: (3 − 1) × 15 + 3 = 33 = 0x21" for each stride that the wall's displays
 * have and that it fits. */
GStrv mln_wall_describe_size_bytes(MlnWall *wall);

typedef enum {
    MLN_TILE_UNKNOWN, /* an empty place, or the display has not told */
    MLN_TILE_AS_PLANNED,
    MLN_TILE_SINGLE, /* tiling is off */
    MLN_TILE_DIFFERENT,
} MlnTileMatch;

/* Compares the plan with what the display last reported. */
MlnTileMatch mln_wall_compare_tile(MlnWall *wall, guint index);
/* What the display last reported, as a sentence; NULL if it has not told. */
char *mln_wall_describe_held(MlnDisplay *display);

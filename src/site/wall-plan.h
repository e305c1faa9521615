/* What a wall asks of each of its displays, and whether they can take it. Nothing here contacts a
 * display. A NULL `layout` stands for one picture across the whole wall. For the main thread; the
 * caller owns what is returned. */
#pragma once

#include "site/wall.h"

/* The settings of the tiling command, ended by NULL. */
extern const char *const mln_tiling_names[];

/* All 0 for a single screen. */
MlnTilePlace mln_wall_place_tile(MlnWall *wall, const MlnWallLayout *layout, guint index);
/* The layout's zone that covers the tile, lent; else NULL. `number`, for its index in the layout,
 * may be NULL. */
const MlnZone *mln_wall_find_zone(MlnWall *wall, const MlnWallLayout *layout, guint index,
                                  guint *number);
/* The tiling settings as the display at this tile should hold them, and its zone's source. A single
 * screen is told only that tiling is off, if its profile has tiling. */
MlnValues *mln_wall_plan_tile(MlnWall *wall, const MlnWallLayout *layout, guint index);

/* Whether the display can be told a wall of this size, in its own frame. One whose profile is not
 * known passes. */
gboolean mln_wall_check_display(MlnDisplay *display, guint columns, guint rows, GError **error);
/* The same for all that is asked of the display at this tile. An empty place passes. */
gboolean mln_wall_check_tile(MlnWall *wall, const MlnWallLayout *layout, guint index,
                             GError **error);
/* Whether every display in the zone has its source, if it names one. */
gboolean mln_wall_check_zone_source(MlnWall *wall, const MlnZone *zone, GError **error);
/* Fails with all that stands in the way of applying the wall, one cause a line. Displays with the
 * same trouble share a line. */
gboolean mln_wall_check(MlnWall *wall, const MlnWallLayout *layout, GError **error);

/* A line such as "Stride 15: (3 − 1) × 15 + 3 = 33 = 0x21" for each stride that the zone's displays
 * have and that it fits. A NULL `zone` is the whole wall. */
GStrv mln_wall_describe_size_bytes(MlnWall *wall, const MlnZone *zone);
/* Just the bytes of those lines, such as "0x12" or "0x12, 0x07"; NULL if there are none. */
char *mln_wall_dup_size_bytes(MlnWall *wall, const MlnZone *zone);
/* "Zone 1: 2 × 2 at column 2, row 1, on HDMI 2", for the zone of this index. */
char *mln_wall_describe_zone(MlnWall *wall, const MlnWallLayout *layout, guint number);
/* The MlnDisplay in the zone, with a reference to each. */
GPtrArray *mln_wall_dup_zone_displays(MlnWall *wall, const MlnZone *zone);
/* The zone's source as people read it; NULL if it has none. */
char *mln_wall_dup_source_label(MlnWall *wall, const MlnZone *zone);

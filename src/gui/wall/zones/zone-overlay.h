/* The outlines of zones, drawn over the tiles of a wall. */
#pragma once

#include <gtk/gtk.h>

#include "site/wall-layout.h"

/* `cell` is that of the top left tile. `layout` and `band`, which is the zone that is being drawn,
 * may be NULL. */
void mln_zone_overlay_draw(cairo_t *cr, const MlnWallLayout *layout, const MlnZone *band,
                           const GdkRectangle *cell);

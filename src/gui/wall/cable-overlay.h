/* The way of the cable, drawn over a wall: a dot where it starts, and an arrow in each tile. */
#pragma once

#include <gtk/gtk.h>

#include "site/wall.h"

/* `cell` is the place of the first tile; the others follow without a gap. */
void mln_cable_overlay_draw(cairo_t *cr, const MlnCabling *cabling, guint columns, guint rows,
                            const GdkRectangle *cell);

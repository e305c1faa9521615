/* The way of the cable through a wall, and filling the wall along it. */
#pragma once

#include "site/wall.h"

/* The index of the tile that the cable reaches at `step`, which counts from 0. */
guint mln_cabling_get_tile(const MlnCabling *self, guint columns, guint rows, guint step);

/* Replaces all tiles with the MlnDisplay objects, given in the cable's order, and notes the
 * cabling. Fewer displays than tiles leave the end of the way empty; more are refused. */
gboolean mln_cabling_fill(const MlnCabling *self, MlnWall *wall, const GPtrArray *displays,
                          GError **error);

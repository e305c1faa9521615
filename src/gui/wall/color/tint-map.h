/* A small drawing of a wall that shows white, with each tile in the tint that it was measured to
 * have. Deviations are drawn three times as large, since tiles this small hide them. */
#pragma once

#include "gui/wall/color/tile-figures.h"
#include "site/wall.h"

#define MLN_TYPE_TINT_MAP (mln_tint_map_get_type())
G_DECLARE_FINAL_TYPE(MlnTintMap, mln_tint_map, MLN, TINT_MAP, GtkWidget)

/* `figures` has an item for each place of the wall. */
void mln_tint_map_show(MlnTintMap *self, MlnWall *wall, const MlnTileFigures *figures,
                       gboolean after);

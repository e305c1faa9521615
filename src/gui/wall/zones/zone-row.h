/* One zone in the list beside the wall: its place, its H/V byte, and its source. */
#pragma once

#include <gtk/gtk.h>

#include "site/wall.h"

/* Signal: "source-picked" (guint, the zone's index; const char *, or NULL for none). Its button
 * activates "zones.remove-zone" with that index. The row itself never changes the layout. */
#define MLN_TYPE_ZONE_ROW (mln_zone_row_get_type())
G_DECLARE_FINAL_TYPE(MlnZoneRow, mln_zone_row, MLN, ZONE_ROW, GtkBox)

void mln_zone_row_show(MlnZoneRow *self, MlnWall *wall, const MlnWallLayout *layout, guint index);

/* The wall page's tab in which layouts are made, by drawing their zones across the tiles. */
#pragma once

#include "gui/wall/view.h"

#define MLN_TYPE_ZONES_VIEW (mln_zones_view_get_type())
G_DECLARE_FINAL_TYPE(MlnZonesView, mln_zones_view, MLN, ZONES_VIEW, MlnWallView)

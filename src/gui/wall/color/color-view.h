/* Matching the color of one tile to its neighbours. */
#pragma once

#include "gui/wall/view.h"

#define MLN_TYPE_COLOR_VIEW (mln_color_view_get_type())
G_DECLARE_FINAL_TYPE(MlnColorView, mln_color_view, MLN, COLOR_VIEW, MlnWallView)

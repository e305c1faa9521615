/* The wall's plan: its size, its displays and their strides, and whether the displays hold it. */
#pragma once

#include "gui/wall/view.h"

#define MLN_TYPE_LAYOUT_VIEW (mln_layout_view_get_type())
G_DECLARE_FINAL_TYPE(MlnLayoutView, mln_layout_view, MLN, LAYOUT_VIEW, MlnWallView)

/* The whole wall as one: power, source, dimmer, one picture or single screens, and the lock. */
#pragma once

#include "gui/wall/view.h"

#define MLN_TYPE_OPERATE_VIEW (mln_operate_view_get_type())
G_DECLARE_FINAL_TYPE(MlnOperateView, mln_operate_view, MLN, OPERATE_VIEW, MlnWallView)

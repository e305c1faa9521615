/* The dialog that starts a measurement or a calibration: which tiles, to what target, and how. */
#pragma once

#include "gui/wall/view.h"

/* For the view's wall, which has a display. The view is updated once the session has started. */
void mln_calibration_form_present(MlnWallView *view, gboolean measure_only);

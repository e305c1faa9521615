/* The half of the Color tab that works with a colorimeter: it guides a run tile by tile, and shows
 * what came of it. Actions: "sensor.measure", "sensor.calibrate" and "sensor.undo"; during a run,
 * "sensor.continue", "sensor.skip" and "sensor.cancel". */
#pragma once

#include "gui/wall/view.h"

#define MLN_TYPE_SENSOR_VIEW (mln_sensor_view_get_type())
G_DECLARE_FINAL_TYPE(MlnSensorView, mln_sensor_view, MLN, SENSOR_VIEW, MlnWallView)

/* A real colorimeter, read through ArgyllCMS's spotread, which is found on the PATH and runs as a
 * child while the sensor is open. It is kept off serial ports; see spotread-guard.h. */
#pragma once

#include "link/sensor/sensor.h"

#define MLN_TYPE_SPOTREAD (mln_spotread_get_type())
G_DECLARE_FINAL_TYPE(MlnSpotread, mln_spotread, MLN, SPOTREAD, MlnSensor)

MlnSensor *mln_spotread_new(void);
/* How long it may take over a start, a reading or its own calibration: a minute unless set. */
void mln_spotread_set_timeout(MlnSpotread *self, guint ms);

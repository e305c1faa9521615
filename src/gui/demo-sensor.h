/* The demo's colorimeter. It asks the simulator what it sees, and goes by itself to the display
 * that the user says it is on. It needs no other program. */
#pragma once

#include "link/sensor/sensor.h"
#include "site/site.h"

#define MLN_TYPE_DEMO_SENSOR (mln_demo_sensor_get_type())
G_DECLARE_FINAL_TYPE(MlnDemoSensor, mln_demo_sensor, MLN, DEMO_SENSOR, MlnSensor)

/* Holds the simulator's input and output, which nothing else may use meanwhile.
 * `list` is the simulator's first line. */
MlnSensor *mln_demo_sensor_new(MlnSite *site, const char *list, GOutputStream *commands,
                               GDataInputStream *replies);

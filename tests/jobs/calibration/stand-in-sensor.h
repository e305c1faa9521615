/* A sensor that reads the simulator's colorimeter directly, and misbehaves on request. */
#pragma once

#include "link/sensor/sensor.h"
#include "support/simulator.h"

#define STAND_IN_TYPE_SENSOR (stand_in_sensor_get_type())
G_DECLARE_FINAL_TYPE(StandInSensor, stand_in_sensor, STAND_IN, SENSOR, MlnSensor)

struct _StandInSensor {
    MlnSensor parent_instance;
    TestSim *sim;
    char *display; /* that it is on */
    guint n_readings, n_placements;

    /* That placement, counted from 1, goes to `stray_display`, or with NULL to none. */
    guint stray_at;
    const char *stray_display;
    /* From that reading on, `n_errors` of them fail with the code. */
    guint error_at, n_errors;
    int error_code;
    gboolean pattern_ignores_gains;
    /* Is called once, before that reading. */
    guint hook_at;
    GSourceOnceFunc hook;
    gpointer hook_data;
};

StandInSensor *stand_in_sensor_new(TestSim *sim);

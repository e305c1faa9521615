/* Calibrating walls of the simulator's panel optics in one process, with no display and no sensor.
 * What comes back is the light that the panels truly give, not what was read. */
#pragma once

#include "jobs/calibration/wall-target.h"

typedef struct {
    const char *name;
    int gain_top, light_top;        /* the highest steps; a light of 0 is a panel with none */
    double gain_found, light_found; /* as shares of those */
    double noise;                   /* 1 is the simulated instrument's */
    /* How much the luminance may differ where the sensor lands the second time. */
    double placement;
    /* Gains that run into their top gradually, as none of the simulator's do. */
    gboolean soft_top;
} ModelWall;

typedef struct {
    guint n_walls;
    guint n_met;    /* in color, luminance and the light that was kept */
    guint n_silent; /* walls that missed while no tile was named */
    guint n_named;  /* tiles */
    guint n_lost;   /* tiles whose readings were turned down */
    guint n_moved;  /* walls whose white is not their mean */
    guint most_readings;
    double mean_readings;
    double worst_color, worst_luminance, least_kept;
} ModelFigures;

#define MODEL_WALL_TILES 9

ModelFigures model_wall_run(const ModelWall *wall, guint first_seed, guint n_walls);

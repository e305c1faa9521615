/* Bringing one panel to a target: set, read, correct. The panel's model gives the first guess, and
 * each reading corrects the model near its own trims. There is no I/O here, and any thread may use
 * a loop.
 *
 * The first probe is a marked cyan, which no neighbor shows. It tells whether the sensor is on this
 * panel, as a white could not: a neighbor that has been matched reads just like the target. */
#pragma once

#include "jobs/calibration/panel-model.h"

typedef struct {
    MlnTrims trims;
    MlnXyz reading;
    double errors[3]; /* the logarithm of each primary's share over the model's */
} MlnLoopSample;

typedef struct {
    MlnPanelModel model;
    MlnXyz target;
    guint n_readings_max;
    MlnLoopSample samples[MLN_READINGS_MAX];
    guint n_samples;
    double weights[3][MLN_READINGS_MAX]; /* of each sample in each primary's correction */
    MlnTrims next;
    gboolean ended;
} MlnClosedLoop;

/* Copies the complete model. At least two readings are taken. */
void mln_closed_loop_init(MlnClosedLoop *self, const MlnPanelModel *model, MlnXyz target,
                          guint n_readings_max);
/* Gives the trims at which the next reading is wanted. FALSE at the end, with the trims to keep. */
gboolean mln_closed_loop_get_probe(const MlnClosedLoop *self, MlnTrims *trims);
/* Takes that reading. FALSE if it cannot be of this panel; then start again. */
gboolean mln_closed_loop_add(MlnClosedLoop *self, MlnXyz reading);
/* The mean of what was read at the trims to keep. */
MlnXyz mln_closed_loop_get_result(const MlnClosedLoop *self);

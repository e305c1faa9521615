/* What the two files of a visit say to each other. Each step ends in exactly one further step, or
 * leaves the tile; a call that takes `next` leaves it on a failure. */
#pragma once

#include "jobs/calibration/calibration-private.h"
#include "jobs/calibration/closed-loop.h"
#include "jobs/calibration/tile-changes.h"
#include "jobs/wall/color-match.h"

#define MLN_PATTERN_NAME "test-pattern"

typedef struct MlnVisit MlnVisit;
typedef void (*MlnVisitStep)(MlnVisit *self);

struct MlnVisit {
    MlnCalibration *run;
    MlnTile *tile;
    MlnVisitKind kind;
    GSourceOnceFunc done;
    MlnTileChanges *changes;
    const MlnProfile *profile;
    const MlnSetting *channels[MLN_N_COLOR_CHANNELS]; /* NULL for one that it lacks */

    guint n_attempts, n_misreads, n_readings;
    MlnPromptProblem problem; /* of the last attempt */
    gboolean again;
    GError *error;
    gboolean on_pattern, tried_gains;
    MlnVisitStep next, after_reading;
    MlnXyz before, reading, unmoved;
    MlnClosedLoop loop;
};

/* tile-visit.c */

/* Whether the setting has been read, and has this named value to choose. */
gboolean mln_visit_takes(const MlnVisit *self, const char *name, const char *value);
void mln_visit_change(MlnVisit *self, const MlnValues *values, MlnVisitStep next);
void mln_visit_read_channels(MlnVisit *self, MlnColorChannel first, MlnColorChannel last,
                             MlnVisitStep next);
/* Lets the panel settle, and goes on with `after_reading`. */
void mln_visit_take_reading(MlnVisit *self);
/* What would undo the match stays off, and is noted in the record. */
void mln_visit_keep_steady(MlnVisit *self, MlnCalibrationRecord *record);
/* Both put the tile back. The first takes the error, which is NULL for success. */
void mln_visit_leave(MlnVisit *self, GError *error);
void mln_visit_try_again(MlnVisit *self, MlnPromptProblem problem);

/* tile-readings.c */

void mln_visit_start_readings(MlnVisit *self);
void mln_visit_keep_adjustment(MlnVisit *self);

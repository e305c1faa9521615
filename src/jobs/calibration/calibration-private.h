/* What the files of a calibration run say to each other. */
#pragma once

#include "jobs/calibration/calibration.h"

#define MLN_COLOR_MODE_NAME "color-temperature"

typedef struct {
    MlnTileResult result;
    MlnJobItem *item;
    guint epoch;
    char *serial;
    gboolean is_guest;    /* it is here only as the display to be like */
    gboolean use_picture; /* its test pattern is of no use */
    MlnPanelModel model;
} MlnTile;

struct _MlnCalibration {
    GObject parent_instance;
    MlnCalibrationOptions options;
    MlnSensor *sensor;
    MlnJob *job; /* which holds this, and is alive while it runs */
    GCancellable *cancellable;
    GDateTime *date;
    MlnTile *tiles;
    guint n_tiles;

    MlnCalibrationPhase phase;
    MlnTile *current;
    MlnTile *under_sensor;
    gboolean picture_shown;
    GError *fatal; /* ends the run after this visit */
    gboolean has_target;
    MlnXyz target;
    gboolean keeps_like; /* the display to be like is at the target as it is */
    char *target_note, *backup_path;

    /* The one wait, for an answer or for time. */
    MlnPrompt *prompt;
    MlnAnswer answer;
    guint timer;
    GSourceOnceFunc resume;
    gpointer resume_data;
};

/* calibration.c */

/* `displays` holds the tiles. */
MlnCalibration *mln_calibration_new(const GPtrArray *displays, MlnSensor *sensor,
                                    const MlnCalibrationOptions *options);
void mln_calibration_changed(MlnCalibration *self);
/* Both call `resume` later, and at once after a cancel. The first takes the text, and leaves the
 * answer in `answer`. */
void mln_calibration_ask(MlnCalibration *self, MlnPromptKind kind, MlnPromptProblem problem,
                         char *text, GSourceOnceFunc resume, gpointer data);
void mln_calibration_pause(MlnCalibration *self, guint milliseconds, GSourceOnceFunc resume,
                           gpointer data);
void mln_calibration_cut_wait_short(MlnCalibration *self);
/* Takes the error. */
void mln_tile_fail(MlnTile *self, GError *error);

/* calibration-options.c */

/* NULL if the display, whose profile is known, has all three gains. */
GError *mln_display_new_gainless_error(MlnDisplay *display);

/* tile-visit.c */

typedef enum {
    MLN_VISIT_MEASURE,
    MLN_VISIT_SURVEY, /* also makes the tile's model */
    MLN_VISIT_ADJUST,
    MLN_VISIT_KEEP, /* only stops it from drifting, and needs no sensor */
} MlnVisitKind;

/* Visits the current tile, leaves the outcome in its result, and calls `done` with the run. */
void mln_visit_start(MlnCalibration *run, MlnVisitKind kind, GSourceOnceFunc done);
/* All that a visit may change, and the power. */
GStrv mln_visit_dup_names(MlnDisplay *display);

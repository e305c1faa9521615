/* Measuring displays with a colorimeter, and matching their whites; docs/calibration.md has the
 * method. For the main thread.
 *
 * An MlnCalibration is one run. It is driven by its job, which is run once, like any other: through
 * the checks of jobs/preflight.h, as work of the site, and until mln_job_cancel(). The job's items
 * are the tiles, in their order, and all finish at the run's end. One fails if its tile was not
 * measured, or not matched; its error says why, with the figures.
 *
 * The run visits each tile once to measure it and, when it calibrates, once more to adjust it. A
 * tile is changed only during a visit, and is put back after any but a finished adjustment, also on
 * a cancel. A finished adjustment is noted on the display at once (site/calibration-record.h). */
#pragma once

#include "jobs/calibration/wall-target.h"
#include "jobs/job.h"
#include "link/sensor/sensor.h"
#include "site/calibration-record.h"

#define MLN_CALIBRATION_SETTLE_MS 500
/* Of a target, in cd/m². */
#define MLN_LUMINANCE_MIN 10
#define MLN_LUMINANCE_MAX 10000

/* All zeros is a calibration to the tiles' mean white, as bright as the dimmest allows. */
typedef struct {
    gboolean measure_only;
    gboolean has_white;
    MlnXyz white;     /* its luminance does not count */
    double luminance; /* in cd/m², or 0 */
    /* The display whose white is the target, or NULL. One that is not among the displays becomes
     * the first tile, and is only measured. */
    MlnDisplay *like;
    /* The target is the one stored for the tiles or their walls: for a replaced panel. */
    gboolean stored;
    gboolean use_picture;      /* ask for the test picture even where there is a test pattern */
    guint settle_ms;           /* from a change to its reading: MLN_CALIBRATION_SETTLE_MS */
    const char *backup_folder; /* NULL for the root of jobs/backup/backup-folder.h */
} MlnCalibrationOptions;

/* A white as people type it: "6500", "6500K" or "0.3127,0.329". */
gboolean mln_calibration_read_white(const char *typed, MlnXyz *white, GError **error);
/* The record whose target MlnCalibrationOptions.stored means for these displays, or NULL. */
const MlnCalibrationRecord *mln_calibration_find_stored(const GPtrArray *displays);
/* A new list of the site's serial ports, for MlnSensorOptions.excluded_ports. */
GStrv mln_calibration_dup_display_ports(MlnSite *site);

typedef enum {
    MLN_PROMPT_PLACE_SENSOR,
    MLN_PROMPT_SHOW_WHITE,       /* the white test picture, on the whole wall until the run ends */
    MLN_PROMPT_CALIBRATE_SENSOR, /* the text has the instrument's own instruction */
} MlnPromptKind;

/* Why the sensor is asked for again. */
typedef enum {
    MLN_PROBLEM_NONE,
    MLN_PROBLEM_WRONG_TILE,
    MLN_PROBLEM_NO_WHITE,
    MLN_PROBLEM_MISREAD,
    MLN_PROBLEM_PATTERN_IGNORES_GAINS, /* of MLN_PROMPT_SHOW_WHITE */
} MlnPromptProblem;

typedef struct {
    MlnPromptKind kind;
    MlnPromptProblem problem;
    MlnDisplay *display; /* the tile that is being visited */
    char *text;          /* translated sentences that name the display; no markup */
} MlnPrompt;

const char *mln_prompt_kind_get_name(MlnPromptKind kind);          /* "place-sensor" */
const char *mln_prompt_problem_get_name(MlnPromptProblem problem); /* "wrong-tile", or NULL */

typedef enum {
    MLN_ANSWER_DONE,
    MLN_ANSWER_SKIP, /* leaves this tile out, as it was */
} MlnAnswer;

typedef enum {
    MLN_TILE_WAITING,
    MLN_TILE_MEASURED,
    MLN_TILE_MATCHED,
    MLN_TILE_UNMATCHED, /* adjusted as far as it goes, which is not far enough */
    MLN_TILE_FAILED,    /* or skipped, or cancelled */
} MlnTileState;

typedef struct {
    MlnDisplay *display;
    MlnTileState state;
    gboolean has_before, has_after;
    MlnXyz before, after;
    GError *error; /* of one that is unmatched or has failed */
    guint n_readings;
    MlnValues *switched_off; /* what would drift and so stays off, with its former value */
} MlnTileResult;

typedef enum {
    MLN_CALIBRATION_PREPARING, /* the backup */
    MLN_CALIBRATION_MEASURING,
    MLN_CALIBRATION_ADJUSTING,
    MLN_CALIBRATION_ENDED,
} MlnCalibrationPhase;

/* Signals: "prompt", when there is a new one, which may be answered from the handler; "changed",
 * after any change of what the getters give, a prompt's coming and going included. */
#define MLN_TYPE_CALIBRATION (mln_calibration_get_type())
G_DECLARE_FINAL_TYPE(MlnCalibration, mln_calibration, MLN, CALIBRATION, GObject)

/* Checks the displays and the options without contact, so call it before opening a sensor. */
gboolean mln_calibration_check(const GPtrArray *displays, const MlnCalibrationOptions *options,
                               GError **error);
/* NULL if that check fails. The options are copied. The job holds `sensor`, which the caller
 * opens before the run and closes afterwards. A dry run needs none: its items get what each tile
 * holds now. */
MlnJob *mln_calibration_job_new(const GPtrArray *displays, MlnSensor *sensor,
                                const MlnCalibrationOptions *options, GError **error);
/* The job holds it. It may be kept for longer, for its results. */
MlnCalibration *mln_calibration_job_get_run(MlnJob *job);

/* What the run waits for, or NULL. It is lent until it is answered, or the job is cancelled. */
const MlnPrompt *mln_calibration_get_prompt(MlnCalibration *self);
/* Does nothing if there is no prompt. */
void mln_calibration_answer(MlnCalibration *self, MlnAnswer answer);

MlnCalibrationPhase mln_calibration_get_phase(MlnCalibration *self);
/* The tile that is being visited, or NULL. */
MlnDisplay *mln_calibration_get_current(MlnCalibration *self);
guint mln_calibration_get_n_tiles(MlnCalibration *self);
const MlnTileResult *mln_calibration_get_tile(MlnCalibration *self, guint index);
/* NULL for a display that is no tile. */
const MlnTileResult *mln_calibration_find_tile(MlnCalibration *self, MlnDisplay *display);
/* What deviations are counted from: the target once it is chosen, and until then, or when only
 * measuring, the mean of the tiles so far. FALSE if none has been measured. */
gboolean mln_calibration_get_reference(MlnCalibration *self, MlnXyz *reference);
gboolean mln_calibration_has_target(MlnCalibration *self);
/* A sentence on why the target is not quite the one that was asked for, or NULL. */
const char *mln_calibration_get_target_note(MlnCalibration *self);
/* The widest differences between any two tiles, in the units of MLN_MATCH_COLOR and
 * MLN_MATCH_LUMINANCE. With `after`, a tile that was not adjusted counts as it was measured. */
void mln_calibration_get_spread(MlnCalibration *self, gboolean after, double *color,
                                double *luminance);
/* The backup's file, or NULL. */
const char *mln_calibration_get_backup_path(MlnCalibration *self);

/* Puts back the displays that the latest calibration among them changed, whenever it ran, and their
 * earlier records. NULL, with an error, if none has a record. A replaced panel is left alone. */
MlnJob *mln_undo_calibration_job_new(const GPtrArray *displays, GError **error);

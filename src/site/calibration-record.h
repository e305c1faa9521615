/* What a calibration made of one display, as the site keeps it. A record belongs to its display, so
 * it follows a new name, a move, a removal and its undo. For the main thread. */
#pragma once

#include <json-glib/json-glib.h>

#include "base/colorimetry.h"
#include "site/wall.h"

#define MLN_CALIBRATION_KEY "calibration"

typedef struct MlnCalibrationRecord MlnCalibrationRecord;
/* Never changes once a display has it. */
struct MlnCalibrationRecord {
    GDateTime *date;  /* of the run's start, the same for all its tiles */
    char *serial;     /* the panel's; NULL if it told none */
    char *instrument; /* or NULL */
    MlnXyz target, before, after;
    gboolean matched;    /* FALSE if `after` is only as close as the panel came */
    MlnValues *settings; /* what the calibration left the display with */
    MlnValues *former;   /* what undoes it */
    /* The record that it replaced, which has no earlier one itself; or NULL. */
    MlnCalibrationRecord *earlier;
    char *json; /* its text in the site file, once a display has it */
};

/* Has empty values, and nothing else. */
MlnCalibrationRecord *mln_calibration_record_new(void);
/* Of a record that a display has; NULL gives NULL. */
MlnCalibrationRecord *mln_calibration_record_copy(const MlnCalibrationRecord *self);
void mln_calibration_record_free(MlnCalibrationRecord *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnCalibrationRecord, mln_calibration_record_free)
/* The caller owns the object. */
JsonObject *mln_calibration_record_to_json(const MlnCalibrationRecord *self);
/* {"x": 0.3127, "y": 0.329, "luminance": 350.0}, which the caller owns. */
JsonObject *mln_white_to_json(MlnXyz white);

/* Whether the record is of another panel: both serial numbers are known, and differ. */
gboolean mln_calibration_record_is_stale(const MlnCalibrationRecord *self, const char *serial);

/* Lends the display's record until it gets another; NULL if it has none. */
const MlnCalibrationRecord *mln_display_get_calibration(MlnDisplay *self);
/* Copies the record; the present one becomes its earlier one. The site says "changed". */
void mln_display_push_calibration(MlnDisplay *self, const MlnCalibrationRecord *record);
/* Goes back to the earlier record, or to none. */
void mln_display_pop_calibration(MlnDisplay *self);
/* Copies what a display has or had; NULL is none. */
void mln_display_set_calibration(MlnDisplay *self, const MlnCalibrationRecord *record);
/* The newest record among the displays (MlnDisplay), or NULL. Its target is their stored target. */
const MlnCalibrationRecord *mln_displays_find_calibration(const GPtrArray *displays);

/* For site/store. The key was once free for anyone's use, so reading gives FALSE and an error for
 * what is no record, which then stays an unknown key. With a NULL display it only checks. */
gboolean mln_display_read_calibration(MlnDisplay *self, JsonObject *display, GError **error);
void mln_display_copy_calibration(MlnDisplay *from, MlnDisplay *to);

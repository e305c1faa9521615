/* One measurement or calibration in the window, from opening the colorimeter to closing it. It is
 * work of the site, and is cancelled when its wall is removed. A window runs one at a time. */
#pragma once

#include "gui/window.h"
#include "jobs/calibration/calibration.h"

/* Signal: "changed", after any change of it or of its run. */
#define MLN_TYPE_CALIBRATION_SESSION (mln_calibration_session_get_type())
G_DECLARE_FINAL_TYPE(MlnCalibrationSession, mln_calibration_session, MLN, CALIBRATION_SESSION,
                     GObject)

/* Fails for what is wrong beforehand. The ports to exclude, the backup folder and the time to
 * settle are filled in here. */
gboolean mln_calibration_session_start(MlnWindow *window, MlnWall *wall, const GPtrArray *displays,
                                       MlnCalibrationOptions options,
                                       MlnSensorOptions sensor_options, GError **error);
/* Lends the wall's latest session, or NULL. */
MlnCalibrationSession *mln_wall_get_calibration_session(MlnWall *wall);
/* Drops the session, if it has ended, so that the stored results show again. */
void mln_wall_forget_calibration_session(MlnWall *wall);

/* These also take NULL, for no session. */
gboolean mln_calibration_session_is_running(MlnCalibrationSession *self);
/* NULL until the colorimeter is open. */
MlnCalibration *mln_calibration_session_get_run(MlnCalibrationSession *self);
const MlnPrompt *mln_calibration_session_get_prompt(MlnCalibrationSession *self);

gboolean mln_calibration_session_only_measures(MlnCalibrationSession *self);
gboolean mln_calibration_session_is_cancelled(MlnCalibrationSession *self);
void mln_calibration_session_answer(MlnCalibrationSession *self, MlnAnswer answer);
void mln_calibration_session_cancel(MlnCalibrationSession *self);

/* A colorimeter. This is the abstract type; link/sensor/spotread.h drives real ones. Call it on the
 * main thread, and let one call finish before the next starts.
 *
 * Errors are in MLN_ERROR, and say what to try:
 *   MLN_ERROR_GARBLED  a misread. The sensor stays open, and another reading may work.
 *   MLN_ERROR_REFUSED  the instrument needs a calibration first; see mln_sensor_get_instruction().
 * After any other error, and after a cancelled call, the sensor is closed. It can be opened again.
 */
#pragma once

#include <gio/gio.h>

#include "base/colorimetry.h"

typedef struct {
    /* The serial ports of displays, which must get no byte. Links are followed. May be NULL. */
    const char *const *excluded_ports;
    const char *correction_path; /* a .ccmx or .ccss file, or NULL */
    const char *display_type;    /* the instrument's letter for the kind of panel, or NULL */
} MlnSensorOptions;

#define MLN_TYPE_SENSOR (mln_sensor_get_type())
G_DECLARE_DERIVABLE_TYPE(MlnSensor, mln_sensor, MLN, SENSOR, GObject)

/* A subclass gets a reference to each task, and completes it once: a reading with
 * mln_sensor_return_reading(), and the others with TRUE or an error. */
struct _MlnSensorClass {
    GObjectClass parent_class;

    void (*open)(MlnSensor *self, const MlnSensorOptions *options, GTask *task);
    void (*read)(MlnSensor *self, GTask *task);
    /* These may be NULL. */
    void (*calibrate)(MlnSensor *self, GTask *task);
    void (*close)(MlnSensor *self, GTask *task);
    void (*aim)(MlnSensor *self, const char *display);
};

/* Finds the instrument and starts it. The options are copied. An instruction may be waiting
 * afterwards. */
void mln_sensor_open_async(MlnSensor *self, const MlnSensorOptions *options,
                           GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);
gboolean mln_sensor_open_finish(MlnSensor *self, GAsyncResult *result, GError **error);
/* Such as "JETI specbos 1201"; NULL until it has been open. */
const char *mln_sensor_get_name(MlnSensor *self);

/* Call this when the user says that the sensor is on the display of this name. Only a simulated
 * sensor cares: it goes there. */
void mln_sensor_aim(MlnSensor *self, const char *display);
void mln_sensor_read_async(MlnSensor *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                           gpointer data);
gboolean mln_sensor_read_finish(MlnSensor *self, GAsyncResult *result, MlnXyz *light,
                                GError **error);

/* What the user must do, such as putting the cap on, for the instrument to calibrate itself; NULL
 * if it is ready. Look after every call. The text is the instrument's own, in English. */
const char *mln_sensor_get_instruction(MlnSensor *self);
/* Goes on once the user has followed the instruction. On success there may be another one, or the
 * same again if it was not followed. The sensor must be put back on its display afterwards. */
void mln_sensor_calibrate_async(MlnSensor *self, GCancellable *cancellable,
                                GAsyncReadyCallback callback, gpointer data);
gboolean mln_sensor_calibrate_finish(MlnSensor *self, GAsyncResult *result, GError **error);

/* Lets go of the instrument, in any state; a call under way fails as cancelled. Dropping the last
 * reference ends it too, less gently. */
void mln_sensor_close_async(MlnSensor *self, GAsyncReadyCallback callback, gpointer data);
gboolean mln_sensor_close_finish(MlnSensor *self, GAsyncResult *result, GError **error);

/* For subclasses. The texts are copied. */
void mln_sensor_set_name(MlnSensor *self, const char *name);
void mln_sensor_set_instruction(MlnSensor *self, const char *instruction);
void mln_sensor_return_reading(GTask *task, MlnXyz light);

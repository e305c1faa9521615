/* The walk's colorimeter, which sees linear panels of slightly different whites, and a helper who
 * mostly places it at once. The linker puts these in place of the real ones. */
#include "jobs/calibration/calibration.h"
#include "jobs/wall/color-match.h"
#include "protocol/field.h"

#define WALK_TYPE_SENSOR (walk_sensor_get_type())
G_DECLARE_FINAL_TYPE(WalkSensor, walk_sensor, WALK, SENSOR, MlnSensor)

struct _WalkSensor {
    MlnSensor parent_instance;
    MlnDisplay *display; /* weak */
};

G_DEFINE_FINAL_TYPE(WalkSensor, walk_sensor, MLN_TYPE_SENSOR)

MlnSensor *__wrap_mln_spotread_new(void);
MlnJob *__real_mln_calibration_job_new(const GPtrArray *displays, MlnSensor *sensor,
                                       const MlnCalibrationOptions *options, GError **error);
MlnJob *__wrap_mln_calibration_job_new(const GPtrArray *displays, MlnSensor *sensor,
                                       const MlnCalibrationOptions *options, GError **error);

static double
get_level(MlnDisplay *display, MlnColorChannel channel)
{
    const MlnSetting *setting = display != NULL ? mln_color_channel_find(display, channel) : NULL;
    const char *text = setting != NULL ? mln_display_get_value(display, setting->name) : NULL;
    int value = 0;

    return text != NULL && mln_value_to_int(text, &value) ? (double)value / setting->field->max : 0;
}

static void
open_sensor(MlnSensor *sensor, const MlnSensorOptions *options, GTask *task)
{
    g_task_return_boolean(task, TRUE);
    g_object_unref(task);
}

static void
read_sensor(MlnSensor *sensor, GTask *task)
{
    MlnDisplay *display = WALK_SENSOR(sensor)->display;
    const double tint = display != NULL ? 1 + 0.02 * mln_display_get_id(display) : 1;
    const double light = 900 * get_level(display, MLN_COLOR_CHANNEL_LIGHT);
    const double red = light * tint * get_level(display, MLN_COLOR_CHANNEL_RED);
    const double green = light * get_level(display, MLN_COLOR_CHANNEL_GREEN);
    const double blue = light * get_level(display, MLN_COLOR_CHANNEL_BLUE);

    mln_sensor_return_reading(task, (MlnXyz){0.41 * red + 0.36 * green + 0.18 * blue,
                                             0.21 * red + 0.72 * green + 0.07 * blue,
                                             0.02 * red + 0.12 * green + 0.95 * blue});
    g_object_unref(task);
}

static void
walk_sensor_finalize(GObject *object)
{
    g_clear_weak_pointer(&WALK_SENSOR(object)->display);
    G_OBJECT_CLASS(walk_sensor_parent_class)->finalize(object);
}

static void
walk_sensor_class_init(WalkSensorClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = walk_sensor_finalize;
    MLN_SENSOR_CLASS(klass)->open = open_sensor;
    MLN_SENSOR_CLASS(klass)->read = read_sensor;
}

static void
walk_sensor_init(WalkSensor *self)
{
}

MlnSensor *
__wrap_mln_spotread_new(void)
{
    return g_object_new(WALK_TYPE_SENSOR, NULL);
}

static void
on_prompt(MlnCalibration *run, MlnSensor *sensor)
{
    static guint count;

    if (WALK_IS_SENSOR(sensor))
        g_set_weak_pointer(&WALK_SENSOR(sensor)->display, mln_calibration_get_current(run));
    if (++count % 12 != 0)
        mln_calibration_answer(run, MLN_ANSWER_DONE);
}

MlnJob *
__wrap_mln_calibration_job_new(const GPtrArray *displays, MlnSensor *sensor,
                               const MlnCalibrationOptions *options, GError **error)
{
    MlnCalibrationOptions hurried = *options;

    hurried.settle_ms = 0;

    MlnJob *job = __real_mln_calibration_job_new(displays, sensor, &hurried, error);

    if (job != NULL)
        g_signal_connect(mln_calibration_job_get_run(job), "prompt", G_CALLBACK(on_prompt), sensor);
    return job;
}

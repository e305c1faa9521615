#include "link/sensor/sensor.h"

typedef struct {
    char *name;
    char *instruction;
} MlnSensorPrivate;

G_DEFINE_ABSTRACT_TYPE_WITH_PRIVATE(MlnSensor, mln_sensor, G_TYPE_OBJECT)

static void
finalize(GObject *object)
{
    MlnSensorPrivate *private = mln_sensor_get_instance_private(MLN_SENSOR(object));

    g_free(private->name);
    g_free(private->instruction);
    G_OBJECT_CLASS(mln_sensor_parent_class)->finalize(object);
}

static void
mln_sensor_class_init(MlnSensorClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void
mln_sensor_init(MlnSensor *self)
{
}

static void
start(MlnSensor *self, void (*method)(MlnSensor *self, GTask *task), GTask *task)
{
    if (method != NULL) {
        method(self, task);
        return;
    }
    g_task_return_boolean(task, TRUE);
    g_object_unref(task);
}

void
mln_sensor_open_async(MlnSensor *self, const MlnSensorOptions *options, GCancellable *cancellable,
                      GAsyncReadyCallback callback, gpointer data)
{
    g_return_if_fail(MLN_IS_SENSOR(self) && options != NULL);

    mln_sensor_set_instruction(self, NULL);
    MLN_SENSOR_GET_CLASS(self)->open(self, options, g_task_new(self, cancellable, callback, data));
}

gboolean
mln_sensor_open_finish(MlnSensor *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

const char *
mln_sensor_get_name(MlnSensor *self)
{
    const MlnSensorPrivate *private = mln_sensor_get_instance_private(self);

    return private->name;
}

void
mln_sensor_aim(MlnSensor *self, const char *display)
{
    if (MLN_SENSOR_GET_CLASS(self)->aim != NULL)
        MLN_SENSOR_GET_CLASS(self)->aim(self, display);
}

void
mln_sensor_read_async(MlnSensor *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                      gpointer data)
{
    start(self, MLN_SENSOR_GET_CLASS(self)->read, g_task_new(self, cancellable, callback, data));
}

gboolean
mln_sensor_read_finish(MlnSensor *self, GAsyncResult *result, MlnXyz *light, GError **error)
{
    g_autofree MlnXyz *reading = g_task_propagate_pointer(G_TASK(result), error);

    if (reading != NULL)
        *light = *reading;
    return reading != NULL;
}

const char *
mln_sensor_get_instruction(MlnSensor *self)
{
    const MlnSensorPrivate *private = mln_sensor_get_instance_private(self);

    return private->instruction;
}

void
mln_sensor_calibrate_async(MlnSensor *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                           gpointer data)
{
    start(self, MLN_SENSOR_GET_CLASS(self)->calibrate,
          g_task_new(self, cancellable, callback, data));
}

gboolean
mln_sensor_calibrate_finish(MlnSensor *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

void
mln_sensor_close_async(MlnSensor *self, GAsyncReadyCallback callback, gpointer data)
{
    start(self, MLN_SENSOR_GET_CLASS(self)->close, g_task_new(self, NULL, callback, data));
}

gboolean
mln_sensor_close_finish(MlnSensor *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

static void
replace_text(char **place, const char *text)
{
    char *copy = g_strdup(text);

    g_free(*place);
    *place = copy;
}

void
mln_sensor_set_name(MlnSensor *self, const char *name)
{
    MlnSensorPrivate *private = mln_sensor_get_instance_private(self);

    replace_text(&private->name, name);
}

void
mln_sensor_set_instruction(MlnSensor *self, const char *instruction)
{
    MlnSensorPrivate *private = mln_sensor_get_instance_private(self);

    replace_text(&private->instruction, instruction);
}

void
mln_sensor_return_reading(GTask *task, MlnXyz light)
{
    g_task_return_pointer(task, g_memdup2(&light, sizeof light), g_free);
}

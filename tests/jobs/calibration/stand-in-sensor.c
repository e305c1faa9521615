#include "jobs/calibration/stand-in-sensor.h"

#include "base/error.h"

G_DEFINE_FINAL_TYPE(StandInSensor, stand_in_sensor, MLN_TYPE_SENSOR)

static void
aim(MlnSensor *sensor, const char *display)
{
    StandInSensor *self = STAND_IN_SENSOR(sensor);

    g_free(self->display);
    self->display =
        g_strdup(++self->n_placements == self->stray_at ? self->stray_display : display);
    if (self->display != NULL)
        test_sim_run(self->sim, "sensor place '%s'", self->display);
    else
        test_sim_run(self->sim, "sensor lift");
}

static void
read_light(MlnSensor *sensor, GTask *taken)
{
    StandInSensor *self = STAND_IN_SENSOR(sensor);
    g_autoptr(GTask) task = taken;

    if (++self->n_readings == self->hook_at)
        self->hook(self->hook_data);
    if (self->n_errors > 0 && self->n_readings >= self->error_at) {
        self->n_errors--;
        if (self->error_code == MLN_ERROR_REFUSED)
            mln_sensor_set_instruction(sensor, "Put the cap on.");
        g_task_return_new_error(task, MLN_ERROR, self->error_code, "The stand-in failed.");
        return;
    }
    if (self->pattern_ignores_gains &&
        g_str_equal(test_sim_get(self->sim, self->display, "test-pattern"), "white")) {
        mln_sensor_return_reading(task, (MlnXyz){380, 400, 435});
        return;
    }

    g_autoptr(JsonObject) reply = test_sim_ask(self->sim, "sensor read");

    mln_sensor_return_reading(task, (MlnXyz){json_object_get_double_member(reply, "X"),
                                             json_object_get_double_member(reply, "Y"),
                                             json_object_get_double_member(reply, "Z")});
}

static void
calibrate(MlnSensor *sensor, GTask *task)
{
    test_sim_run(STAND_IN_SENSOR(sensor)->sim, "sensor lift");
    mln_sensor_set_instruction(sensor, NULL);
    g_task_return_boolean(task, TRUE);
    g_object_unref(task);
}

static void
stand_in_sensor_finalize(GObject *object)
{
    g_free(STAND_IN_SENSOR(object)->display);
    G_OBJECT_CLASS(stand_in_sensor_parent_class)->finalize(object);
}

static void
stand_in_sensor_class_init(StandInSensorClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = stand_in_sensor_finalize;
    MLN_SENSOR_CLASS(klass)->aim = aim;
    MLN_SENSOR_CLASS(klass)->read = read_light;
    MLN_SENSOR_CLASS(klass)->calibrate = calibrate;
}

static void
stand_in_sensor_init(StandInSensor *self)
{
    mln_sensor_set_name(MLN_SENSOR(self), "Stand-in");
}

StandInSensor *
stand_in_sensor_new(TestSim *sim)
{
    StandInSensor *self = g_object_new(STAND_IN_TYPE_SENSOR, NULL);

    self->sim = sim;
    return self;
}

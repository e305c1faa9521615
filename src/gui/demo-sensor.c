#include "gui/demo-sensor.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/json.h"

struct _MlnDemoSensor {
    MlnSensor parent_instance;
    MlnSite *site; /* weak, since a wall of it keeps the sensor with its results */
    JsonObject *list;
    GOutputStream *commands;
    GDataInputStream *replies;
    const char *place; /* the simulator's name for the display, from `list`; or NULL */
};

G_DEFINE_FINAL_TYPE(MlnDemoSensor, mln_demo_sensor, MLN_TYPE_SENSOR)

static JsonObject *
parse_line(const char *line)
{
    g_autoptr(GBytes) bytes = line != NULL ? g_bytes_new(line, strlen(line)) : NULL;

    return bytes != NULL ? mln_json_parse(bytes, NULL) : NULL;
}

/* The user may have renamed the display, so it is found by where it is. */
static void
aim(MlnSensor *sensor, const char *name)
{
    MlnDemoSensor *self = MLN_DEMO_SENSOR(sensor);
    MlnDisplay *display = self->site != NULL ? mln_site_find_display(self->site, name) : NULL;
    JsonArray *units = self->list != NULL && display != NULL
                           ? json_object_get_array_member(self->list, "displays")
                           : NULL;

    self->place = NULL;
    for (guint i = 0; units != NULL && i < json_array_get_length(units); i++) {
        JsonObject *unit = json_array_get_object_element(units, i);

        if (json_object_get_int_member(unit, "id") == mln_display_get_id(display) &&
            g_str_equal(json_object_get_string_member(unit, "address"),
                        mln_connection_get_address(mln_display_get_connection(display))))
            self->place = json_object_get_string_member(unit, "name");
    }
}

static void
open_sensor(MlnSensor *sensor, const MlnSensorOptions *options, GTask *task)
{
    mln_sensor_set_name(sensor, _("Simulated colorimeter"));
    g_task_return_boolean(task, TRUE);
    g_object_unref(task);
}

static void
on_reading(GObject *replies, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    g_autofree char *line =
        g_data_input_stream_read_line_finish(G_DATA_INPUT_STREAM(replies), result, NULL, NULL);
    g_autoptr(JsonObject) reply = parse_line(line);

    if (reply != NULL && json_object_has_member(reply, "X"))
        mln_sensor_return_reading(task, (MlnXyz){json_object_get_double_member(reply, "X"),
                                                 json_object_get_double_member(reply, "Y"),
                                                 json_object_get_double_member(reply, "Z")});
    else
        g_task_return_new_error(task, MLN_ERROR, MLN_ERROR_UNREACHABLE,
                                _("The simulator has ended. Start the demo again."));
}

static void
on_placed(GObject *replies, GAsyncResult *result, gpointer task)
{
    g_free(g_data_input_stream_read_line_finish(G_DATA_INPUT_STREAM(replies), result, NULL, NULL));
    g_data_input_stream_read_line_async(G_DATA_INPUT_STREAM(replies), G_PRIORITY_DEFAULT, NULL,
                                        on_reading, task);
}

/* Both replies are awaited even after a cancel, so that none is left for the next reading. */
static void
read_sensor(MlnSensor *sensor, GTask *task)
{
    MlnDemoSensor *self = MLN_DEMO_SENSOR(sensor);
    g_autofree char *place = self->place != NULL ? g_shell_quote(self->place) : NULL;

    g_output_stream_printf(self->commands, NULL, NULL, NULL, "sensor %s %s\nsensor read\n",
                           place != NULL ? "place" : "lift", place != NULL ? place : "");
    g_data_input_stream_read_line_async(self->replies, G_PRIORITY_DEFAULT, NULL, on_placed, task);
}

static void
mln_demo_sensor_finalize(GObject *object)
{
    MlnDemoSensor *self = MLN_DEMO_SENSOR(object);

    g_clear_weak_pointer(&self->site);
    g_clear_pointer(&self->list, json_object_unref);
    g_clear_object(&self->commands);
    g_clear_object(&self->replies);
    G_OBJECT_CLASS(mln_demo_sensor_parent_class)->finalize(object);
}

static void
mln_demo_sensor_class_init(MlnDemoSensorClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_demo_sensor_finalize;
    MLN_SENSOR_CLASS(klass)->open = open_sensor;
    MLN_SENSOR_CLASS(klass)->read = read_sensor;
    MLN_SENSOR_CLASS(klass)->aim = aim;
}

static void
mln_demo_sensor_init(MlnDemoSensor *self)
{
}

MlnSensor *
mln_demo_sensor_new(MlnSite *site, const char *list, GOutputStream *commands,
                    GDataInputStream *replies)
{
    MlnDemoSensor *self = g_object_new(MLN_TYPE_DEMO_SENSOR, NULL);

    g_set_weak_pointer(&self->site, site);
    self->list = parse_line(list);
    self->commands = g_object_ref(commands);
    self->replies = g_object_ref(replies);
    return MLN_SENSOR(self);
}

/* spotread runs twice: to list the instruments, and then to read one. Given a number that is no
 * instrument's, it would probe that port even if it is excluded. */
#include "link/sensor/spotread.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/posix/child.h"
#include "link/sensor/spotread-guard.h"
#include "link/sensor/spotread-output.h"

#define EXCLUDE_VARIABLE "ARGYLL_EXCLUDE_SERIAL_SCAN"
#define DEFAULT_TIMEOUT_MS 60000
#define QUIT_TIMEOUT_MS 5000
#define READ_SIZE 4096
#define OUTPUT_SIZE_MAX (256 * 1024)

typedef enum {
    CALL_NONE,
    CALL_LIST, /* the first half of an opening */
    CALL_START,
    CALL_AWAIT_READY, /* a reading that has not yet been asked for */
    CALL_READ,
    CALL_CALIBRATE,
    CALL_CLOSE,
} Call;

struct _MlnSpotread {
    MlnSensor parent_instance;
    guint timeout_ms;
    GStrv display_ports;
    char *correction_path, *display_type;

    GSubprocess *child;      /* NULL while closed */
    GCancellable *listening; /* to the child's output */
    GStrv excluded;          /* for the child */
    GString *output;         /* since its last prompt */
    MlnSpotreadPrompt prompt;

    Call call;
    GTask *task;
    GSource *deadline; /* also fires when the task is cancelled */
    char *misread;     /* the call's, in spotread's words */
};

G_DEFINE_FINAL_TYPE(MlnSpotread, mln_spotread, MLN_TYPE_SENSOR)

static void hear_more(MlnSpotread *self);

static const char *
get_name(MlnSpotread *self)
{
    const char *name = mln_sensor_get_name(MLN_SENSOR(self));

    return name != NULL ? name : "spotread";
}

static void
stop_child(MlnSpotread *self)
{
    if (self->child != NULL)
        mln_child_kill(self->child);
    g_cancellable_cancel(self->listening);
    g_clear_object(&self->listening);
    g_clear_object(&self->child);
    g_string_truncate(self->output, 0);
    self->prompt = MLN_SPOTREAD_BUSY;
    mln_sensor_set_instruction(MLN_SENSOR(self), NULL);
}

/* Gives the task, or NULL. Completing it may free the sensor, so that comes last. */
static GTask *
end_call(MlnSpotread *self)
{
    if (self->deadline != NULL)
        g_source_destroy(self->deadline);
    g_clear_pointer(&self->deadline, g_source_unref);
    g_clear_pointer(&self->misread, g_free);
    self->call = CALL_NONE;
    return g_steal_pointer(&self->task);
}

/* Takes the error, which is NULL for a success. */
static void
finish_call(MlnSpotread *self, GError *error)
{
    g_autoptr(GTask) task = end_call(self);

    if (task == NULL)
        g_clear_error(&error);
    else if (error != NULL)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
}

static void
give_up(MlnSpotread *self, GError *error)
{
    stop_child(self);
    if (self->call == CALL_CLOSE)
        g_clear_error(&error);
    finish_call(self, error);
}

static gboolean
on_deadline(gpointer data)
{
    MlnSpotread *self = data;
    GError *error = NULL;

    if (!g_cancellable_set_error_if_cancelled(g_task_get_cancellable(self->task), &error))
        error = g_error_new(MLN_ERROR, MLN_ERROR_NO_REPLY,
                            _("%s did not answer in time. Unplug the colorimeter, plug it in "
                              "again, and start over."),
                            get_name(self));
    give_up(self, error);
    return G_SOURCE_REMOVE;
}

static void
begin_call(MlnSpotread *self, Call call, GTask *task)
{
    g_autoptr(GSource) cancelled = g_cancellable_source_new(g_task_get_cancellable(task));

    self->call = call;
    self->task = task;
    self->deadline = g_timeout_source_new(
        call == CALL_CLOSE ? MIN(self->timeout_ms, QUIT_TIMEOUT_MS) : self->timeout_ms);
    g_source_set_dummy_callback(cancelled);
    g_source_add_child_source(self->deadline, cancelled);
    g_source_set_callback(self->deadline, on_deadline, self, NULL);
    g_source_attach(self->deadline, NULL);
}

/* A key and a newline, in one write. A child that has gone shows by the end of its output. */
static void
press(MlnSpotread *self, char key)
{
    self->prompt = MLN_SPOTREAD_BUSY;
    g_output_stream_write_all(g_subprocess_get_stdin_pipe(self->child), (char[]){key, '\n'}, 2,
                              NULL, NULL, NULL);
}

/* `instrument` is its number, or 0 to list them. The ports are looked at anew for each start. */
static gboolean
spawn(MlnSpotread *self, guint instrument, GError **error)
{
    g_autofree char *program = mln_spotread_find_program(error);

    g_clear_pointer(&self->excluded, g_strfreev);
    if (program != NULL)
        self->excluded =
            mln_spotread_list_excluded((const char *const *)self->display_ports, error);
    if (self->excluded == NULL)
        return FALSE;

    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDOUT_PIPE |
                                  G_SUBPROCESS_FLAGS_STDERR_MERGE);
    g_autofree char *ours = g_strjoinv(";", self->excluded);
    g_autofree char *all = g_strjoin(";", ours, g_getenv(EXCLUDE_VARIABLE), NULL);
    g_autofree char *number = g_strdup_printf("%u", instrument);
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    g_strv_builder_add(builder, program);
    if (instrument == 0)
        g_strv_builder_add(builder, "-?");
    else
        g_strv_builder_add_many(builder, "-e", "-x", "-c", number, NULL);
    if (instrument != 0 && self->display_type != NULL)
        g_strv_builder_add_many(builder, "-y", self->display_type, NULL);
    if (instrument != 0 && self->correction_path != NULL)
        g_strv_builder_add_many(builder, "-X", self->correction_path, NULL);

    g_auto(GStrv) words = g_strv_builder_end(builder);

    g_subprocess_launcher_setenv(launcher, EXCLUDE_VARIABLE, all, TRUE);
    g_subprocess_launcher_setenv(launcher, "ARGYLL_NOT_INTERACTIVE", "1", TRUE);
    mln_child_tie(launcher);
    self->child = g_subprocess_launcher_spawnv(launcher, (const char *const *)words, error);
    if (self->child == NULL)
        return FALSE;
    self->listening = g_cancellable_new();
    hear_more(self);
    return TRUE;
}

static GError *
new_no_instrument_error(const char *listing)
{
    g_autofree char *complaint = mln_spotread_dup_complaint(listing);

    if (!mln_spotread_is_listing(listing))
        return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                           _("spotread did not list the colorimeters: “%s”. Install ArgyllCMS "
                             "again."),
                           complaint);
    return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                       _("No colorimeter was found. Plug in one that ArgyllCMS reads, such as an "
                         "i1Display Pro, a Calibrite Display or a SpyderX. For one that is a "
                         "serial device, such as a JETI or a Klein, set %s to its port."),
                       MLN_SENSOR_PORT_VARIABLE);
}

static void
start_instrument(MlnSpotread *self)
{
    g_autofree char *name = NULL;
    const guint number =
        mln_spotread_find_instrument(self->output->str, (const char *const *)self->excluded, &name);
    GError *error = number == 0 ? new_no_instrument_error(self->output->str) : NULL;

    stop_child(self);
    mln_sensor_set_name(MLN_SENSOR(self), name);
    self->call = CALL_START;
    if (error != NULL || !spawn(self, number, &error))
        finish_call(self, error);
}

static void
give_up_with_complaint(MlnSpotread *self, const char *output)
{
    g_autofree char *complaint = mln_spotread_dup_complaint(output);
    g_autofree char *cause = complaint[0] != '\0'
                                 ? g_strdup_printf(_("spotread says “%s”."), complaint)
                                 : g_strdup(_("spotread ended without a word."));

    /* Translators: the colorimeter's name, and a sentence. */
    give_up(self, g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                              _("%s cannot be read. %s Check its cable, and close other programs "
                                "that use it."),
                              get_name(self), cause));
}

static void
refuse_reading(MlnSpotread *self)
{
    /* Translators: the colorimeter's name, and its instruction. */
    finish_call(self, g_error_new(MLN_ERROR, MLN_ERROR_REFUSED, _("%s is not ready: %s"),
                                  get_name(self), mln_sensor_get_instruction(MLN_SENSOR(self))));
}

static void
ask_for_reading(MlnSpotread *self)
{
    if (self->prompt == MLN_SPOTREAD_CALIBRATION) {
        refuse_reading(self);
    } else if (self->prompt == MLN_SPOTREAD_READY) {
        self->call = CALL_READ;
        press(self, ' ');
    }
}

static void
end_reading(MlnSpotread *self, MlnSpotreadOutcome outcome, MlnXyz light)
{
    if (outcome == MLN_SPOTREAD_READING) {
        g_autoptr(GTask) task = end_call(self);

        mln_sensor_return_reading(task, light);
    } else if (mln_sensor_get_instruction(MLN_SENSOR(self)) != NULL) {
        refuse_reading(self);
    } else {
        finish_call(self,
                    g_error_new(MLN_ERROR, MLN_ERROR_GARBLED,
                                _("%s gave no reading (%s). Hold it flat and still on the "
                                  "screen, and try again."),
                                get_name(self),
                                self->misread != NULL ? self->misread : _("no reason given")));
    }
}

/* The button on an instrument also takes readings. Those come outside CALL_READ, and are dropped.
 */
static void
take_turn(MlnSpotread *self, const char *output)
{
    MlnXyz light = {0};
    const MlnSpotreadOutcome outcome = mln_spotread_get_outcome(output, &light);
    g_autofree char *instruction = NULL;

    if (self->call == CALL_CLOSE) {
        press(self, 'q');
        return;
    }
    if (outcome == MLN_SPOTREAD_LOST) {
        give_up_with_complaint(self, output);
        return;
    }
    if (self->prompt == MLN_SPOTREAD_RETRY) {
        g_free(self->misread);
        self->misread = mln_spotread_dup_complaint(output);
        press(self, ' ');
        return;
    }
    if (self->prompt == MLN_SPOTREAD_CALIBRATION)
        instruction = mln_spotread_dup_instruction(output);
    else if (outcome == MLN_SPOTREAD_WRONG_POSITION && self->call == CALL_READ)
        instruction = g_strdup(_("Set its dial or diffuser to the position for a screen."));
    mln_sensor_set_instruction(MLN_SENSOR(self), instruction);
    if (self->call == CALL_AWAIT_READY)
        ask_for_reading(self);
    else if (self->call == CALL_READ)
        end_reading(self, outcome, light);
    else
        finish_call(self, NULL);
}

static void
on_output(GObject *stream, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes =
        g_input_stream_read_bytes_finish(G_INPUT_STREAM(stream), result, &error);
    MlnSpotread *self = data;
    gsize size = 0;

    /* Then the sensor may be gone. */
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;

    const char *text = bytes != NULL ? g_bytes_get_data(bytes, &size) : NULL;

    if (size == 0 && self->call == CALL_LIST) {
        start_instrument(self);
        return;
    }
    if (size == 0 || self->output->len > OUTPUT_SIZE_MAX) {
        give_up_with_complaint(self, self->output->str);
        return;
    }
    hear_more(self);
    for (gsize i = 0; i < size; i++)
        g_string_append_c(self->output, text[i] != '\0' ? text[i] : ' ');
    /* The space that ends a prompt may come by itself. */
    if (self->call == CALL_LIST || self->output->str[strspn(self->output->str, " \n")] == '\0')
        return;
    self->prompt = mln_spotread_get_prompt(self->output->str);
    if (self->prompt == MLN_SPOTREAD_BUSY)
        return;

    g_autofree char *output = g_strdup(self->output->str);

    g_string_truncate(self->output, 0);
    take_turn(self, output);
}

static void
hear_more(MlnSpotread *self)
{
    g_input_stream_read_bytes_async(g_subprocess_get_stdout_pipe(self->child), READ_SIZE,
                                    G_PRIORITY_DEFAULT, self->listening, on_output, self);
}

static gboolean
check_options(const MlnSensorOptions *options, GError **error)
{
    const char *path = options->correction_path;
    g_autofree char *lower = path != NULL ? g_ascii_strdown(path, -1) : NULL;

    if (path != NULL && (!g_file_test(path, G_FILE_TEST_IS_REGULAR) ||
                         !(g_str_has_suffix(lower, ".ccmx") || g_str_has_suffix(lower, ".ccss")))) {
        g_autofree char *shown = g_filename_display_name(path);

        return mln_set_invalid_error(
            error, _("There is no correction file “%s”. Give a .ccmx or .ccss file."), shown);
    }
    if (options->display_type != NULL &&
        !g_regex_match_simple("^_?[A-Za-z0-9]\\z", options->display_type, G_REGEX_RAW, 0))
        return mln_set_invalid_error(
            error, _("A display type is one letter or digit, such as “n” for an LCD. The "
                     "ArgyllCMS manual lists those of each instrument."));
    return TRUE;
}

/* Takes the task. FALSE if it has failed. */
static gboolean
begin_dialogue(MlnSpotread *self, Call call, GTask *task)
{
    if (self->task != NULL) {
        g_task_return_new_error(task, G_IO_ERROR, G_IO_ERROR_PENDING, _("%s is busy."),
                                get_name(self));
        g_object_unref(task);
        return FALSE;
    }
    begin_call(self, call, task);
    if (call == CALL_LIST || self->child != NULL)
        return TRUE;
    finish_call(self, g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                                  _("%s is no longer connected. Check its cable, and start over."),
                                  get_name(self)));
    return FALSE;
}

static void
open_sensor(MlnSensor *sensor, const MlnSensorOptions *options, GTask *task)
{
    MlnSpotread *self = MLN_SPOTREAD(sensor);
    GError *error = NULL;

    if (!begin_dialogue(self, CALL_LIST, task))
        return;
    stop_child(self);
    g_strfreev(self->display_ports);
    g_free(self->display_type);
    g_clear_pointer(&self->correction_path, g_free);
    self->display_ports = g_strdupv((GStrv)options->excluded_ports);
    self->display_type = g_strdup(options->display_type);
    if (options->correction_path != NULL)
        self->correction_path = g_canonicalize_filename(options->correction_path, NULL);
    if (!check_options(options, &error) || !spawn(self, 0, &error))
        finish_call(self, error);
}

static void
read_sensor(MlnSensor *sensor, GTask *task)
{
    if (begin_dialogue(MLN_SPOTREAD(sensor), CALL_AWAIT_READY, task))
        ask_for_reading(MLN_SPOTREAD(sensor));
}

static void
calibrate_sensor(MlnSensor *sensor, GTask *task)
{
    MlnSpotread *self = MLN_SPOTREAD(sensor);

    if (!begin_dialogue(self, CALL_CALIBRATE, task))
        return;
    if (self->prompt == MLN_SPOTREAD_CALIBRATION) {
        press(self, ' ');
    } else if (self->prompt == MLN_SPOTREAD_READY) {
        mln_sensor_set_instruction(sensor, NULL);
        finish_call(self, NULL);
    }
}

static void
close_sensor(MlnSensor *sensor, GTask *task)
{
    MlnSpotread *self = MLN_SPOTREAD(sensor);
    const Call interrupted_call = self->call;
    g_autoptr(GTask) interrupted = end_call(self);

    begin_call(self, CALL_CLOSE, task);
    if (self->child == NULL || interrupted_call == CALL_LIST)
        give_up(self, NULL);
    else if (self->prompt != MLN_SPOTREAD_BUSY)
        press(self, 'q');
    if (interrupted != NULL && interrupted_call == CALL_CLOSE)
        g_task_return_boolean(interrupted, TRUE);
    else if (interrupted != NULL)
        g_task_return_new_error(interrupted, G_IO_ERROR, G_IO_ERROR_CANCELLED,
                                _("The colorimeter was closed."));
}

static void
mln_spotread_finalize(GObject *object)
{
    MlnSpotread *self = MLN_SPOTREAD(object);

    stop_child(self);
    g_string_free(self->output, TRUE);
    g_strfreev(self->display_ports);
    g_strfreev(self->excluded);
    g_free(self->correction_path);
    g_free(self->display_type);
    g_free(self->misread);
    G_OBJECT_CLASS(mln_spotread_parent_class)->finalize(object);
}

static void
mln_spotread_class_init(MlnSpotreadClass *klass)
{
    MlnSensorClass *sensor_class = MLN_SENSOR_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_spotread_finalize;
    sensor_class->open = open_sensor;
    sensor_class->read = read_sensor;
    sensor_class->calibrate = calibrate_sensor;
    sensor_class->close = close_sensor;
}

static void
mln_spotread_init(MlnSpotread *self)
{
    self->timeout_ms = DEFAULT_TIMEOUT_MS;
    self->output = g_string_new(NULL);
}

MlnSensor *
mln_spotread_new(void)
{
    return g_object_new(MLN_TYPE_SPOTREAD, NULL);
}

void
mln_spotread_set_timeout(MlnSpotread *self, guint ms)
{
    self->timeout_ms = ms;
}

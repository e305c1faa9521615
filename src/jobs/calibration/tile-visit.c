/* One visit to one tile: steady it, show white, have the sensor placed, take the readings, and put
 * the tile back. When the readings make no sense, it is put back and the visit starts again. */
#include "jobs/calibration/tile-visit.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "protocol/field.h"

#define ATTEMPTS_MAX 5
#define MISREADS_MAX 3

/* What changes the light by itself. Some would also undo the match, and so stay off. */
static const struct {
    const char *name;
    gboolean stays_off;
} drifters[] = {
    {"light-sensor", TRUE},
    {"smart-power", TRUE},
    {"presence-sensor", FALSE},
    {"anti-burn-in", FALSE},
};

static void attempt(MlnVisit *self);

static const char *
get_name(const MlnVisit *self)
{
    return mln_display_get_name(self->tile->result.display);
}

gboolean
mln_visit_takes(const MlnVisit *self, const char *name, const char *value)
{
    return mln_tile_changes_get(self->changes, name) != NULL &&
           mln_field_find_name(mln_profile_find(self->profile, name)->field, value) != NULL;
}

/* Leaving */

/* A display that was not put back is the worse news, and its cause is mostly the same. */
static void
on_put_back(GError *error, gpointer data)
{
    MlnVisit *self = data;

    if (error == NULL && self->again) {
        self->again = FALSE;
        attempt(self);
        return;
    }
    if (error != NULL)
        mln_tile_fail(self->tile, error);
    else if (g_error_matches(self->error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        g_clear_error(&self->error);
    else if (self->error != NULL)
        mln_tile_fail(self->tile, g_steal_pointer(&self->error));
    g_clear_error(&self->error);
    mln_calibration_pause(self->run, 0, self->done, self->run);
    mln_tile_changes_free(self->changes);
    g_free(self);
}

void
mln_visit_leave(MlnVisit *self, GError *error)
{
    self->error = error;
    mln_tile_changes_put_back(self->changes, on_put_back);
}

static const char *
describe_problem(MlnPromptProblem problem)
{
    static const char *const sentences[] = {
        [MLN_PROBLEM_NONE] = N_("The instrument keeps asking for its own calibration."),
        [MLN_PROBLEM_WRONG_TILE] = N_("The sensor did not see this display change, so it seems to "
                                      "be on another, or on none."),
        [MLN_PROBLEM_NO_WHITE] =
            N_("The sensor sees no white. Check that it is on the right "
               "tile, flat and with its cap off, and that the tile shows plain white."),
        [MLN_PROBLEM_MISREAD] = N_("The instrument keeps misreading. Check its cable."),
        [MLN_PROBLEM_PATTERN_IGNORES_GAINS] =
            N_("The display’s own test pattern does not follow its gains."),
    };

    return _(sentences[problem]);
}

static GError *
new_attempts_error(MlnPromptProblem problem)
{
    return g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                       _("%s The display is left as it was, after %d tries."),
                       describe_problem(problem), ATTEMPTS_MAX);
}

void
mln_visit_try_again(MlnVisit *self, MlnPromptProblem problem)
{
    self->problem = problem;
    self->again = ++self->n_attempts < ATTEMPTS_MAX;
    if (problem != MLN_PROBLEM_PATTERN_IGNORES_GAINS)
        self->run->under_sensor = NULL;
    mln_visit_leave(self, self->again ? NULL : new_attempts_error(problem));
}

/* The sensor has closed itself, so no other tile can be read either. Takes the error. */
static void
lose_sensor(MlnVisit *self, GError *error)
{
    if (!g_cancellable_is_cancelled(self->run->cancellable))
        self->run->fatal = g_error_copy(error);
    mln_visit_leave(self, error);
}

/* Changing and reading */

static void
on_changed(GError *error, gpointer data)
{
    MlnVisit *self = data;

    if (error != NULL)
        mln_visit_leave(self, error);
    else
        self->next(self);
}

void
mln_visit_change(MlnVisit *self, const MlnValues *values, MlnVisitStep next)
{
    self->next = next;
    mln_tile_changes_write(self->changes, values, on_changed);
}

static void
change_one(MlnVisit *self, const char *name, const char *value, MlnVisitStep next)
{
    g_autoptr(MlnValues) values = mln_values_new_with(name, value, NULL);

    mln_visit_change(self, values, next);
}

void
mln_visit_read_channels(MlnVisit *self, MlnColorChannel first, MlnColorChannel last,
                        MlnVisitStep next)
{
    const char *names[MLN_N_COLOR_CHANNELS + 1] = {NULL};
    guint count = 0;

    for (MlnColorChannel channel = first; channel <= last; channel++) {
        if (self->channels[channel] != NULL)
            names[count++] = self->channels[channel]->name;
    }
    self->next = next;
    if (count > 0)
        mln_tile_changes_read(self->changes, names, on_changed);
    else
        next(self);
}

static void read_sensor(gpointer data);

static void
on_read(GObject *sensor, GAsyncResult *result, gpointer data)
{
    MlnVisit *self = data;
    g_autoptr(GError) error = NULL;

    if (mln_sensor_read_finish(MLN_SENSOR(sensor), result, &self->reading, &error)) {
        self->n_readings++;
        self->after_reading(self);
    } else if (g_error_matches(error, MLN_ERROR, MLN_ERROR_REFUSED)) {
        mln_visit_try_again(self, MLN_PROBLEM_NONE);
    } else if (!g_error_matches(error, MLN_ERROR, MLN_ERROR_GARBLED)) {
        lose_sensor(self, g_steal_pointer(&error));
    } else if (++self->n_misreads < MISREADS_MAX) {
        read_sensor(self);
    } else {
        mln_visit_try_again(self, MLN_PROBLEM_MISREAD);
    }
}

static void
read_sensor(gpointer data)
{
    MlnVisit *self = data;
    GError *error = NULL;

    if (g_cancellable_set_error_if_cancelled(self->run->cancellable, &error))
        mln_visit_leave(self, error);
    else
        mln_sensor_read_async(self->run->sensor, self->run->cancellable, on_read, self);
}

void
mln_visit_take_reading(MlnVisit *self)
{
    self->n_misreads = 0;
    mln_calibration_pause(self->run, self->run->options.settle_ms, read_sensor, self);
}

/* Arriving */

static void
on_answered(gpointer data)
{
    MlnVisit *self = data;
    GError *error = NULL;

    if (!g_cancellable_set_error_if_cancelled(self->run->cancellable, &error) &&
        self->run->answer == MLN_ANSWER_SKIP)
        error = g_error_new_literal(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                                    _("Skipped. The display is as it was."));
    on_changed(error, self);
}

/* Takes the request. */
static void
ask(MlnVisit *self, MlnPromptKind kind, MlnPromptProblem problem, char *request, MlnVisitStep next)
{
    g_autofree char *taken = request;

    self->next = next;
    mln_calibration_ask(self->run, kind, problem,
                        problem != MLN_PROBLEM_NONE
                            ? g_strdup_printf("%s %s", describe_problem(problem), taken)
                            : g_strdup(taken),
                        on_answered, self);
}

static void
note_placed(MlnVisit *self)
{
    self->run->under_sensor = self->tile;
    mln_sensor_aim(self->run->sensor, get_name(self));
    mln_visit_start_readings(self);
}

static void place_sensor(MlnVisit *self);

static void
on_sensor_calibrated(GObject *sensor, GAsyncResult *result, gpointer data)
{
    MlnVisit *self = data;
    g_autoptr(GError) error = NULL;

    if (!mln_sensor_calibrate_finish(MLN_SENSOR(sensor), result, &error) &&
        !g_error_matches(error, MLN_ERROR, MLN_ERROR_GARBLED) &&
        !g_error_matches(error, MLN_ERROR, MLN_ERROR_REFUSED))
        lose_sensor(self, g_steal_pointer(&error));
    else if (mln_sensor_get_instruction(MLN_SENSOR(sensor)) != NULL &&
             ++self->n_attempts >= ATTEMPTS_MAX)
        lose_sensor(self, new_attempts_error(MLN_PROBLEM_NONE));
    else
        place_sensor(self);
}

static void
calibrate_sensor(MlnVisit *self)
{
    self->run->under_sensor = NULL;
    mln_sensor_calibrate_async(self->run->sensor, self->run->cancellable, on_sensor_calibrated,
                               self);
}

static void
place_sensor(MlnVisit *self)
{
    const char *instruction = mln_sensor_get_instruction(self->run->sensor);

    if (instruction != NULL)
        ask(self, MLN_PROMPT_CALIBRATE_SENSOR, MLN_PROBLEM_NONE,
            g_strdup_printf(_("The instrument must calibrate itself: %s"), instruction),
            calibrate_sensor);
    else if (self->run->under_sensor == self->tile)
        mln_visit_start_readings(self);
    else
        ask(self, MLN_PROMPT_PLACE_SENSOR, self->problem,
            g_strdup_printf(_("Place the sensor flat on the middle of %s."), get_name(self)),
            note_placed);
}

static void
note_picture_shown(MlnVisit *self)
{
    self->run->picture_shown = TRUE;
    place_sensor(self);
}

static void
ask_for_picture(MlnVisit *self)
{
    const MlnPromptProblem problem =
        self->problem == MLN_PROBLEM_PATTERN_IGNORES_GAINS ? self->problem : MLN_PROBLEM_NONE;

    if (problem != MLN_PROBLEM_NONE)
        self->problem = MLN_PROBLEM_NONE;
    if (self->run->picture_shown)
        place_sensor(self);
    else
        ask(self, MLN_PROMPT_SHOW_WHITE, problem,
            g_strdup_printf(_("Show the white test picture on %s and the other tiles, and leave it "
                              "there until the end."),
                            get_name(self)),
            note_picture_shown);
}

static void show_white(MlnVisit *self);

/* Models of one family differ, and some refuse the pattern. */
static void
on_pattern_set(GError *error, gpointer data)
{
    MlnVisit *self = data;

    if (g_error_matches(error, MLN_ERROR, MLN_ERROR_REFUSED) ||
        g_error_matches(error, MLN_ERROR, MLN_ERROR_UNCONFIRMED)) {
        g_error_free(error);
        self->tile->use_picture = TRUE;
        self->next = show_white;
        mln_tile_changes_read(self->changes, (const char *const[]){MLN_PATTERN_NAME, NULL},
                              on_changed);
    } else {
        self->next = place_sensor;
        on_changed(error, self);
    }
}

static void
show_white(MlnVisit *self)
{
    g_autoptr(MlnValues) white = mln_values_new_with(MLN_PATTERN_NAME, "white", NULL);

    self->on_pattern = !self->tile->use_picture && mln_visit_takes(self, MLN_PATTERN_NAME, "white");
    if (self->on_pattern)
        mln_tile_changes_write(self->changes, white, on_pattern_set);
    else if (mln_visit_takes(self, MLN_PATTERN_NAME, "off"))
        change_one(self, MLN_PATTERN_NAME, "off", ask_for_picture);
    else
        ask_for_picture(self);
}

/* The light is read once nothing moves it any more. */
static void
read_light(MlnVisit *self)
{
    if (self->kind == MLN_VISIT_KEEP)
        mln_visit_read_channels(self, MLN_COLOR_CHANNEL_RED, MLN_COLOR_CHANNEL_LIGHT,
                                mln_visit_keep_adjustment);
    else
        mln_visit_read_channels(self, MLN_COLOR_CHANNEL_LIGHT, MLN_COLOR_CHANNEL_LIGHT, show_white);
}

static void
stop_drift(MlnVisit *self)
{
    g_autoptr(MlnValues) values = mln_values_new();

    for (gsize i = 0; i < G_N_ELEMENTS(drifters); i++) {
        if (mln_visit_takes(self, drifters[i].name, "off"))
            mln_values_set(values, drifters[i].name, "off");
    }
    mln_visit_change(self, values, read_light);
}

void
mln_visit_keep_steady(MlnVisit *self, MlnCalibrationRecord *record)
{
    for (gsize i = 0; i < G_N_ELEMENTS(drifters); i++) {
        if (drifters[i].stays_off)
            mln_tile_changes_keep(self->changes, drifters[i].name, record->settings,
                                  record->former);
    }
}

static void
add_name(GStrvBuilder *names, MlnDisplay *display, const char *name)
{
    if (name != NULL && mln_display_find_setting(display, name) != NULL)
        g_strv_builder_add(names, name);
}

static void
add_modes(GStrvBuilder *names, MlnDisplay *display)
{
    const MlnSetting *gain = mln_color_channel_find(display, MLN_COLOR_CHANNEL_RED);

    g_strv_builder_add(names, "power");
    for (gsize i = 0; i < G_N_ELEMENTS(drifters); i++)
        add_name(names, display, drifters[i].name);
    add_name(names, display, MLN_PATTERN_NAME);
    add_name(names, display, MLN_COLOR_MODE_NAME);
    if (gain != NULL && g_strcmp0(gain->command->needs.name, MLN_COLOR_MODE_NAME) != 0)
        add_name(names, display, gain->command->needs.name);
}

static void
attempt(MlnVisit *self)
{
    MlnDisplay *display = self->tile->result.display;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    add_modes(builder, display);

    g_auto(GStrv) names = g_strv_builder_end(builder);

    self->n_readings = 0;
    self->tried_gains = FALSE;
    self->next = stop_drift;
    mln_tile_changes_read(self->changes, (const char *const *)names, on_changed);
}

GStrv
mln_visit_dup_names(MlnDisplay *display)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    add_modes(names, display);
    for (MlnColorChannel channel = 0; channel < MLN_N_COLOR_CHANNELS; channel++) {
        if (mln_color_channel_find(display, channel) != NULL)
            g_strv_builder_add(names, mln_color_channel_find(display, channel)->name);
    }
    return g_strv_builder_end(names);
}

void
mln_visit_start(MlnCalibration *run, MlnVisitKind kind, GSourceOnceFunc done)
{
    MlnDisplay *display = run->current->result.display;
    GError *error = NULL;

    if (!mln_display_check_epoch(display, run->current->epoch, &error)) {
        mln_tile_fail(run->current, error);
        mln_calibration_pause(run, 0, done, run);
        return;
    }

    MlnVisit *self = g_new0(MlnVisit, 1);

    self->run = run;
    self->tile = run->current;
    self->kind = kind;
    self->done = done;
    self->changes = mln_tile_changes_new(display, run->cancellable, self);
    self->profile = mln_display_get_profile(display);
    for (MlnColorChannel channel = 0; channel < MLN_N_COLOR_CHANNELS; channel++)
        self->channels[channel] = mln_color_channel_find(display, channel);
    attempt(self);
}

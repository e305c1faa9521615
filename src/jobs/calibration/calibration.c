/* The run as its callers see it: its prompts, and its results. */
#include "jobs/calibration/calibration-private.h"

G_DEFINE_FINAL_TYPE(MlnCalibration, mln_calibration, G_TYPE_OBJECT)

static guint prompt_signal, changed_signal;

static void
free_prompt(MlnPrompt *prompt)
{
    g_free(prompt->text);
    g_free(prompt);
}

static void
mln_calibration_finalize(GObject *object)
{
    MlnCalibration *self = MLN_CALIBRATION(object);

    for (guint i = 0; i < self->n_tiles; i++) {
        g_object_unref(self->tiles[i].result.display);
        g_clear_error(&self->tiles[i].result.error);
        mln_values_free(self->tiles[i].result.switched_off);
        g_free(self->tiles[i].serial);
    }
    g_free(self->tiles);
    g_free((char *)self->options.backup_folder);
    g_clear_object(&self->sensor);
    g_clear_object(&self->cancellable);
    g_clear_error(&self->fatal);
    g_date_time_unref(self->date);
    g_free(self->target_note);
    g_free(self->backup_path);
    G_OBJECT_CLASS(mln_calibration_parent_class)->finalize(object);
}

static void
mln_calibration_class_init(MlnCalibrationClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_calibration_finalize;
    prompt_signal = g_signal_new("prompt", MLN_TYPE_CALIBRATION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 0);
    changed_signal = g_signal_new("changed", MLN_TYPE_CALIBRATION, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void
mln_calibration_init(MlnCalibration *self)
{
    self->date = g_date_time_new_now_local();
}

MlnCalibration *
mln_calibration_new(const GPtrArray *displays, MlnSensor *sensor,
                    const MlnCalibrationOptions *options)
{
    MlnCalibration *self = g_object_new(MLN_TYPE_CALIBRATION, NULL);

    self->options = *options;
    self->options.backup_folder = g_strdup(options->backup_folder);
    g_set_object(&self->sensor, sensor);
    self->n_tiles = displays->len;
    self->tiles = g_new0(MlnTile, displays->len);
    for (guint i = 0; i < displays->len; i++) {
        self->tiles[i].result.display = g_object_ref(displays->pdata[i]);
        self->tiles[i].result.switched_off = mln_values_new();
        self->tiles[i].use_picture = options->use_picture;
    }
    return self;
}

void
mln_calibration_changed(MlnCalibration *self)
{
    g_signal_emit(self, changed_signal, 0);
}

void
mln_tile_fail(MlnTile *self, GError *error)
{
    g_clear_error(&self->result.error);
    self->result.error = error;
    self->result.state = MLN_TILE_FAILED;
}

const char *
mln_prompt_kind_get_name(MlnPromptKind kind)
{
    static const char *const names[] = {
        [MLN_PROMPT_PLACE_SENSOR] = "place-sensor",
        [MLN_PROMPT_SHOW_WHITE] = "show-white",
        [MLN_PROMPT_CALIBRATE_SENSOR] = "calibrate-sensor",
    };

    return names[kind];
}

const char *
mln_prompt_problem_get_name(MlnPromptProblem problem)
{
    static const char *const names[] = {
        [MLN_PROBLEM_WRONG_TILE] = "wrong-tile",
        [MLN_PROBLEM_NO_WHITE] = "no-white",
        [MLN_PROBLEM_MISREAD] = "misread",
        [MLN_PROBLEM_PATTERN_IGNORES_GAINS] = "pattern-ignores-gains",
    };

    return names[problem];
}

static void
end_wait(gpointer data)
{
    MlnCalibration *self = data;

    self->timer = 0;
    self->resume(self->resume_data);
}

void
mln_calibration_pause(MlnCalibration *self, guint milliseconds, GSourceOnceFunc resume,
                      gpointer data)
{
    self->resume = resume;
    self->resume_data = data;
    self->timer = g_timeout_add_once(
        g_cancellable_is_cancelled(self->cancellable) ? 0 : milliseconds, end_wait, self);
}

void
mln_calibration_ask(MlnCalibration *self, MlnPromptKind kind, MlnPromptProblem problem, char *text,
                    GSourceOnceFunc resume, gpointer data)
{
    self->resume = resume;
    self->resume_data = data;
    self->prompt = g_new(MlnPrompt, 1);
    *self->prompt = (MlnPrompt){kind, problem, self->current->result.display, text};
    if (g_cancellable_is_cancelled(self->cancellable))
        mln_calibration_cut_wait_short(self);
    else
        mln_calibration_changed(self);
    if (self->prompt != NULL)
        g_signal_emit(self, prompt_signal, 0);
}

void
mln_calibration_answer(MlnCalibration *self, MlnAnswer answer)
{
    g_return_if_fail(MLN_IS_CALIBRATION(self));

    if (self->prompt == NULL)
        return;
    g_clear_pointer(&self->prompt, free_prompt);
    self->answer = answer;
    mln_calibration_pause(self, 0, self->resume, self->resume_data);
    mln_calibration_changed(self);
}

void
mln_calibration_cut_wait_short(MlnCalibration *self)
{
    if (self->timer != 0) {
        g_source_remove(self->timer);
        self->timer = g_timeout_add_once(0, end_wait, self);
    }
    mln_calibration_answer(self, MLN_ANSWER_SKIP);
}

const MlnPrompt *
mln_calibration_get_prompt(MlnCalibration *self)
{
    return self->prompt;
}

MlnCalibrationPhase
mln_calibration_get_phase(MlnCalibration *self)
{
    return self->phase;
}

MlnDisplay *
mln_calibration_get_current(MlnCalibration *self)
{
    return self->current != NULL ? self->current->result.display : NULL;
}

guint
mln_calibration_get_n_tiles(MlnCalibration *self)
{
    return self->n_tiles;
}

const MlnTileResult *
mln_calibration_get_tile(MlnCalibration *self, guint index)
{
    g_return_val_if_fail(index < self->n_tiles, NULL);

    return &self->tiles[index].result;
}

const MlnTileResult *
mln_calibration_find_tile(MlnCalibration *self, MlnDisplay *display)
{
    for (guint i = 0; i < self->n_tiles; i++) {
        if (self->tiles[i].result.display == display)
            return &self->tiles[i].result;
    }
    return NULL;
}

/* MlnXyz, of the tiles that have been measured. */
static GArray *
dup_lights(MlnCalibration *self, gboolean after)
{
    GArray *lights = g_array_new(FALSE, FALSE, sizeof(MlnXyz));

    for (guint i = 0; i < self->n_tiles; i++) {
        const MlnTileResult *tile = &self->tiles[i].result;

        if (tile->has_before)
            g_array_append_vals(lights, after && tile->has_after ? &tile->after : &tile->before, 1);
    }
    return lights;
}

gboolean
mln_calibration_get_reference(MlnCalibration *self, MlnXyz *reference)
{
    g_autoptr(GArray) lights = dup_lights(self, FALSE);

    if (lights->len > 0)
        *reference = self->has_target
                         ? self->target
                         : mln_lights_get_mean((gconstpointer)lights->data, lights->len);
    return lights->len > 0;
}

gboolean
mln_calibration_has_target(MlnCalibration *self)
{
    return self->has_target;
}

void
mln_calibration_get_spread(MlnCalibration *self, gboolean after, double *color, double *luminance)
{
    g_autoptr(GArray) lights = dup_lights(self, after);

    mln_lights_get_spread((gconstpointer)lights->data, lights->len, color, luminance);
}

const char *
mln_calibration_get_target_note(MlnCalibration *self)
{
    return self->target_note;
}

const char *
mln_calibration_get_backup_path(MlnCalibration *self)
{
    return self->backup_path;
}

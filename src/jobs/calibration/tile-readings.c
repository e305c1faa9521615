/* The readings of a visit, from the moment that the sensor is placed, and what is made of them. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/calibration/tile-visit.h"

#define LIGHT_DIP 0.3
/* A panel that could give this much of the target did not miss it for lack of light. */
#define LIGHT_TO_SPARE 1.05

static void start_model(MlnVisit *self);

static int
to_step(const MlnField *field, int value)
{
    return (value - field->min) / MAX(field->scale, 1);
}

/* 0 for a channel that cannot be used. */
static int
get_top_step(const MlnVisit *self, MlnColorChannel channel)
{
    const MlnSetting *setting = self->channels[channel];

    return setting != NULL &&
                   mln_value_to_int(mln_tile_changes_get(self->changes, setting->name), NULL)
               ? to_step(setting->field, setting->field->max)
               : 0;
}

static int
get_step(const MlnVisit *self, MlnColorChannel channel)
{
    const MlnSetting *setting = self->channels[channel];
    int value = 0;

    return get_top_step(self, channel) > 0 &&
                   mln_value_to_int(mln_tile_changes_get(self->changes, setting->name), &value)
               ? to_step(setting->field, value)
               : 0;
}

static void
set_step(const MlnVisit *self, MlnValues *values, MlnColorChannel channel, int step)
{
    const MlnSetting *setting = self->channels[channel];

    if (get_top_step(self, channel) > 0)
        mln_values_set_int(values, setting->name,
                           setting->field->min + step * MAX(setting->field->scale, 1));
}

static void
change_trims(MlnVisit *self, MlnTrims trims, MlnVisitStep next)
{
    g_autoptr(MlnValues) values = mln_values_new();

    for (MlnColorChannel channel = 0; channel < MLN_COLOR_CHANNEL_LIGHT; channel++)
        set_step(self, values, channel, trims.gains[channel]);
    set_step(self, values, MLN_COLOR_CHANNEL_LIGHT, trims.light);
    mln_visit_change(self, values, next);
}

/* The first placement */

static void
end_measuring(MlnVisit *self)
{
    MlnTileResult *result = &self->tile->result;

    result->state = MLN_TILE_MEASURED;
    result->has_before = TRUE;
    result->before = self->before;
    result->n_readings = self->n_readings;
    mln_visit_leave(self, NULL);
}

static gboolean
has_gains(const MlnVisit *self)
{
    return self->channels[MLN_COLOR_CHANNEL_RED] != NULL &&
           self->channels[MLN_COLOR_CHANNEL_GREEN] != NULL &&
           self->channels[MLN_COLOR_CHANNEL_BLUE] != NULL;
}

/* Its siblings need not find that out one by one. */
static void
give_up_patterns(MlnVisit *self)
{
    for (guint i = 0; i < self->run->n_tiles; i++) {
        MlnTile *tile = &self->run->tiles[i];

        if (!tile->result.has_before &&
            mln_display_get_profile(tile->result.display) == self->profile)
            tile->use_picture = TRUE;
    }
    mln_visit_try_again(self, MLN_PROBLEM_PATTERN_IGNORES_GAINS);
}

static void
judge_place(MlnVisit *self)
{
    const gboolean is_here = mln_light_has_fallen(self->unmoved, self->reading) ||
                             mln_light_has_fallen(self->reading, self->unmoved);

    if (!is_here && !self->tried_gains && has_gains(self))
        start_model(self);
    else if (!is_here)
        mln_visit_try_again(self, MLN_PROBLEM_WRONG_TILE);
    else if (self->on_pattern && self->tried_gains)
        give_up_patterns(self);
    else if (self->kind == MLN_VISIT_MEASURE)
        end_measuring(self);
    else
        mln_visit_leave(
            self, g_error_new_literal(MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                                      _("The display takes its RGB gains, but its white does not "
                                        "follow them. Try another picture mode or source.")));
}

/* Changes something other than a gain, to see whether the sensor is on this tile at all. */
static void
check_place(MlnVisit *self)
{
    const int top = get_top_step(self, MLN_COLOR_CHANNEL_LIGHT);
    const int light = get_step(self, MLN_COLOR_CHANNEL_LIGHT);
    g_autoptr(MlnValues) values = mln_values_new();

    if (self->on_pattern && mln_visit_takes(self, MLN_PATTERN_NAME, "black"))
        mln_values_set(values, MLN_PATTERN_NAME, "black");
    else
        set_step(self, values, MLN_COLOR_CHANNEL_LIGHT,
                 light > LIGHT_DIP * top ? (int)(LIGHT_DIP * light) : top);
    self->unmoved = self->reading;
    self->after_reading = judge_place;
    if (mln_values_get_size(values) == 0 && !has_gains(self))
        end_measuring(self);
    else
        mln_visit_change(self, values, mln_visit_take_reading);
}

static void probe_model(MlnVisit *self);

static void
add_to_model(MlnVisit *self)
{
    const MlnProbeVerdict verdict = mln_panel_model_add(&self->tile->model, self->reading);

    if (verdict == MLN_PROBE_NO_RESPONSE)
        check_place(self);
    else if (verdict == MLN_PROBE_UNFIT)
        mln_visit_try_again(self, MLN_PROBLEM_NO_WHITE);
    else if (self->kind == MLN_VISIT_MEASURE && mln_panel_model_has_responded(&self->tile->model))
        end_measuring(self);
    else
        probe_model(self);
}

static void
probe_model(MlnVisit *self)
{
    MlnTrims trims;

    self->after_reading = add_to_model;
    if (mln_panel_model_get_probe(&self->tile->model, &trims))
        change_trims(self, trims, mln_visit_take_reading);
    else
        end_measuring(self);
}

/* The second placement */

static GError *
new_unmatched_error(MlnXyz after, MlnXyz target, const MlnPanelModel *model)
{
    const double color = mln_uv_distance(mln_xyz_to_uv(after), mln_xyz_to_uv(target));
    const gboolean is_dim =
        after.y < target.y && color <= MLN_MATCH_COLOR / 2 &&
        mln_panel_model_get_reach(model, mln_xyz_to_uv(target)) < LIGHT_TO_SPARE * target.y;

    return g_error_new(
        MLN_ERROR, MLN_ERROR_UNCONFIRMED,
        _("It came no closer to the target than %.4f in u′v′, at %.1f cd/m² instead of %.1f "
          "(%+.1f%%). "
          "%s"),
        color, after.y, target.y, 100 * (after.y / target.y - 1),
        is_dim ? _("Calibrate the wall to a lower luminance.")
               : _("Its gains may be too coarse for this target, or its light unsteady. Let it "
                   "warm up, and calibrate it again."));
}

void
mln_visit_keep_adjustment(MlnVisit *self)
{
    MlnTileResult *result = &self->tile->result;
    const MlnCalibration *run = self->run;
    g_autoptr(MlnCalibrationRecord) record = mln_calibration_record_new();

    result->has_after = TRUE;
    result->after =
        self->kind == MLN_VISIT_KEEP ? result->before : mln_closed_loop_get_result(&self->loop);
    result->n_readings += self->n_readings;
    record->matched = mln_light_matches(result->after, run->target);
    result->state = record->matched ? MLN_TILE_MATCHED : MLN_TILE_UNMATCHED;
    if (!record->matched)
        result->error = new_unmatched_error(result->after, run->target, &self->tile->model);

    mln_visit_keep_steady(self, record);
    mln_values_merge(result->switched_off, record->former);
    mln_tile_changes_keep(self->changes, MLN_COLOR_MODE_NAME, record->settings, record->former);
    for (MlnColorChannel channel = 0; channel < MLN_N_COLOR_CHANNELS; channel++) {
        const MlnSetting *setting = self->channels[channel];

        if (setting != NULL && setting->command->needs.name != NULL &&
            mln_values_get(record->settings, setting->command->needs.name) == NULL)
            mln_tile_changes_keep(self->changes, setting->command->needs.name, record->settings,
                                  record->former);
        if (setting != NULL)
            mln_tile_changes_keep(self->changes, setting->name, record->settings, record->former);
    }
    record->date = g_date_time_ref(run->date);
    record->serial = g_strdup(self->tile->serial);
    record->instrument = g_strdup(mln_sensor_get_name(run->sensor));
    record->target = run->target;
    record->before = result->before;
    record->after = result->after;
    mln_values_merge(mln_job_item_get_result(self->tile->item)->values, record->settings);
    mln_display_push_calibration(result->display, record);
    mln_visit_leave(self, NULL);
}

static void probe_loop(MlnVisit *self);

static void
add_to_loop(MlnVisit *self)
{
    if (mln_closed_loop_add(&self->loop, self->reading))
        probe_loop(self);
    else
        mln_visit_try_again(self, mln_light_is_white(self->reading) ? MLN_PROBLEM_WRONG_TILE
                                                                    : MLN_PROBLEM_NO_WHITE);
}

static void
probe_loop(MlnVisit *self)
{
    MlnTrims trims;
    const gboolean more = mln_closed_loop_get_probe(&self->loop, &trims);

    self->after_reading = add_to_loop;
    change_trims(self, trims, more ? mln_visit_take_reading : mln_visit_keep_adjustment);
}

/* Both placements */

static void
use_gains(MlnVisit *self)
{
    MlnTile *tile = self->tile;
    MlnTrims top = {.light = get_top_step(self, MLN_COLOR_CHANNEL_LIGHT)};

    for (MlnColorChannel channel = 0; channel < MLN_COLOR_CHANNEL_LIGHT; channel++)
        top.gains[channel] = get_top_step(self, channel);
    if (top.gains[0] == 0 || top.gains[1] == 0 || top.gains[2] == 0 ||
        (self->kind == MLN_VISIT_ADJUST && top.light != tile->model.top.light)) {
        mln_visit_leave(self,
                        g_error_new_literal(
                            MLN_ERROR, MLN_ERROR_REFUSED,
                            _("The display does not tell its RGB gains or its light. Choose its "
                              "user color temperature, or another picture mode.")));
    } else if (self->kind == MLN_VISIT_ADJUST) {
        mln_closed_loop_init(&self->loop, &tile->model, self->run->target,
                             MLN_READINGS_MAX - tile->result.n_readings);
        probe_loop(self);
    } else {
        mln_panel_model_init(&tile->model, top, get_step(self, MLN_COLOR_CHANNEL_LIGHT));
        probe_model(self);
    }
}

static void
read_gains(MlnVisit *self)
{
    mln_visit_read_channels(self, MLN_COLOR_CHANNEL_RED, MLN_COLOR_CHANNEL_BLUE, use_gains);
}

/* Each mode has gains of its own, so they are read once it is chosen. Where the profile does not
 * say that they need the user's mode, that is still the one that they are meant for. */
static void
start_model(MlnVisit *self)
{
    const MlnCondition *needs = &self->channels[MLN_COLOR_CHANNEL_RED]->command->needs;
    g_autoptr(MlnValues) modes = mln_values_new();

    if (mln_visit_takes(self, MLN_COLOR_MODE_NAME, "user"))
        mln_values_set(modes, MLN_COLOR_MODE_NAME, "user");
    if (needs->name != NULL && mln_tile_changes_get(self->changes, needs->name) != NULL)
        mln_values_set(modes, needs->name, needs->value);
    self->tried_gains = TRUE;
    mln_visit_change(self, modes, read_gains);
}

/* To measure, the light is enough to tell the tile by. But what a test pattern shows counts only if
 * it follows the gains. */
static void
note_before(MlnVisit *self)
{
    self->before = self->reading;
    if (!mln_light_is_white(self->reading))
        mln_visit_try_again(self, MLN_PROBLEM_NO_WHITE);
    else if (self->kind == MLN_VISIT_SURVEY || (self->on_pattern && has_gains(self)))
        start_model(self);
    else
        check_place(self);
}

void
mln_visit_start_readings(MlnVisit *self)
{
    self->after_reading = note_before;
    if (self->kind == MLN_VISIT_ADJUST)
        start_model(self);
    else
        mln_visit_take_reading(self);
}

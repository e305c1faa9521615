/* The course of a run: the backup, a round to measure, the target, and a round to adjust. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/backup/backup-file.h"
#include "jobs/backup/backup-folder.h"
#include "jobs/backup/restorable.h"
#include "jobs/calibration/calibration-private.h"
#include "jobs/job-barrier.h"
#include "jobs/profile-job.h"

/* Less dimming than this is within the noise of a reading. */
#define SAME_LUMINANCE 0.997
#define SAME_COLOR 0.0001

static MlnTile *
get_tile(MlnJobItem *item)
{
    MlnCalibration *run = mln_job_get_data(mln_job_item_get_job(item));

    return &run->tiles[mln_job_item_get_index(item)];
}

static gboolean
only_measures(const MlnCalibration *run, const MlnTile *tile)
{
    return run->options.measure_only || tile->is_guest;
}

/* Whether the tile still has a visit coming. */
static gboolean
is_open(const MlnCalibration *run, const MlnTile *tile)
{
    return tile->result.state == MLN_TILE_WAITING ||
           (tile->result.state == MLN_TILE_MEASURED && !only_measures(run, tile));
}

static void
note_matched(MlnTileResult *result)
{
    g_autoptr(MlnCalibrationRecord) record =
        mln_calibration_record_copy(mln_display_get_calibration(result->display));

    result->state = MLN_TILE_MATCHED;
    g_clear_error(&result->error);
    if (record == NULL)
        return;
    record->matched = TRUE;
    mln_display_pop_calibration(result->display);
    mln_display_push_calibration(result->display, record);
}

/* What counts is how far the tiles are from each other, which only a finished wall can tell. */
static void
judge_wall(MlnCalibration *run)
{
    g_autofree MlnXyz *lights = g_new(MlnXyz, run->n_tiles);

    if (run->options.stored || run->n_tiles < 2)
        return;
    for (guint i = 0; i < run->n_tiles; i++) {
        if (!run->tiles[i].result.has_after)
            return;
        lights[i] = run->tiles[i].result.after;
    }
    for (guint i = 0; i < run->n_tiles; i++) {
        MlnTileResult *result = &run->tiles[i].result;

        if (result->state == MLN_TILE_UNMATCHED &&
            mln_light_matches_wall(result->after, run->target, lights, run->n_tiles))
            note_matched(result);
    }
}

static void
end_run(MlnCalibration *run)
{
    g_autoptr(MlnJob) job = g_object_ref(run->job);

    run->current = NULL;
    judge_wall(run);
    for (guint i = 0; i < run->n_tiles; i++) {
        if (is_open(run, &run->tiles[i]))
            mln_tile_fail(&run->tiles[i], g_error_copy(run->fatal));
    }
    for (guint i = 0; i < run->n_tiles; i++) {
        MlnTile *tile = &run->tiles[i];

        if (mln_job_item_get_state(tile->item) != MLN_JOB_ITEM_RUNNING)
            continue;
        mln_job_item_complete(tile->item,
                              tile->result.error != NULL ? g_error_copy(tile->result.error) : NULL);
    }
}

static MlnTile *
find_like(MlnCalibration *run)
{
    for (guint i = 0; i < run->n_tiles; i++) {
        if (run->tiles[i].result.display == run->options.like)
            return &run->tiles[i];
    }
    return NULL;
}

static void
note_target(MlnCalibration *run, MlnXyz wanted, double reach)
{
    const double moved = mln_uv_distance(mln_xyz_to_uv(wanted), mln_xyz_to_uv(run->target));

    if (moved > SAME_COLOR)
        run->target_note = g_strdup_printf(_("The target is %.4f in u′v′ from the mean white, "
                                             "which would have cost the wall too much light."),
                                           moved);
    else if (reach < run->target.y * (1 - MLN_MATCH_LUMINANCE))
        run->target_note = g_strdup_printf(
            _("Not every tile will reach the target: at this white, the dimmest gives %.0f cd/m²."),
            reach);
    else if (run->options.like != NULL && run->target.y < wanted.y && run->options.luminance == 0)
        run->target_note =
            g_strdup_printf(_("Not every tile reaches the %.0f cd/m² of %s, so it is dimmed too."),
                            wanted.y, mln_display_get_name(run->options.like));
}

/* A stored target, and a display that is not to be touched, fix the luminance as well. */
static void
choose_target(MlnCalibration *run)
{
    const MlnCalibrationOptions *options = &run->options;
    const MlnTile *like = find_like(run);
    g_autofree MlnXyz *found = g_new0(MlnXyz, run->n_tiles);
    g_autofree MlnPanelModel *models = g_new0(MlnPanelModel, run->n_tiles);
    guint count = 0;

    for (guint i = 0; i < run->n_tiles; i++) {
        if (is_open(run, &run->tiles[i]) && &run->tiles[i] != like) {
            found[count] = run->tiles[i].result.before;
            models[count++] = run->tiles[i].model;
        }
    }

    const gboolean is_own = like == NULL && !options->stored && !options->has_white;

    if (is_own && count == 1 && options->luminance == 0)
        run->fatal = g_error_new_literal(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                                         _("No other tile could be measured, so there is nothing "
                                           "to be matched to. The display is as it was."));
    if (run->fatal != NULL || (count == 0 && (like == NULL || like->is_guest)))
        return;

    MlnXyz wanted = like != NULL ? like->result.before : run->target;

    if (like == NULL && !options->stored)
        wanted = mln_xy_to_xyz(
            mln_xyz_to_xy(options->has_white ? options->white : mln_lights_get_mean(found, count)),
            mln_lights_get_dimmest(found, count));
    if (options->luminance != 0)
        wanted = mln_xy_to_xyz(mln_xyz_to_xy(wanted), options->luminance);

    const MlnXyz reachable = mln_target_dim_to_reach(wanted, models, count);
    const gboolean like_is_reached = like != NULL && reachable.y >= SAME_LUMINANCE * wanted.y;

    if (options->luminance != 0 || options->stored || like_is_reached ||
        (like != NULL && like->is_guest))
        run->target = wanted;
    else
        run->target = is_own ? mln_target_choose(found, models, count) : reachable;
    run->has_target = TRUE;
    run->keeps_like = like_is_reached && options->luminance == 0;
    note_target(run, wanted, mln_target_dim_to_reach(run->target, models, count).y);
}

/* The display to be like comes first, since nothing can be done without it. */
static MlnTile *
find_next(MlnCalibration *run)
{
    const gboolean measuring = run->phase == MLN_CALIBRATION_MEASURING;
    MlnTile *like = find_like(run);

    if (like != NULL && like->result.state == MLN_TILE_WAITING)
        return like;
    for (guint i = 0; i < run->n_tiles; i++) {
        MlnTile *tile = &run->tiles[i];

        if (measuring ? tile->result.state == MLN_TILE_WAITING : is_open(run, tile))
            return tile;
    }
    return NULL;
}

static MlnVisitKind
choose_visit(MlnCalibration *run, const MlnTile *tile)
{
    if (run->phase == MLN_CALIBRATION_MEASURING)
        return only_measures(run, tile) ? MLN_VISIT_MEASURE : MLN_VISIT_SURVEY;
    return run->keeps_like && tile == find_like(run) ? MLN_VISIT_KEEP : MLN_VISIT_ADJUST;
}

static void
go_on(gpointer data)
{
    MlnCalibration *run = data;
    const MlnTile *like = find_like(run);

    if (run->fatal == NULL && g_cancellable_is_cancelled(run->cancellable))
        run->fatal = g_error_new_literal(G_IO_ERROR, G_IO_ERROR_CANCELLED,
                                         _("Cancelled. The display is as it was."));
    if (run->fatal == NULL && like != NULL && like->result.state == MLN_TILE_FAILED &&
        !like->result.has_before)
        run->fatal = g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                                 _("Nothing was changed, because %s could not be measured."),
                                 mln_display_get_name(like->result.display));
    if (run->fatal == NULL && run->phase == MLN_CALIBRATION_MEASURING && find_next(run) == NULL &&
        !run->options.measure_only) {
        choose_target(run);
        run->phase = MLN_CALIBRATION_ADJUSTING;
    }
    run->current = run->fatal == NULL ? find_next(run) : NULL;
    if (run->current == NULL) {
        end_run(run);
        return;
    }
    mln_calibration_changed(run);
    mln_visit_start(run, choose_visit(run, run->current), go_on);
}

static void
start_visits(MlnCalibration *run)
{
    for (guint i = 0; i < run->n_tiles; i++)
        mln_job_item_clear_result(run->tiles[i].item);
    run->phase = MLN_CALIBRATION_MEASURING;
    go_on(run);
}

static void
give_up_backup(MlnCalibration *run)
{
    g_prefix_error(&run->fatal, "%s ", _("No backup could be taken, so nothing was changed."));
    g_clear_pointer(&run->backup_path, g_free);
}

static void
on_backup_saved(GObject *source, GAsyncResult *result, gpointer data)
{
    MlnCalibration *run = data;

    if (!mln_backup_save_finish(result, &run->fatal))
        give_up_backup(run);
    start_visits(run);
}

static void
back_up(gpointer data)
{
    MlnCalibration *run = data;

    if (run->options.measure_only || g_cancellable_is_cancelled(run->cancellable)) {
        start_visits(run);
        return;
    }

    g_autofree char *folder = mln_backup_folder_dup_path(run->options.backup_folder, NULL);
    g_autoptr(MlnBackup) backup =
        mln_backup_new_from_job(run->job, mln_display_get_site(run->tiles[0].result.display));

    run->backup_path =
        mln_backup_folder_dup_new_file(folder, MLN_CALIBRATION_BACKUP_LABEL, &run->fatal);
    if (run->backup_path != NULL) {
        mln_backup_save_async(backup, run->backup_path, on_backup_saved, run);
    } else {
        give_up_backup(run);
        start_visits(run);
    }
}

/* The items stay here, running, until the run ends. The first to come sets it going. */
static void
join_run(MlnJobItem *item, gpointer data)
{
    MlnCalibration *run = data;

    if (run->cancellable != NULL)
        return;
    run->cancellable = g_object_ref(mln_job_item_get_cancellable(item));
    g_signal_connect_object(run->cancellable, "cancelled",
                            G_CALLBACK(mln_calibration_cut_wait_short), run, G_CONNECT_SWAPPED);
    mln_calibration_pause(run, 0, back_up, run);
}

static gboolean
is_dry_run(const MlnCalibration *run)
{
    return (mln_job_get_write_flags(run->job) & MLN_WRITE_DRY_RUN) != 0;
}

static void
check_tile(MlnJobItem *item, gpointer data)
{
    MlnTile *tile = get_tile(item);
    const char *serial = mln_values_get(mln_job_item_get_result(item)->values, "serial");

    tile->serial = serial != NULL && *serial != '\0' ? g_strdup(serial) : NULL;
    tile->epoch = mln_display_get_epoch(tile->result.display);
    if (mln_job_item_found_standby(item))
        mln_job_item_complete(item, mln_standby_error_new());
    else if (is_dry_run(data))
        mln_job_item_complete(item, NULL);
    else
        mln_job_item_wait_for_all(item, join_run);
}

/* The backup holds what a visit may change, and whose it is. Everything would take several seconds
 * a tile on a chain. */
static GStrv
dup_first_names(const MlnCalibration *run, MlnDisplay *display)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_auto(GStrv) changing = mln_visit_dup_names(display);

    g_strv_builder_addv(names, (const char **)changing);
    if (!run->options.measure_only && !is_dry_run(run) &&
        mln_display_find_setting(display, "serial") != NULL)
        g_strv_builder_add(names, "serial");
    return g_strv_builder_end(names);
}

static void
read_tile(MlnJobItem *item, gpointer data)
{
    const MlnCalibration *run = data;
    MlnDisplay *display = mln_job_item_get_display(item);
    GError *error = NULL;

    if (run->phase == MLN_CALIBRATION_ENDED)
        mln_set_invalid_error(&error, _("This run has ended. Start a new one."));
    else if (!only_measures(run, get_tile(item)))
        error = mln_display_new_gainless_error(display);
    if (error != NULL) {
        mln_job_item_complete(item, error);
        return;
    }

    g_auto(GStrv) names = dup_first_names(run, display);

    mln_job_item_read(item, (const char *const *)names, MLN_READ_LENIENT, check_tile);
}

/* An item may fail before its first step, as when its display is silent. */
static void
on_item_finished(MlnJob *job, MlnJobItem *item, gpointer data)
{
    MlnCalibration *run = mln_job_get_data(job);
    const GError *error = mln_job_item_get_result(item)->error;

    if (error != NULL && get_tile(item)->result.error == NULL)
        mln_tile_fail(get_tile(item), g_error_copy(error));
    if (mln_job_get_n_finished(job) == run->n_tiles)
        run->phase = MLN_CALIBRATION_ENDED;
    mln_calibration_changed(run);
}

MlnJob *
mln_calibration_job_new(const GPtrArray *displays, MlnSensor *sensor,
                        const MlnCalibrationOptions *options, GError **error)
{
    if (!mln_calibration_check(displays, options, error))
        return NULL;

    g_autoptr(GPtrArray) readable = mln_displays_dup_readable(displays, NULL);
    g_autoptr(GPtrArray) tiles = g_ptr_array_new();
    MlnDisplay *like = options->measure_only ? NULL : options->like;

    g_ptr_array_extend(tiles, readable, NULL, NULL);

    const gboolean is_missing = like != NULL && !g_ptr_array_find(tiles, like, NULL);

    if (is_missing)
        g_ptr_array_insert(tiles, 0, like);

    MlnCalibration *run = mln_calibration_new(tiles, sensor, options);

    run->options.like = like;
    if (options->stored && !options->measure_only)
        run->target = mln_calibration_find_stored(readable)->target;
    run->job = options->measure_only
                   ? mln_profile_job_new(MLN_JOB_WRITES_AND_UNDOES, _("Measuring"), tiles,
                                         read_tile, run, g_object_unref)
                   : mln_profile_job_new(MLN_JOB_WRITES, _("Calibrating"), tiles, read_tile, run,
                                         g_object_unref);
    for (guint i = 0; i < tiles->len; i++) {
        g_autoptr(GError) lack = tiles->pdata[i] == like && mln_display_get_profile(like) != NULL
                                     ? mln_display_new_gainless_error(like)
                                     : NULL;

        run->tiles[i].item = mln_job_get_item(run->job, i);
        run->tiles[i].is_guest = tiles->pdata[i] == like && (is_missing || lack != NULL);
    }
    g_signal_connect(run->job, "item-finished", G_CALLBACK(on_item_finished), NULL);
    return run->job;
}

MlnCalibration *
mln_calibration_job_get_run(MlnJob *job)
{
    return mln_job_get_data(job);
}

/* The commands that use a colorimeter. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/calibration/dialogue.h"
#include "cli/calibration/results.h"
#include "cli/commands.h"
#include "cli/output.h"
#include "cli/run.h"
#include "jobs/backup/backup-folder.h"
#include "link/sensor/spotread.h"

#define SETTLE_MS_MAX 60000

static char *white, *luminance, *like, *settle, *correction, *display_type;
static gboolean undo, use_picture;

typedef struct {
    gboolean finished;
    GError *error;
} SensorCall;

static void
on_opened(GObject *sensor, GAsyncResult *result, gpointer data)
{
    SensorCall *call = data;

    mln_sensor_open_finish(MLN_SENSOR(sensor), result, &call->error);
    call->finished = TRUE;
}

static void
on_closed(GObject *sensor, GAsyncResult *result, gpointer finished)
{
    *(gboolean *)finished = TRUE;
}

static gboolean
open_sensor(const MlnCli *cli, MlnSensor *sensor, GError **error)
{
    g_auto(GStrv) ports = mln_calibration_dup_display_ports(cli->site);
    const MlnSensorOptions options = {(const char *const *)ports, correction, display_type};
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    SensorCall call = {0};

    mln_sensor_open_async(sensor, &options, cancellable, on_opened, &call);
    mln_cli_wait(&call.finished, NULL, (GSourceOnceFunc)g_cancellable_cancel, cancellable);
    if (call.error != NULL)
        g_propagate_error(error, call.error);
    return call.error == NULL;
}

/* Closing ends soon by itself, so an interrupt has nothing to cancel. */
static void
close_sensor(MlnSensor *sensor)
{
    gboolean finished = FALSE;

    mln_sensor_close_async(sensor, on_closed, &finished);
    mln_cli_wait(&finished, NULL, (GSourceOnceFunc)g_cancellable_cancel, NULL);
}

/* A bad option is bad usage. A missing instrument fails every display, as a missing cable does. */
static MlnExit
fail_without_sensor(const MlnCli *cli, const GError *cause, GError **error)
{
    if (g_error_matches(cause, MLN_ERROR, MLN_ERROR_INVALID)) {
        g_propagate_error(error, g_error_copy(cause));
        return MLN_EXIT_USAGE;
    }
    mln_print_note("%s", cause->message);
    for (guint i = 0; cli->json && i < cli->displays->len; i++) {
        g_autoptr(JsonObject) line =
            mln_json_line_new(mln_display_get_name(cli->displays->pdata[i]), cause);

        mln_print_json(line);
    }
    return MLN_EXIT_FAILED;
}

static void
free_record(gpointer record)
{
    if (record != NULL)
        mln_calibration_record_free(record);
}

/* A run is long, so the file is read afresh: the window may have saved it since. The records of the
 * `changed` displays win over the file's. */
static gboolean
save_records(const MlnCli *cli, const GPtrArray *changed)
{
    g_autoptr(GPtrArray) records = g_ptr_array_new_with_free_func(free_record);
    g_autoptr(GError) error = NULL;

    if (changed->len == 0 || mln_store_get_path(cli->store) == NULL)
        return TRUE;
    for (guint i = 0; i < changed->len; i++)
        g_ptr_array_add(
            records, mln_calibration_record_copy(mln_display_get_calibration(changed->pdata[i])));
    if (mln_store_lock(cli->store, &error)) {
        for (guint i = 0; i < changed->len; i++)
            mln_display_set_calibration(changed->pdata[i], records->pdata[i]);
        mln_store_save(cli->store, &error);
    }
    if (error != NULL)
        mln_print_note(_("The displays were changed, but the site could not note it. %s"),
                       error->message);
    return error == NULL;
}

static gboolean
keep_results(const MlnCli *cli, MlnCalibration *run)
{
    g_autoptr(GPtrArray) adjusted = g_ptr_array_new();

    for (guint i = 0; i < mln_calibration_get_n_tiles(run); i++) {
        if (mln_calibration_get_tile(run, i)->has_after)
            g_ptr_array_add(adjusted, mln_calibration_get_tile(run, i)->display);
    }
    if (!save_records(cli, adjusted))
        return FALSE;
    if (adjusted->len > 0)
        mln_print_note("%s",
                       mln_store_get_path(cli->store) != NULL
                           ? _("To take it back, run “calibrate --undo” on the same displays.")
                           : _("To take it back, run “restore” with that backup."));
    return TRUE;
}

static MlnExit
run_with_sensor(MlnCli *cli, MlnCalibrationOptions options, GError **error)
{
    g_autofree char *folder = mln_backup_folder_dup_path(NULL, mln_store_get_path(cli->store));
    g_autoptr(MlnSensor) sensor = mln_spotread_new();
    g_autoptr(GError) cause = NULL;

    options.backup_folder = folder;
    options.use_picture = use_picture;
    options.settle_ms = MLN_CALIBRATION_SETTLE_MS;
    if (!mln_cli_parse_number("--settle", settle, 0, SETTLE_MS_MAX, &options.settle_ms, error))
        return MLN_EXIT_USAGE;

    g_autoptr(MlnJob) job = mln_calibration_job_new(cli->displays, sensor, &options, error);

    if (job == NULL)
        return MLN_EXIT_USAGE;
    if (cli->dry_run) {
        mln_print_note(_("Nothing is measured or written. These are the settings that a run may "
                         "change, as they are now."));
        return mln_cli_run(cli, job, error);
    }
    if (!open_sensor(cli, sensor, &cause)) {
        close_sensor(sensor);
        return fail_without_sensor(cli, cause, error);
    }
    mln_job_set_forced(job, cli->yes);
    mln_cli_run_dialogue(job, cli->json);
    mln_cli_print_calibration(job, options.measure_only, cli->json);

    const gboolean kept = keep_results(cli, mln_calibration_job_get_run(job));

    close_sensor(sensor);
    return kept && mln_job_get_n_failed(job) == 0 ? MLN_EXIT_DONE : MLN_EXIT_FAILED;
}

static MlnExit
run_measure(MlnCli *cli, const char *const *arguments, GError **error)
{
    return run_with_sensor(cli, (MlnCalibrationOptions){.measure_only = TRUE}, error);
}

static MlnExit
run_undo(MlnCli *cli, GError **error)
{
    g_autoptr(MlnJob) job = mln_undo_calibration_job_new(cli->displays, error);
    g_autoptr(GPtrArray) undone = g_ptr_array_new();
    const MlnExit status = mln_cli_run(cli, job, error);

    for (guint i = 0; job != NULL && !cli->dry_run && i < mln_job_get_n_items(job); i++) {
        if (mln_job_item_get_state(mln_job_get_item(job, i)) == MLN_JOB_ITEM_DONE)
            g_ptr_array_add(undone, mln_job_item_get_display(mln_job_get_item(job, i)));
    }
    return save_records(cli, undone) ? status : MLN_EXIT_FAILED;
}

static MlnExit
run_calibrate(MlnCli *cli, const char *const *arguments, GError **error)
{
    const gboolean has_target = white != NULL || luminance != NULL || like != NULL;
    MlnCalibrationOptions options = {.has_white = white != NULL};
    g_autoptr(GPtrArray) model = NULL;
    guint candelas = 0;

    if (undo && has_target) {
        mln_set_invalid_error(error, _("--undo takes no target."));
        return MLN_EXIT_USAGE;
    }
    if (undo)
        return run_undo(cli, error);
    if ((white != NULL && !mln_calibration_read_white(white, &options.white, error)) ||
        !mln_cli_parse_number("--luminance", luminance, MLN_LUMINANCE_MIN, MLN_LUMINANCE_MAX,
                              &candelas, error))
        return MLN_EXIT_USAGE;
    if (like != NULL) {
        model = mln_site_select_typed(cli->site, (const char *const[]){like, NULL}, error);
        if (model == NULL)
            return MLN_EXIT_USAGE;
        options.like = model->pdata[0];
    }
    options.luminance = candelas;
    options.stored =
        !has_target && cli->names != NULL && mln_calibration_find_stored(cli->displays) != NULL;
    if (options.stored)
        mln_print_note(_("Matching to the target that the site has stored."));
    return run_with_sensor(cli, options, error);
}

/* Those after the first N_TARGET_OPTIONS are measure's too. */
static const GOptionEntry calibrate_options[] = {
    {"white", 0, 0, G_OPTION_ARG_FILENAME, &white,
     N_("The target’s white; the tiles’ mean unless given"), N_("KELVIN|X,Y")},
    {"luminance", 0, 0, G_OPTION_ARG_FILENAME, &luminance,
     N_("The target’s cd/m²; the dimmest tile’s unless given"), "N"},
    {"like", 0, 0, G_OPTION_ARG_FILENAME, &like, N_("Take the target from this display"),
     N_("DISPLAY")},
    {"undo", 0, 0, G_OPTION_ARG_NONE, &undo, N_("Take the latest calibration back"), NULL},
    {"correction", 0, 0, G_OPTION_ARG_FILENAME, &correction,
     N_("A .ccmx or .ccss correction for the instrument"), N_("FILE")},
    {"display-type", 0, 0, G_OPTION_ARG_FILENAME, &display_type,
     N_("The instrument’s letter for this kind of panel"), N_("LETTER")},
    {"test-picture", 0, 0, G_OPTION_ARG_NONE, &use_picture,
     N_("Measure the source’s white, not a test pattern"), NULL},
    {"settle", 0, 0, G_OPTION_ARG_FILENAME, &settle,
     N_("The wait before each reading; 500 unless given"), N_("MS")},
    G_OPTION_ENTRY_NULL,
};
#define N_TARGET_OPTIONS 4

const MlnCommandSpec mln_calibration_commands[] = {
    {"measure", "", N_("Measure each white with a colorimeter"), 0, 0,
     MLN_NEEDS_DISPLAYS | MLN_NEEDS_CHOICE, run_measure, calibrate_options + N_TARGET_OPTIONS},
    {"calibrate", "", N_("Match the whites with a colorimeter"), 0, 0,
     MLN_NEEDS_DISPLAYS | MLN_NEEDS_CHOICE, run_calibrate, calibrate_options},
    {0},
};

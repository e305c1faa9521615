/* The commands that find displays and their profiles, and those that record them or talk to them in
 * hex. */

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "base/atomic-file.h"
#include "base/error.h"
#include "base/posix/process.h"
#include "cli/output.h"
#include "cli/run.h"
#include "jobs/detect/mac-job.h"
#include "jobs/raw-send.h"
#include "jobs/record/record.h"
#include "jobs/scan/scan.h"

#define PERCENT 100

static gboolean thorough, add, add_framing;
static char *ids;

static const GOptionEntry scan_options[] = {
    {"ids", 0, 0, G_OPTION_ARG_FILENAME, &ids, N_("Only these monitor IDs"), N_("FIRST-LAST")},
    {"thorough", 0, 0, G_OPTION_ARG_NONE, &thorough, N_("Wait in full for each monitor ID"), NULL},
    {"add", 0, 0, G_OPTION_ARG_NONE, &add, N_("Add what is found to the site"), NULL},
    G_OPTION_ENTRY_NULL,
};

static const GOptionEntry raw_options[] = {
    {"frame", 0, 0, G_OPTION_ARG_NONE, &add_framing,
     N_("Add the framing and checksum to an opcode and its payload"), NULL},
    G_OPTION_ENTRY_NULL,
};

typedef struct {
    gboolean finished;
    GError *error;
} Ending;

/* A display that does not tell its address has not failed by that. */
static void
store_macs(const MlnCli *cli, const GPtrArray *displays)
{
    g_autoptr(MlnJob) job = cli->dry_run ? NULL : mln_mac_job_new(displays);

    if (job != NULL)
        mln_cli_run_job(job);
}

static MlnExit
run_detect(MlnCli *cli, const char *const *arguments, GError **error)
{
    const MlnExit status = mln_cli_run_new(cli, mln_detect_job_new(cli->displays), error);

    store_macs(cli, cli->displays);
    return status;
}

static MlnExit
run_raw(MlnCli *cli, const char *const *arguments, GError **error)
{
    g_autofree char *text = g_strjoinv(" ", (GStrv)arguments);
    return mln_cli_run_new(
        cli, mln_raw_send_job_new(cli->displays, text, add_framing, cli->yes, error), error);
}

static MlnExit
run_record(MlnCli *cli, const char *const *arguments, GError **error)
{
    if (cli->displays->len != 1) {
        mln_set_invalid_error(error, _("A recording is of one display. Name it with --display."));
        return MLN_EXIT_USAGE;
    }
    if (!mln_file_check_writable(arguments[0], MLN_FILE_RECORDING, error))
        return MLN_EXIT_USAGE;

    g_autoptr(MlnJob) job = mln_record_job_new(cli->displays->pdata[0]);

    mln_cli_run_job(job);

    g_autoptr(GBytes) json = mln_job_get_n_failed(job) == 0 ? mln_record_job_format(job) : NULL;

    if (json != NULL && !cli->dry_run &&
        !mln_file_write(arguments[0], MLN_FILE_RECORDING, g_bytes_get_data(json, NULL),
                        g_bytes_get_size(json), error))
        return MLN_EXIT_USAGE;
    mln_cli_print_job(cli, job);
    if (mln_job_get_n_failed(job) == 0 && mln_record_job_get_remark(job) != NULL)
        mln_print_note("%s", mln_record_job_get_remark(job));
    return mln_cli_get_exit(job);
}

static const char *
get_profile_cell(const MlnValues *values)
{
    const char *profile = mln_values_get(values, "profile");

    return profile != NULL ? profile : _("none fits");
}

static void
on_scanned(GObject *scan, GAsyncResult *result, gpointer data)
{
    Ending *ending = data;

    mln_scan_run_finish(MLN_SCAN(scan), result, &ending->error);
    ending->finished = TRUE;
}

static gboolean
show_progress(gpointer scan)
{
    g_autofree char *title = g_strdup_printf(_("Scanning, %u found"), mln_scan_get_n_results(scan));

    mln_print_progress(title, (guint)(mln_scan_get_fraction(scan) * PERCENT), PERCENT);
    return G_SOURCE_CONTINUE;
}

/* The table at the end is sorted, and has the names. Until then, someone is watching. */
static void
announce(GListModel *scan, guint position, guint removed, guint added, gpointer data)
{
    MlnScanResult *found = mln_scan_get_result(MLN_SCAN(scan), position);
    const MlnValues *values = mln_scan_result_get_values(found);

    if (mln_scan_result_get_problem(found) == NULL)
        mln_print_note(_("Found monitor ID %u at %s: %s"), mln_scan_result_get_detection(found)->id,
                       mln_scan_result_get_address(found), get_profile_cell(values));
}

static void
cancel_scan(gpointer scan)
{
    mln_scan_cancel(scan);
}

/* Gives an error, or NULL, for each result. A display that the site has is left as it is. */
static GPtrArray *
add_results(const MlnCli *cli, MlnSite *site, MlnScan *scan)
{
    GPtrArray *problems = g_ptr_array_new();
    g_autoptr(GHashTable) added = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < mln_scan_get_n_results(scan); i++) {
        MlnScanResult *found = mln_scan_get_result(scan, i);
        MlnDisplay *holder = mln_scan_result_find_display(found, site);
        GError *problem = NULL;

        if (mln_scan_result_get_problem(found) != NULL)
            problem = g_error_copy(mln_scan_result_get_problem(found));
        else if (add && (holder == NULL || g_hash_table_contains(added, holder)))
            g_hash_table_add(added, mln_scan_result_add(found, site, cli->stride, &problem));
        g_ptr_array_add(problems, problem);
    }
    g_hash_table_remove(added, NULL);

    g_autoptr(GPtrArray) displays = g_ptr_array_new();
    GHashTableIter iter;
    gpointer display = NULL;

    g_hash_table_iter_init(&iter, added);
    while (g_hash_table_iter_next(&iter, &display, NULL))
        g_ptr_array_add(displays, display);
    store_macs(cli, displays);
    return problems;
}

static void
print_result(const MlnCli *cli, MlnTable *table, const char *name, const MlnValues *values,
             const GError *problem)
{
    const char *profile = get_profile_cell(values);
    const char *model = mln_values_get(values, "model");
    const char *candidates = mln_values_get(values, "candidates");

    if (cli->json) {
        g_autoptr(JsonObject) line = mln_json_line_new(name, problem);

        json_object_set_object_member(line, "values", mln_values_to_json(NULL, values));
        mln_print_json(line);
    } else if (problem != NULL) {
        mln_print_note("%s: %s", mln_values_get(values, "address"), problem->message);
    } else {
        mln_table_add_row(table, name, mln_values_get(values, "address"),
                          mln_values_get(values, "id"), profile, model != NULL ? model : "-", NULL);
        if (candidates != NULL)
            mln_table_add_cell(table, _("detected once it is on"));
    }
}

static void
note_doubts(MlnSite *site, MlnScan *scan)
{
    const GPtrArray *remarks = mln_scan_get_remarks(scan);

    for (guint i = 0; i < mln_scan_get_n_results(scan); i++) {
        MlnScanResult *found = mln_scan_get_result(scan, i);
        const MlnDetection *detection = mln_scan_result_get_detection(found);
        g_autofree char *name = detection->unknown ? mln_scan_result_dup_name(found, site) : NULL;

        if (name != NULL)
            mln_print_note("%s: %s", name, detection->error->message);
    }
    for (guint i = 0; i < remarks->len; i++)
        mln_print_note("%s", (const char *)remarks->pdata[i]);
}

static MlnExit
report_results(const MlnCli *cli, MlnSite *site, MlnScan *scan, GError **error)
{
    g_autoptr(GPtrArray) problems = add_results(cli, site, scan);
    g_autoptr(MlnTable) table = mln_table_new();
    const gboolean saved = !add || cli->dry_run || mln_store_save(cli->store, error);
    MlnExit status = MLN_EXIT_DONE;

    mln_table_add_row(table, C_("column heading", "display"), _("address"), _("ID"), _("profile"),
                      _("model"), NULL);
    for (guint i = 0; i < problems->len; i++) {
        MlnScanResult *found = mln_scan_get_result(scan, i);
        g_autoptr(GError) problem = problems->pdata[i];
        g_autofree char *name = mln_scan_result_dup_name(found, site);

        if (saved)
            print_result(cli, table, name, mln_scan_result_get_values(found), problem);
        if (problem != NULL)
            status = MLN_EXIT_FAILED;
    }
    if (saved && !cli->json && problems->len > 0)
        mln_table_print(table, TRUE);
    note_doubts(site, scan);
    return status;
}

static gboolean
open_for_scan(MlnCli *cli, const char *argument, MlnScanOptions *options, GError **error)
{
    const MlnNeeds needs = MLN_NEEDS_SITE | (add ? MLN_NEEDS_TO_CREATE : 0);

    *options = (MlnScanOptions){.thorough = thorough, .link = cli->link};
    if ((cli->address != NULL) == (argument != NULL))
        return mln_set_invalid_error(
            error, _("Say where to scan: either --connect ADDRESS, or a range such as "
                     "192.0.2.0/24."));
    if (cli->has_id || mln_cli_has_choice(cli))
        return mln_set_invalid_error(
            error, _("A scan chooses no displays. To narrow it, use --ids FIRST-LAST."));
    return (ids == NULL || mln_scan_options_set_ids(options, ids, error)) &&
           ((!add && cli->site_path == NULL) || mln_cli_open(cli, needs, error));
}

static MlnExit
run_scan(MlnCli *cli, const char *const *arguments, GError **error)
{
    const char *where = arguments[0] != NULL ? arguments[0] : cli->address;
    MlnScanOptions options;
    Ending ending = {0};

    if (!open_for_scan(cli, arguments[0], &options, error))
        return MLN_EXIT_USAGE;

    g_autoptr(MlnSite) site = cli->site != NULL ? g_object_ref(cli->site) : mln_site_new();
    g_autoptr(MlnScan) scan = mln_scan_new(site, where, &options, error);

    if (scan == NULL)
        return MLN_EXIT_USAGE;

    if (mln_process_stderr_is_terminal())
        g_signal_connect(scan, "items-changed", G_CALLBACK(announce), NULL);
    mln_scan_run_async(scan, on_scanned, &ending);
    mln_cli_wait(&ending.finished, show_progress, cancel_scan, scan);

    g_autoptr(GError) failure = ending.error;

    /* Only now, so that other programs can save the site while the scan runs. */
    if (add && !cli->dry_run && !mln_store_lock(cli->store, error))
        return MLN_EXIT_USAGE;

    const MlnExit status = report_results(cli, site, scan, error);

    if (failure != NULL && cli->json) {
        g_autoptr(JsonObject) line = mln_json_line_new(where, failure);

        mln_print_json(line);
    } else if (failure != NULL) {
        mln_print_note("%s", failure->message);
    } else if (mln_scan_get_n_results(scan) == 0) {
        mln_print_note("%s %s", _("No display answered."), mln_scan_get_advice(scan));
    }
    return failure != NULL ? MLN_EXIT_FAILED : status;
}

const MlnCommandSpec mln_discover_commands[] = {
    {"detect", "", N_("Name a display's profile"), 0, 0, MLN_NEEDS_DISPLAYS, run_detect, NULL},
    {"scan", N_("[RANGE]"), N_("Find the displays on --connect, or in a range of addresses"), 0, 1,
     MLN_NEEDS_NOTHING, run_scan, scan_options},
    {"record", N_("FILE"), N_("Save a display's replies, for a profile or a bug report"), 1, 1,
     MLN_NEEDS_DISPLAYS, run_record, NULL},
    {"raw", N_("HEX"), N_("Send bytes and show the reply"), 1, MLN_ANY_NUMBER,
     MLN_NEEDS_DISPLAYS | MLN_NEEDS_CHOICE, run_raw, raw_options},
    {0},
};

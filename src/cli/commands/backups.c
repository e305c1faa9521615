/* The commands that read everything into a file, and those that use a backup. */

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "base/atomic-file.h"
#include "base/error.h"
#include "cli/output.h"
#include "cli/run.h"
#include "jobs/backup/backup-file.h"
#include "jobs/backup/backup-folder.h"
#include "jobs/backup/backup-origin.h"
#include "jobs/backup/restore.h"
#include "jobs/report/report.h"

static char *report_backup_path;

static const GOptionEntry report_options[] = {
    {"backup", 0, 0, G_OPTION_ARG_FILENAME, &report_backup_path,
     N_("Tell replaced panels by this backup, not by the window's latest"), N_("FILE")},
    G_OPTION_ENTRY_NULL,
};

static const char *
get_name(MlnJobItem *item)
{
    return mln_display_get_name(mln_job_item_get_display(item));
}

static char *
describe_reading(MlnJobItem *item)
{
    const MlnDisplayResult *answer = mln_job_item_get_result(item);
    const guint count = mln_values_get_size(answer->values);
    g_auto(GStrv) skipped = mln_values_dup_names(answer->skipped);
    g_autofree char *names = g_strjoinv(", ", skipped);

    if (answer->error != NULL)
        return g_strdup(mln_backup_result_is_usable(answer) ? _("incomplete") : _("failed"));
    if (mln_report_get_state(item) == MLN_STATE_STANDBY)
        return g_strdup(_("in standby, so it told no settings"));
    if (skipped[0] == NULL)
        return g_strdup_printf(ngettext("%u value", "%u values", count), count);
    return g_strdup_printf(ngettext("%u value; refused: %s", "%u values; refused: %s", count),
                           count, names);
}

/* People get a line a display, since the values are in the file. */
static MlnExit
print_readings(const MlnCli *cli, MlnJob *job)
{
    g_autoptr(MlnTable) table = mln_table_new();

    if (cli->json) {
        mln_cli_print_job(cli, job);
        return mln_cli_get_exit(job);
    }
    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        g_autofree char *text = describe_reading(mln_job_get_item(job, i));

        mln_table_add_row(table, get_name(mln_job_get_item(job, i)), text, NULL);
    }
    mln_table_print(table, FALSE);
    mln_cli_print_failures(job);
    return mln_cli_get_exit(job);
}

static MlnExit
run_backup(MlnCli *cli, const char *const *arguments, GError **error)
{
    g_autoptr(MlnJob) job = mln_backup_check_path(arguments[0], error)
                                ? mln_backup_job_new(_("Backing up"), cli->displays, error)
                                : NULL;

    if (job == NULL)
        return MLN_EXIT_USAGE;
    mln_cli_run_job(job);

    g_autoptr(MlnBackup) backup = mln_backup_new_from_job(job, cli->site);

    if (!mln_backup_job_has_read_any(job))
        mln_print_note(_("No display was read, so no backup was saved."));
    else if (!cli->dry_run && !mln_backup_save(backup, arguments[0], error))
        return MLN_EXIT_USAGE;
    return print_readings(cli, job);
}

typedef struct {
    gboolean finished;
    MlnBackupFolder *contents;
} FolderReading;

static void
on_folder_read(GObject *source, GAsyncResult *result, gpointer data)
{
    *(FolderReading *)data = (FolderReading){TRUE, mln_backup_folder_read_finish(result, NULL)};
}

/* What the site's own backups last held of each display; empty if there are none. */
static MlnBackup *
load_latest(const MlnCli *cli)
{
    const char *site_path = mln_store_get_path(cli->store);
    g_autofree char *folder = mln_backup_folder_dup_path(NULL, site_path);
    FolderReading reading = {0};

    if (site_path == NULL)
        return mln_backup_new("", NULL);
    mln_backup_folder_read_async(folder, NULL, on_folder_read, &reading);
    while (!reading.finished)
        g_main_context_iteration(NULL, TRUE);

    MlnBackup *latest = g_steal_pointer(&reading.contents->latest);

    mln_backup_folder_free(reading.contents);
    return latest != NULL ? latest : mln_backup_new("", NULL);
}

static MlnExit
run_report(MlnCli *cli, const char *const *arguments, GError **error)
{
    const char *path = arguments[0];
    MlnFileKind kind = MLN_FILE_REPORT_HTML;

    if (!mln_report_find_kind(path, &kind, error) || !mln_file_check_writable(path, kind, error))
        return MLN_EXIT_USAGE;

    g_autoptr(MlnBackup) latest =
        report_backup_path != NULL ? mln_backup_load(report_backup_path, error) : load_latest(cli);
    g_autoptr(MlnJob) job = latest != NULL ? mln_report_job_new(cli->displays, error) : NULL;

    if (job == NULL)
        return MLN_EXIT_USAGE;
    mln_report_job_spare_memory(job);
    mln_cli_run_job(job);

    g_autoptr(GBytes) report = mln_report_format(job, cli->site, latest, kind);

    if (!cli->dry_run && !mln_file_write(path, kind, g_bytes_get_data(report, NULL),
                                         g_bytes_get_size(report), error))
        return MLN_EXIT_USAGE;
    return print_readings(cli, job);
}

static MlnJob *
open_job(const MlnCli *cli, const char *path, MlnRestoreJobNew job_new, GError **error)
{
    g_autoptr(MlnBackup) backup = mln_backup_load(path, error);

    if (backup == NULL)
        return NULL;
    return job_new(backup, cli->site, cli->displays,
                   mln_cli_has_choice(cli) ? MLN_RESTORE_DEFAULT : MLN_RESTORE_KNOWN_ONLY, error);
}

/* A script that looks at "ok" alone must see drift too. */
static void
print_drift_json(MlnJobItem *item)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    const MlnBackupEntry *entry = mln_restore_get_entry(item);
    MlnDisplayResult answer = *mln_job_item_get_result(item);
    const guint count = mln_compare_count_drift(item);
    g_autofree char *replacement = mln_restore_dup_replacement(item);
    g_autoptr(MlnValues) saved = mln_values_new();
    g_autoptr(GError) drift = NULL;

    if (count > 0) {
        drift = g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                            ngettext("%u setting differs from the backup.",
                                     "%u settings differ from the backup.", count),
                            count);
        answer.error = drift;
    }

    g_autoptr(JsonObject) line = mln_json_result_new(display, &answer);

    for (guint i = 0; i < count; i++) {
        const char *name = mln_values_get_name_at(answer.values, i);

        mln_values_set(saved, name, mln_values_get(entry->values, name));
    }
    if (count > 0)
        json_object_set_object_member(line, "backup",
                                      mln_values_to_json(mln_display_get_profile(display), saved));
    if (replacement != NULL) {
        JsonObject *serials = json_object_new();

        json_object_set_string_member(serials, "backup", mln_values_get(entry->values, "serial"));
        json_object_set_string_member(serials, "display", mln_display_get_value(display, "serial"));
        json_object_set_object_member(line, "replaced", serials);
    }
    mln_print_json(line);
}

static void
print_drift_table(MlnJob *job)
{
    g_autoptr(MlnTable) table = mln_table_new();

    mln_table_add_row(table, C_("column heading", "display"), _("setting"), _("backup"), _("now"),
                      NULL);
    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        MlnJobItem *item = mln_job_get_item(job, i);
        const MlnValues *held = mln_job_item_get_result(item)->values;

        for (guint k = 0; k < mln_compare_count_drift(item); k++) {
            const char *name = mln_values_get_name_at(held, k);

            mln_table_add_row(table, get_name(item), name,
                              mln_values_get(mln_restore_get_entry(item)->values, name),
                              mln_values_get_at(held, k), NULL);
        }
    }
    mln_table_print(table, TRUE);
}

static void
print_comparison(MlnJob *job, guint n_drifted)
{
    const guint n_alike = mln_job_get_n_items(job) - mln_job_get_n_failed(job) - n_drifted;
    g_autofree char *foreign =
        mln_backup_origin_is_foreign(job) ? mln_backup_origin_describe(job) : NULL;

    if (n_drifted > 0)
        print_drift_table(job);
    if (n_alike > 0)
        mln_print_line(ngettext("%u display is as in the backup.",
                                "%u displays are as in the backup.", n_alike),
                       n_alike);
    if (foreign != NULL)
        mln_print_line("%s", foreign);
    for (guint i = 0; foreign == NULL && i < mln_job_get_n_items(job); i++) {
        MlnJobItem *item = mln_job_get_item(job, i);
        g_autofree char *replacement = mln_restore_dup_replacement(item);

        if (replacement != NULL)
            mln_print_line("%s: %s %s", get_name(item), replacement,
                           mln_compare_count_drift(item) > 0
                               ? _("“restore” gives it the settings of this place.")
                               : _("A new backup records it."));
    }
    mln_cli_print_failures(job);
}

static MlnExit
run_compare(MlnCli *cli, const char *const *arguments, GError **error)
{
    g_autoptr(MlnJob) job = open_job(cli, arguments[0], mln_compare_job_new, error);
    guint n_drifted = 0;

    if (job == NULL)
        return MLN_EXIT_USAGE;
    mln_cli_run_job(job);
    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        n_drifted += mln_compare_count_drift(mln_job_get_item(job, i)) > 0;
        if (cli->json)
            print_drift_json(mln_job_get_item(job, i));
    }
    if (!cli->json)
        print_comparison(job, n_drifted);
    return n_drifted > 0 ? MLN_EXIT_FAILED : mln_cli_get_exit(job);
}

static MlnExit
run_restore(MlnCli *cli, const char *const *arguments, GError **error)
{
    g_autoptr(MlnJob) job = open_job(cli, arguments[0], mln_restore_job_new, error);

    if (job == NULL)
        return MLN_EXIT_USAGE;

    const MlnExit status = mln_cli_run(cli, job, error);

    /* Another site's panels are not replaced ones. */
    if (mln_backup_origin_is_foreign(job))
        return status;
    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        g_autofree char *replacement = mln_restore_dup_replacement(mln_job_get_item(job, i));

        if (replacement != NULL)
            mln_print_note("%s: %s", get_name(mln_job_get_item(job, i)), replacement);
    }
    return status;
}

const MlnCommandSpec mln_backup_commands[] = {
    {"backup", N_("FILE"), N_("Save every setting to a file"), 1, 1, MLN_NEEDS_DISPLAYS, run_backup,
     NULL},
    {"compare", N_("FILE"), N_("List what differs from a backup"), 1, 1, MLN_NEEDS_DISPLAYS,
     run_compare, NULL},
    {"restore", N_("FILE"), N_("Write back what differs from a backup"), 1, 1,
     MLN_NEEDS_DISPLAYS | MLN_NEEDS_INTENT, run_restore, NULL},
    {"report", N_("FILE.html|FILE.csv"), N_("Save the hand-over report"), 1, 1, MLN_NEEDS_DISPLAYS,
     run_report, report_options},
    {0},
};

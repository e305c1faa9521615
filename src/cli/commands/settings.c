#include "cli/commands.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/output.h"
#include "cli/run.h"
#include "jobs/backup/backup-folder.h"
#include "jobs/backup/reset-backup.h"
#include "jobs/read-write.h"
#include "protocol/profile/catalog.h"

static MlnExit
run_get(MlnCli *cli, const char *const *names, GError **error)
{
    for (guint i = 0; names[i] != NULL; i++) {
        if (!mln_settings_check_name(cli->displays, names[i], error))
            return MLN_EXIT_USAGE;
    }

    g_autoptr(MlnJob) job = mln_read_job_new(cli->displays, names, MLN_READ_DEFAULT);

    return mln_cli_run(cli, job);
}

static MlnExit
run_dump(MlnCli *cli, const char *const *arguments, GError **error)
{
    g_autoptr(MlnJob) job = mln_read_job_new(cli->displays, NULL, MLN_READ_LENIENT);

    return mln_cli_run(cli, job);
}

static MlnValues *
parse_pairs(const char *const *pairs, gboolean actions, GError **error)
{
    g_autoptr(MlnValues) values = mln_values_new();

    for (guint i = 0; pairs[i] != NULL; i++) {
        g_auto(GStrv) parts = g_strsplit(pairs[i], "=", 2);

        if (parts[0] == NULL || (parts[1] == NULL && !actions)) {
            mln_set_invalid_error(error, _("“%s” has no value. Write it as NAME=VALUE."), pairs[i]);
            return NULL;
        }
        if (mln_values_get(values, parts[0]) != NULL) {
            mln_set_invalid_error(error, _("%s is given twice."), parts[0]);
            return NULL;
        }
        mln_values_set(values, parts[0], parts[1] != NULL ? parts[1] : "");
    }
    return g_steal_pointer(&values);
}

static gboolean
check_intent(const MlnCli *cli, const MlnProfile *profile, const MlnValues *values,
             gboolean actions, GError **error)
{
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const MlnSetting *setting = mln_profile_find(profile, mln_values_get_name_at(values, i));

        if (setting == NULL)
            continue;
        if (setting->action && !actions)
            return mln_set_invalid_error(error, _("%s is an action. Use “do” for it."),
                                         setting->name);
        if (!setting->action && actions)
            return mln_set_invalid_error(error, _("%s is a setting. Use “set” for it."),
                                         setting->name);
        if ((setting->command->flags & MLN_COMMAND_DESTRUCTIVE) != 0 && !cli->yes && !cli->dry_run)
            return mln_set_invalid_error(
                error, _("%s cannot be undone from here. Add --yes to go ahead."), setting->name);
    }
    return TRUE;
}

/* A display that is yet to be detected may turn out to have any profile. */
static gboolean
check_intents(const MlnCli *cli, const MlnValues *values, gboolean actions, GError **error)
{
    gboolean any_unknown = FALSE;

    for (guint i = 0; i < cli->displays->len; i++) {
        const MlnProfile *profile = mln_display_get_profile(g_ptr_array_index(cli->displays, i));

        any_unknown |= profile == NULL;
        if (profile != NULL && !check_intent(cli, profile, values, actions, error))
            return FALSE;
    }
    for (guint i = 0; any_unknown && i < mln_catalog_get_all()->len; i++) {
        if (!check_intent(cli, g_ptr_array_index(mln_catalog_get_all(), i), values, actions, error))
            return FALSE;
    }
    return TRUE;
}

/* One warning, however many displays it concerns. A script goes on, and --yes silences it. */
static void
warn_of_power_off(const MlnCli *cli, const MlnValues *values)
{
    const char *power = mln_values_get(values, "power");

    if (cli->yes || cli->dry_run || power == NULL || g_ascii_strcasecmp(power, "off") != 0)
        return;

    g_autoptr(MlnJob) survey = mln_read_standby_modes_job_new(cli->displays);

    mln_cli_run_job(cli, survey);
    for (guint i = 0; i < mln_job_get_n_items(survey); i++) {
        MlnJobItem *item = mln_job_get_item(survey, i);
        MlnDisplay *display = mln_job_item_get_display(item);
        g_autofree char *warning = mln_display_dup_power_off_warning(display);

        if (warning != NULL && mln_job_item_get_state(item) == MLN_JOB_ITEM_DONE) {
            mln_print_note("%s: %s", mln_display_get_name(display), warning);
            return;
        }
    }
}

static void
note_backup(MlnJob *job, MlnJobItem *item, gpointer data)
{
    if (mln_reset_backup_get_path(item) != NULL)
        mln_print_note(_("%s: Its settings were saved first, in %s"),
                       mln_display_get_name(mln_job_item_get_display(item)),
                       mln_reset_backup_get_path(item));
}

static MlnExit
write_pairs(MlnCli *cli, const char *const *pairs, gboolean actions, GError **error)
{
    g_autoptr(MlnValues) values = parse_pairs(pairs, actions, error);

    if (values == NULL || !check_intents(cli, values, actions, error))
        return MLN_EXIT_USAGE;

    g_autoptr(MlnJob) job = mln_write_job_new(cli->displays, values, error);

    if (job == NULL)
        return MLN_EXIT_USAGE;
    warn_of_power_off(cli, values);

    g_autofree char *folder = mln_backup_folder_dup_path(NULL, mln_store_get_path(cli->store));

    mln_reset_backup_set_folder(job, folder);
    g_signal_connect(job, "item-finished", G_CALLBACK(note_backup), NULL);
    return mln_cli_run_write_job(cli, job);
}

static MlnExit
run_set(MlnCli *cli, const char *const *pairs, GError **error)
{
    return write_pairs(cli, pairs, FALSE, error);
}

static MlnExit
run_do(MlnCli *cli, const char *const *pairs, GError **error)
{
    return write_pairs(cli, pairs, TRUE, error);
}

const MlnCommandSpec mln_settings_commands[] = {
    {"get", N_("NAME..."), N_("Read settings"), 1, MLN_ANY_NUMBER, MLN_NEEDS_DISPLAYS, run_get,
     NULL},
    {"dump", "", N_("Read every setting"), 0, 0, MLN_NEEDS_DISPLAYS, run_dump, NULL},
    {"set", N_("NAME=VALUE..."), N_("Write settings and read them back"), 1, MLN_ANY_NUMBER,
     MLN_NEEDS_DISPLAYS | MLN_NEEDS_CHOICE, run_set, NULL},
    {"do", N_("ACTION[=VALUE]"), N_("Press a remote key, auto-adjust, reset"), 1, MLN_ANY_NUMBER,
     MLN_NEEDS_DISPLAYS | MLN_NEEDS_CHOICE, run_do, NULL},
    {0},
};

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/run.h"
#include "jobs/backup/backup-file.h"
#include "jobs/backup/restore.h"

static char *backup_path;
static gboolean with_place, with_trims;

static const GOptionEntry options[] = {
    {"from", 0, 0, G_OPTION_ARG_FILENAME, &backup_path,
     N_("Take the display from this backup, not from the site"), N_("FILE")},
    {"with-place", 0, 0, G_OPTION_ARG_NONE, &with_place,
     N_("Copy tiling, tile position, group ID and switch-on delay too"), NULL},
    {"with-trims", 0, 0, G_OPTION_ARG_NONE, &with_trims,
     N_("Copy color gains, offsets and VGA trims too"), NULL},
    G_OPTION_ENTRY_NULL,
};

static MlnExit
clone_entry(MlnCli *cli, const MlnBackupEntry *entry, GError **error)
{
    const MlnTraits with = (with_place ? MLN_TRAIT_PLACE : 0) | (with_trims ? MLN_TRAIT_TRIM : 0);
    g_autoptr(MlnValues) values = mln_clone_pick(entry, with, error);
    g_autoptr(MlnJob) job = values != NULL ? mln_clone_job_new(values, cli->displays, error) : NULL;

    return job != NULL ? mln_cli_run_write_job(cli, job) : MLN_EXIT_USAGE;
}

static MlnExit
clone_from_backup(MlnCli *cli, const char *name, GError **error)
{
    g_autoptr(MlnBackup) backup = mln_backup_load(backup_path, error);

    if (backup == NULL)
        return MLN_EXIT_USAGE;
    for (guint i = 0; i < backup->entries->len; i++) {
        const MlnBackupEntry *entry = backup->entries->pdata[i];

        if (name != NULL ? g_str_equal(entry->name, name) : backup->entries->len == 1)
            return clone_entry(cli, entry, error);
    }
    if (name != NULL)
        mln_set_invalid_error(error, _("The backup holds no display named “%s”."), name);
    else
        mln_set_invalid_error(error,
                              _("Name the one of the backup's displays that is to be copied."));
    return MLN_EXIT_USAGE;
}

static MlnExit
clone_from_display(MlnCli *cli, const char *name, GError **error)
{
    g_autoptr(GPtrArray) source =
        mln_site_select_names(cli->site, (const char *const[]){name, NULL}, error);
    g_autoptr(MlnJob) job =
        source != NULL ? mln_clone_source_job_new(source->pdata[0], error) : NULL;

    if (job == NULL)
        return MLN_EXIT_USAGE;
    g_ptr_array_remove(cli->displays, source->pdata[0]);
    if (cli->displays->len == 0) {
        mln_set_invalid_error(error, _("Choose other displays than the one that is to be copied."));
        return MLN_EXIT_USAGE;
    }
    mln_cli_run_job(cli, job);
    if (mln_job_get_n_failed(job) > 0) {
        mln_cli_print_job(cli, job);
        return MLN_EXIT_FAILED;
    }

    g_autoptr(MlnBackup) backup = mln_backup_new_from_job(job, cli->site);

    return clone_entry(cli, backup->entries->pdata[0], error);
}

static MlnExit
run_clone(MlnCli *cli, const char *const *arguments, GError **error)
{
    if (backup_path != NULL)
        return clone_from_backup(cli, arguments[0], error);
    if (arguments[0] != NULL && cli->address == NULL)
        return clone_from_display(cli, arguments[0], error);
    mln_set_invalid_error(error, _("Say what to copy: a display of the site, or --from a backup."));
    return MLN_EXIT_USAGE;
}

const MlnCommandSpec mln_clone_commands[] = {
    {"clone", N_("[--from FILE] [DISPLAY]"), N_("Copy one display's settings to the chosen ones"),
     0, 1, MLN_NEEDS_DISPLAYS | MLN_NEEDS_CHOICE, run_clone, options},
    {0},
};

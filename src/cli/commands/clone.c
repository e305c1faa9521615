#include "cli/commands.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/spelling.h"
#include "cli/run.h"
#include "jobs/backup/backup-file.h"
#include "jobs/backup/clone.h"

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

static MlnTraits
get_traits(void)
{
    return (with_place ? MLN_TRAIT_PLACE : 0) | (with_trims ? MLN_TRAIT_TRIM : 0);
}

static const MlnBackupEntry *
find_entry(const MlnBackup *backup, const char *typed, GError **error)
{
    g_autofree const char **names = g_new0(const char *, backup->entries->len + 1);
    g_autoptr(MlnSuggestion) suggestion = mln_suggestion_new(typed);

    for (guint i = 0; i < backup->entries->len; i++)
        names[i] = ((const MlnBackupEntry *)backup->entries->pdata[i])->name;

    const char *name = mln_spelling_match(typed, names, error);

    for (guint i = 0; name != NULL && names[i] != NULL; i++) {
        if (names[i] == name)
            return backup->entries->pdata[i];
    }
    if (*error == NULL) {
        mln_set_invalid_error(error, _("The backup holds no display named “%s”."), typed);
        mln_suggestion_offer_names(suggestion, names);
        mln_suggestion_add_to_error(suggestion, error);
    }
    return NULL;
}

static MlnExit
clone_from_backup(MlnCli *cli, const char *name, GError **error)
{
    g_autoptr(MlnBackup) backup = mln_backup_load(backup_path, error);

    if (backup == NULL)
        return MLN_EXIT_USAGE;
    if (name == NULL && backup->entries->len != 1) {
        mln_set_invalid_error(error,
                              _("Name the one of the backup's displays that is to be copied."));
        return MLN_EXIT_USAGE;
    }

    const MlnBackupEntry *entry =
        name != NULL ? find_entry(backup, name, error) : backup->entries->pdata[0];

    if (entry == NULL)
        return MLN_EXIT_USAGE;
    return mln_cli_run_new(cli, mln_clone_job_new(entry, cli->displays, get_traits(), error),
                           error);
}

static MlnExit
clone_from_display(MlnCli *cli, const char *name, GError **error)
{
    g_autoptr(GPtrArray) source =
        mln_site_select_typed(cli->site, (const char *const[]){name, NULL}, error);
    g_autoptr(MlnJob) job =
        source != NULL
            ? mln_clone_source_job_new(source->pdata[0], cli->displays, get_traits(), error)
            : NULL;

    if (job == NULL)
        return MLN_EXIT_USAGE;
    mln_cli_run_job(job);
    if (mln_job_get_n_failed(job) > 0) {
        mln_cli_print_job(cli, job);
        return MLN_EXIT_FAILED;
    }
    return mln_cli_run_new(cli, mln_clone_job_new_after(job, error), error);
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

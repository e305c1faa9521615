/* The commands that commission and run a wall. All but apply-wall take any displays. */

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "cli/output.h"
#include "cli/run.h"
#include "cli/wall-grid.h"
#include "jobs/identify.h"
#include "jobs/lock.h"
#include "jobs/power-sequence.h"
#include "jobs/wall/color-match.h"
#include "jobs/wall/dim.h"
#include "jobs/wall/wall-apply.h"

#define BLINKS_MAX 1000
#define POWER_ON_INTERVAL_S 2
#define MS_PER_SECOND 1000

static char *layout_name, *blinks, *interval;

static MlnExit
run_apply(MlnCli *cli, const char *const *arguments, GError **error)
{
    const MlnWallLayout *layout = NULL;

    if (!mln_cli_find_layout(cli, layout_name, &layout, error))
        return MLN_EXIT_USAGE;
    return mln_cli_run_new(cli, mln_apply_layout_job_new(cli->wall, layout, error), error);
}

static MlnExit
run_untile(MlnCli *cli, const char *const *arguments, GError **error)
{
    return mln_cli_run_new(cli, mln_untile_job_new(cli->displays, error), error);
}

static void
announce(MlnDisplay *display)
{
    mln_print_note(_("Blinking %s"), mln_display_get_name(display));
}

static MlnExit
run_identify(MlnCli *cli, const char *const *arguments, GError **error)
{
    guint n_blinks = MLN_IDENTIFY_BLINKS;

    if (!mln_cli_parse_number("--blinks", blinks, 1, BLINKS_MAX, &n_blinks, error))
        return MLN_EXIT_USAGE;
    if (cli->dry_run)
        return mln_cli_run_new(cli, mln_identify_job_new(cli->displays, 1, 0), error);

    MlnJob *job = mln_identify_job_new(cli->displays, n_blinks, MLN_IDENTIFY_PAUSE_MS);

    if (!cli->json)
        mln_identify_job_set_announcer(job, announce);
    return mln_cli_run_new(cli, job, error);
}

static MlnExit
run_dim(MlnCli *cli, const char *const *arguments, GError **error)
{
    int level = 0;

    if (!mln_dim_read_level(arguments[0], &level, error))
        return MLN_EXIT_USAGE;

    g_autoptr(MlnJob) job = mln_dim_job_new(
        cli->displays, level, cli->yes ? MLN_DIM_THOSE_THAT_ANSWER : MLN_DIM_ALL_OR_NONE, error);

    if (job == NULL)
        return MLN_EXIT_USAGE;

    const MlnExit status = mln_cli_run(cli, job, error);

    if (mln_dim_job_held_back(job))
        mln_print_note(_("Add --yes to dim the others without it."));
    return status;
}

static MlnExit
run_copy_trims(MlnCli *cli, const char *const *names, GError **error)
{
    g_autoptr(GPtrArray) reference = mln_site_select_typed(cli->site, names, error);

    if (reference == NULL)
        return MLN_EXIT_USAGE;
    return mln_cli_run_new(cli, mln_copy_trims_job_new(reference->pdata[0], cli->displays), error);
}

static MlnExit
run_power_on(MlnCli *cli, const char *const *arguments, GError **error)
{
    guint seconds = POWER_ON_INTERVAL_S;

    if (!mln_cli_parse_number("--interval", interval, 0, MLN_STAGGER_SECONDS_MAX, &seconds, error))
        return MLN_EXIT_USAGE;
    return mln_cli_run_new(
        cli, mln_power_on_job_new(cli->displays, cli->dry_run ? 0 : seconds * MS_PER_SECOND, error),
        error);
}

static MlnExit
run_stagger(MlnCli *cli, const char *const *arguments, GError **error)
{
    guint step = 0;

    if (!mln_cli_parse_number("SECONDS", arguments[0], 0, MLN_STAGGER_SECONDS_MAX, &step, error))
        return MLN_EXIT_USAGE;
    return mln_cli_run_new(cli, mln_switch_on_delay_job_new(cli->displays, step, error), error);
}

static MlnExit
run_lock(MlnCli *cli, const char *const *arguments, GError **error)
{
    return mln_cli_run_new(cli, mln_lock_job_new(cli->displays, TRUE), error);
}

static MlnExit
run_unlock(MlnCli *cli, const char *const *arguments, GError **error)
{
    return mln_cli_run_new(cli, mln_lock_job_new(cli->displays, FALSE), error);
}

static const GOptionEntry apply_options[] = {
    {"layout", 0, 0, G_OPTION_ARG_FILENAME, &layout_name,
     N_("One of the wall's layouts, instead of one picture"), N_("NAME")},
    G_OPTION_ENTRY_NULL,
};

static const GOptionEntry identify_options[] = {
    {"blinks", 0, 0, G_OPTION_ARG_FILENAME, &blinks, N_("How often each blinks; 3 unless given"),
     "N"},
    G_OPTION_ENTRY_NULL,
};

static const GOptionEntry power_on_options[] = {
    {"interval", 0, 0, G_OPTION_ARG_FILENAME, &interval,
     N_("The time from one display to the next; 2 unless given"), N_("SECONDS")},
    G_OPTION_ENTRY_NULL,
};

#define NEEDS_TARGET (MLN_NEEDS_DISPLAYS | MLN_NEEDS_CHOICE)

const MlnCommandSpec mln_wall_commands[] = {
    {"apply-wall", "", N_("Write the wall's tiling and read it back"), 0, 0, MLN_NEEDS_WALL,
     run_apply, apply_options},
    {"untile", "", N_("Switch tiling off, for single screens"), 0, 0, NEEDS_TARGET, run_untile,
     NULL},
    {"identify", "", N_("Blink each display in turn"), 0, 0, NEEDS_TARGET, run_identify,
     identify_options},
    {"copy-trims", N_("REFERENCE"), N_("Copy the color trims of one display to others"), 1, 1,
     NEEDS_TARGET | MLN_NEEDS_SITE, run_copy_trims, NULL},
    {"dim", N_("LEVEL"), N_("Dim displays together, keeping their differences"), 1, 1, NEEDS_TARGET,
     run_dim, NULL},
    {"power-on", "", N_("Switch displays on one after another"), 0, 0, NEEDS_TARGET, run_power_on,
     power_on_options},
    {"stagger", N_("SECONDS"), N_("Store switch-on delays that rise by this step"), 1, 1,
     NEEDS_TARGET, run_stagger, NULL},
    {"lock", "", N_("Lock the remote controls and keypads"), 0, 0, NEEDS_TARGET, run_lock, NULL},
    {"unlock", "", N_("Unlock the remote controls and keypads"), 0, 0, NEEDS_TARGET, run_unlock,
     NULL},
    {0},
};

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "cli/run.h"
#include "jobs/read-write.h"

static MlnExit
run_get(MlnCli *cli, const char *const *typed, GError **error)
{
    g_auto(GStrv) names = mln_settings_read_names(cli->displays, typed, error);

    if (names == NULL)
        return MLN_EXIT_USAGE;
    return mln_cli_run_new(
        cli, mln_read_job_new(cli->displays, (const char *const *)names, MLN_READ_DEFAULT), error);
}

static MlnExit
run_dump(MlnCli *cli, const char *const *arguments, GError **error)
{
    return mln_cli_run_new(cli, mln_read_job_new(cli->displays, NULL, MLN_READ_LENIENT), error);
}

static MlnExit
write_pairs(MlnCli *cli, const char *const *pairs, gboolean actions, GError **error)
{
    g_autoptr(MlnValues) values = mln_values_new();
    g_autoptr(MlnValues) steps = mln_values_new();

    if (!mln_settings_read_pairs(cli->displays, pairs, actions, values, steps, error))
        return MLN_EXIT_USAGE;
    return mln_cli_run_new(cli, mln_step_job_new(cli->displays, values, steps, error), error);
}

static MlnExit
run_on(MlnCli *cli, const char *const *arguments, GError **error)
{
    return write_pairs(cli, (const char *const[]){"power=on", NULL}, FALSE, error);
}

static MlnExit
run_off(MlnCli *cli, const char *const *arguments, GError **error)
{
    return write_pairs(cli, (const char *const[]){"power=off", NULL}, FALSE, error);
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
    {"on", "", N_("Switch displays on"), 0, 0, MLN_NEEDS_DISPLAYS | MLN_NEEDS_CHOICE, run_on, NULL},
    {"off", "", N_("Switch displays to standby"), 0, 0, MLN_NEEDS_DISPLAYS | MLN_NEEDS_CHOICE,
     run_off, NULL},
    {0},
};

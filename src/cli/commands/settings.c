#include "cli/commands.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/output.h"
#include "cli/run.h"
#include "jobs/read-write.h"
#include "protocol/profile/catalog.h"

static MlnExit
run_get(MlnCli *cli, const char *const *names, GError **error)
{
    for (guint i = 0; names[i] != NULL; i++) {
        if (!mln_settings_check_name(cli->displays, names[i], error))
            return MLN_EXIT_USAGE;
    }

    return mln_cli_run_new(cli, mln_read_job_new(cli->displays, names, MLN_READ_DEFAULT), error);
}

static MlnExit
run_dump(MlnCli *cli, const char *const *arguments, GError **error)
{
    return mln_cli_run_new(cli, mln_read_job_new(cli->displays, NULL, MLN_READ_LENIENT), error);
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
check_verb_for(const MlnProfile *profile, const MlnValues *values, gboolean actions, GError **error)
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
    }
    return TRUE;
}

/* A display that is yet to be detected may turn out to have any profile. */
static gboolean
check_verb(const MlnCli *cli, const MlnValues *values, gboolean actions, GError **error)
{
    gboolean any_unknown = FALSE;

    for (guint i = 0; i < cli->displays->len; i++) {
        const MlnProfile *profile = mln_display_get_profile(g_ptr_array_index(cli->displays, i));

        any_unknown |= profile == NULL;
        if (profile != NULL && !check_verb_for(profile, values, actions, error))
            return FALSE;
    }
    for (guint i = 0; any_unknown && i < mln_catalog_get_all()->len; i++) {
        if (!check_verb_for(g_ptr_array_index(mln_catalog_get_all(), i), values, actions, error))
            return FALSE;
    }
    return TRUE;
}

static MlnExit
write_pairs(MlnCli *cli, const char *const *pairs, gboolean actions, GError **error)
{
    g_autoptr(MlnValues) values = parse_pairs(pairs, actions, error);

    if (values == NULL || !check_verb(cli, values, actions, error))
        return MLN_EXIT_USAGE;
    return mln_cli_run_new(cli, mln_write_job_new(cli->displays, values, error), error);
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

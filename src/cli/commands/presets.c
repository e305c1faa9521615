#include "cli/commands.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/output.h"
#include "cli/run.h"
#include "cli/wall-grid.h"
#include "jobs/preset/preset-jobs.h"
#include "jobs/setting-names.h"
#include "site/name.h"
#include "site/timers/timer.h"

static char *layout_name;

static MlnPreset *
require_preset(const MlnCli *cli, const char *typed, GError **error)
{
    g_autofree char *name = mln_site_spell_name(cli->site, MLN_NAME_OF_PRESET, typed, error);

    return name != NULL ? mln_site_require_preset(cli->site, name, error) : NULL;
}

static MlnExit
run_recall(MlnCli *cli, const char *const *arguments, GError **error)
{
    MlnPreset *preset = require_preset(cli, arguments[0], error);
    return mln_cli_run_new(
        cli, preset != NULL ? mln_recall_job_new(cli->site, preset, cli->displays, error) : NULL,
        error);
}

static void
print_preset_json(MlnPreset *preset, const GPtrArray *displays, const GPtrArray *values)
{
    g_autoptr(JsonObject) line = mln_json_line_new(NULL, NULL);
    JsonObject *by_name = json_object_new();

    for (guint i = 0; i < displays->len; i++)
        json_object_set_object_member(
            by_name, mln_display_get_name(displays->pdata[i]),
            mln_values_to_json(mln_display_get_profile(displays->pdata[i]), values->pdata[i]));
    json_object_set_string_member(line, "preset", mln_preset_get_name(preset));
    json_object_set_object_member(line, "displays", by_name);
    mln_print_json(line);
}

static MlnExit
run_list(MlnCli *cli, const char *const *arguments, GError **error)
{
    GListModel *presets = mln_site_get_presets(cli->site);
    g_autoptr(MlnTable) table = mln_table_new();

    mln_table_add_row(table, _("preset"), _("displays"), _("settings"), NULL);
    for (guint i = 0; i < g_list_model_get_n_items(presets); i++) {
        g_autoptr(MlnPreset) preset = g_list_model_get_item(presets, i);
        g_autoptr(GPtrArray) values = NULL;
        g_autoptr(GPtrArray) displays = mln_site_resolve_preset(cli->site, preset, &values);
        g_auto(GStrv) names = mln_preset_dup_names(preset);
        g_autofree char *joined = g_strjoinv(", ", names);
        g_autofree char *layouts = mln_preset_describe_layouts(preset);
        g_autofree char *settings = names[0] != NULL ? g_strjoin(", ", joined, layouts, NULL)
                                                     : g_strdup(layouts != NULL ? layouts : "");
        g_autofree char *count = g_strdup_printf("%u", displays->len);

        if (cli->json)
            print_preset_json(preset, displays, values);
        mln_table_add_row(table, mln_preset_get_name(preset), count, settings, NULL);
    }
    if (!cli->json)
        mln_table_print(table, TRUE);
    return MLN_EXIT_DONE;
}

static MlnScope
get_scope(const MlnCli *cli, const MlnPreset *earlier)
{
    if (cli->group != NULL)
        return MLN_SCOPE_GROUP;
    if (cli->wall != NULL)
        return MLN_SCOPE_WALL;
    return cli->all || (cli->names == NULL && earlier == NULL) ? MLN_SCOPE_ALL : MLN_SCOPE_DISPLAY;
}

static gboolean
store_layout(MlnCli *cli, const char *name, GError **error)
{
    MlnWall *wall = mln_site_require_wall(cli->site, cli->wall_name, error);
    const MlnWallLayout *layout =
        wall != NULL ? mln_wall_require_layout(wall, layout_name, error) : NULL;
    MlnPreset *preset = mln_site_find_preset(cli->site, name);

    if (layout != NULL && preset == NULL)
        preset = mln_site_add_preset(cli->site, name, error);
    if (layout == NULL || preset == NULL)
        return FALSE;
    mln_preset_give_layout(preset, cli->site, wall, layout);
    return TRUE;
}

/* Reading takes a while, so the file is read afresh: the window may have saved it since. `job` is
 * NULL where there is just a layout to keep. */
static gboolean
store(MlnCli *cli, MlnJob *job, const char *name, MlnScope scope, GError **error)
{
    return mln_store_lock(cli->store, error) &&
           (job == NULL || mln_capture_job_store(job, cli->site, name, scope,
                                                 cli->group != NULL ? cli->group : cli->wall_name,
                                                 error) != NULL) &&
           (layout_name == NULL || store_layout(cli, name, error)) &&
           mln_store_save(cli->store, error);
}

static MlnExit
run_save(MlnCli *cli, const char *const *arguments, GError **error)
{
    const char *name = arguments[0];
    const MlnWallLayout *layout = NULL;

    if (!mln_cli_find_layout(cli, layout_name, &layout, error))
        return MLN_EXIT_USAGE;
    if (layout != NULL && arguments[1] == NULL)
        return cli->dry_run || store(cli, NULL, name, MLN_SCOPE_WALL, error) ? MLN_EXIT_DONE
                                                                             : MLN_EXIT_USAGE;

    g_auto(GStrv) settings = mln_settings_read_names(cli->displays, arguments + 1, error);

    if (settings == NULL)
        return MLN_EXIT_USAGE;

    MlnPreset *earlier = mln_site_find_preset(cli->site, name);
    const MlnScope scope = get_scope(cli, earlier);
    g_autoptr(GPtrArray) values = NULL;
    g_autoptr(GPtrArray) displays = earlier != NULL && !mln_cli_has_choice(cli)
                                        ? mln_site_resolve_preset(cli->site, earlier, &values)
                                        : g_ptr_array_ref(cli->displays);
    g_autoptr(MlnJob) job =
        mln_name_check(name, error)
            ? mln_capture_job_new(cli->site, earlier, displays,
                                  settings[0] != NULL ? (const char *const *)settings : NULL, error)
            : NULL;

    if (job == NULL)
        return MLN_EXIT_USAGE;
    mln_cli_note_namesake(cli, MLN_NAME_OF_PRESET, name);
    mln_cli_run_job(job);
    if (mln_job_get_n_failed(job) == mln_job_get_n_items(job))
        mln_print_note(_("No display told its settings, so the preset “%s” was not saved."), name);
    else if (!cli->dry_run && !store(cli, job, name, scope, error))
        return MLN_EXIT_USAGE;
    mln_cli_print_job(cli, job);
    return mln_cli_get_exit(job);
}

static MlnExit
run_rename(MlnCli *cli, const char *const *arguments, GError **error)
{
    MlnPreset *preset = require_preset(cli, arguments[0], error);

    return preset != NULL && mln_site_rename_preset(cli->site, preset, arguments[1], error)
               ? MLN_EXIT_DONE
               : MLN_EXIT_USAGE;
}

static MlnExit
run_remove(MlnCli *cli, const char *const *arguments, GError **error)
{
    MlnPreset *preset = require_preset(cli, arguments[0], error);

    if (preset == NULL)
        return MLN_EXIT_USAGE;
    if (mln_cli_has_choice(cli)) {
        mln_set_invalid_error(
            error, _("A preset is removed as a whole. Leave out the choice of displays."));
        return MLN_EXIT_USAGE;
    }
    if (!g_str_equal(arguments[0], mln_preset_get_name(preset)))
        mln_print_note(_("The name was taken to mean “%s”."), mln_preset_get_name(preset));
    if (mln_site_count_timers(cli->site, preset) > 0)
        mln_print_note(_("The preset’s timers are removed with it."));
    mln_site_removal_free(mln_site_remove_preset(cli->site, preset));
    return MLN_EXIT_DONE;
}

static const GOptionEntry save_options[] = {
    {"layout", 0, 0, G_OPTION_ARG_FILENAME, &layout_name,
     N_("A layout of the --wall, for the preset to recall"), N_("NAME")},
    G_OPTION_ENTRY_NULL,
};

#define NEEDS_DISPLAYS (MLN_NEEDS_SITE | MLN_NEEDS_DISPLAYS)
#define NEEDS_TO_EDIT (MLN_NEEDS_SITE | MLN_NEEDS_TO_EDIT)

const MlnCommandSpec mln_preset_commands[] = {
    {"preset", N_("NAME"), N_("Recall a preset"), 1, 1, NEEDS_DISPLAYS, run_recall, NULL},
    {"presets", "", N_("List the site's presets"), 0, 0, MLN_NEEDS_SITE, run_list, NULL},
    {"save-preset", N_("NAME [SETTING...]"), N_("Keep what the displays hold as a preset"), 1,
     MLN_ANY_NUMBER, NEEDS_DISPLAYS, run_save, save_options},
    {"rename-preset", N_("NAME NEW-NAME"), N_("Rename a preset"), 2, 2, NEEDS_TO_EDIT, run_rename,
     NULL},
    {"remove-preset", N_("NAME"), N_("Remove a preset"), 1, 1, NEEDS_TO_EDIT, run_remove, NULL},
    {0},
};

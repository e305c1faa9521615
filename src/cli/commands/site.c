/* The commands that show and edit a site's list of displays. They contact none. */

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/output.h"
#include "site/csv/export.h"
#include "site/csv/import.h"

static JsonObject *
new_line(const char *address, const MlnDisplayConfig *config)
{
    JsonObject *line = mln_json_line_new(config->name, NULL);
    JsonObject *values = json_object_new();
    JsonArray *groups = json_array_new();

    json_object_set_string_member(values, "address", address);
    json_object_set_int_member(values, "id", config->id);
    json_object_set_string_member(values, "profile",
                                  config->profile != NULL ? config->profile : MLN_PROFILE_AUTO);
    for (guint i = 0; config->groups != NULL && config->groups[i] != NULL; i++)
        json_array_add_string_element(groups, config->groups[i]);
    json_object_set_array_member(values, "groups", groups);
    if (config->mac != NULL)
        json_object_set_string_member(values, "mac", config->mac);
    if (config->notes != NULL)
        json_object_set_string_member(values, "notes", config->notes);
    json_object_set_object_member(line, "values", values);
    return line;
}

/* `change` says what an import does with the display, or is NULL. */
static void
show_display(const MlnCli *cli, MlnTable *table, const char *address,
             const MlnDisplayConfig *config, const char *change)
{
    if (cli->json) {
        g_autoptr(JsonObject) line = new_line(address, config);

        if (change != NULL)
            json_object_set_string_member(line, "change", change);
        mln_print_json(line);
        return;
    }

    g_autofree char *id = g_strdup_printf("%u", config->id);
    g_autofree char *groups =
        config->groups != NULL ? g_strjoinv(", ", (GStrv)config->groups) : g_strdup("");

    mln_table_add_row(table, config->name, address, id,
                      config->profile != NULL ? config->profile : MLN_PROFILE_AUTO, groups,
                      change != NULL ? _(change) : NULL, NULL);
}

static MlnTable *
new_table(const MlnCli *cli)
{
    MlnTable *table = mln_table_new();

    if (!cli->json)
        mln_table_add_row(table, C_("column heading", "display"), _("address"), _("ID"),
                          _("profile"), _("groups"), NULL);
    return table;
}

static void
show_displays(const MlnCli *cli, const GPtrArray *displays)
{
    g_autoptr(MlnTable) table = new_table(cli);

    for (guint i = 0; i < displays->len; i++) {
        MlnDisplay *display = g_ptr_array_index(displays, i);

        show_display(cli, table, mln_connection_get_address(mln_display_get_connection(display)),
                     mln_display_get_config(display), NULL);
    }
    mln_table_print(table, TRUE);
}

static MlnExit
run_list(MlnCli *cli, const char *const *arguments, GError **error)
{
    show_displays(cli, cli->displays);
    return MLN_EXIT_DONE;
}

/* Before anything is printed, so that a failed save is not taken for success. */
static gboolean
save(const MlnCli *cli, GError **error)
{
    return cli->dry_run || mln_store_save(cli->store, error);
}

static MlnExit
run_add(MlnCli *cli, const char *const *arguments, GError **error)
{
    const MlnDisplayConfig config = mln_cli_get_config(cli, arguments[0]);

    if (cli->address == NULL) {
        mln_set_invalid_error(error, _("Say where the display is: --connect ADDRESS."));
        return MLN_EXIT_USAGE;
    }

    MlnDisplay *display = mln_site_add_display(cli->site, cli->address, &cli->link, &config, error);

    if (display == NULL || !save(cli, error))
        return MLN_EXIT_USAGE;

    g_autoptr(GPtrArray) added = g_ptr_array_new();

    g_ptr_array_add(added, display);
    show_displays(cli, added);
    return MLN_EXIT_DONE;
}

static MlnExit
run_remove(MlnCli *cli, const char *const *names, GError **error)
{
    g_autoptr(GPtrArray) displays = mln_site_select_names(cli->site, names, error);

    if (displays == NULL)
        return MLN_EXIT_USAGE;
    mln_site_removal_free(mln_site_remove_displays(cli->site, displays));
    if (!save(cli, error))
        return MLN_EXIT_USAGE;
    for (guint i = 0; cli->json && i < displays->len; i++) {
        g_autoptr(JsonObject) line =
            mln_json_line_new(mln_display_get_name(g_ptr_array_index(displays, i)), NULL);

        mln_print_json(line);
    }
    return MLN_EXIT_DONE;
}

static MlnExit
run_import(MlnCli *cli, const char *const *arguments, GError **error)
{
    static const char *const changes[] = {
        [MLN_IMPORT_NEW] = N_("new"),
        [MLN_IMPORT_UNCHANGED] = N_("unchanged"),
        [MLN_IMPORT_UPDATED] = N_("updated"),
    };
    g_autoptr(MlnImport) import = mln_import_plan_file(cli->site, arguments[0], error);

    if (import == NULL || !mln_import_check(import, error) || !mln_import_apply(import, error) ||
        !save(cli, error))
        return MLN_EXIT_USAGE;

    g_autoptr(MlnTable) table = new_table(cli);

    for (guint i = 0; i < mln_import_get_n_rows(import); i++) {
        const MlnImportRow *row = mln_import_get_row(import, i);

        show_display(cli, table, row->address, &row->config, changes[row->action]);
    }
    mln_table_print(table, TRUE);
    return MLN_EXIT_DONE;
}

static MlnExit
run_export(MlnCli *cli, const char *const *arguments, GError **error)
{
    return cli->dry_run || mln_export_csv_file(cli->site, arguments[0], error) ? MLN_EXIT_DONE
                                                                               : MLN_EXIT_USAGE;
}

#define NEEDS_TO_FILL (MLN_NEEDS_SITE | MLN_NEEDS_TO_EDIT | MLN_NEEDS_TO_CREATE)

const MlnCommandSpec mln_site_commands[] = {
    {"list", "", N_("List the site's displays"), 0, 0, MLN_NEEDS_DISPLAYS, run_list, NULL},
    {"add", N_("NAME"), N_("Add the display at --connect to the site"), 1, 1, NEEDS_TO_FILL,
     run_add, NULL},
    {"remove", N_("NAME..."), N_("Remove displays from the site"), 1, MLN_ANY_NUMBER,
     MLN_NEEDS_SITE | MLN_NEEDS_TO_EDIT, run_remove, NULL},
    {"import", N_("FILE.csv"), N_("Add the displays of a spreadsheet to the site"), 1, 1,
     NEEDS_TO_FILL, run_import, NULL},
    {"export", N_("FILE.csv"), N_("Save the site's displays as a spreadsheet"), 1, 1,
     MLN_NEEDS_SITE, run_export, NULL},
    {0},
};

/* The commands that show and edit a site's list of displays. They contact none. */

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/display-table.h"

static void
show_displays(const MlnCli *cli, const GPtrArray *displays)
{
    g_autoptr(MlnTable) table = mln_cli_new_display_table(cli);

    for (guint i = 0; i < displays->len; i++) {
        MlnDisplay *display = g_ptr_array_index(displays, i);

        mln_cli_list_display(cli, table,
                             mln_connection_get_address(mln_display_get_connection(display)),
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

    mln_cli_note_namesake(cli, MLN_NAME_OF_DISPLAY, config.name);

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
    g_autoptr(GPtrArray) displays = mln_site_select_typed(cli->site, names, error);

    if (displays == NULL)
        return MLN_EXIT_USAGE;
    mln_site_removal_free(mln_site_remove_displays(cli->site, displays));
    if (!save(cli, error))
        return MLN_EXIT_USAGE;
    for (guint i = 0; i < displays->len; i++) {
        const char *name = mln_display_get_name(displays->pdata[i]);
        g_autoptr(JsonObject) line = mln_json_line_new(name, NULL);

        if (cli->json)
            mln_print_json(line);
        if (!g_strv_contains(names, name))
            mln_print_note(_("The name was taken to mean “%s”."), name);
    }
    return MLN_EXIT_DONE;
}

static MlnExit
run_rename(MlnCli *cli, const char *const *arguments, GError **error)
{
    g_autoptr(GPtrArray) displays =
        mln_site_select_typed(cli->site, (const char *const[]){arguments[0], NULL}, error);

    if (displays == NULL)
        return MLN_EXIT_USAGE;

    MlnDisplayConfig config = *mln_display_get_config(displays->pdata[0]);

    config.name = arguments[1];
    if (!mln_site_edit_display(cli->site, displays->pdata[0], NULL, NULL, &config, error) ||
        !save(cli, error))
        return MLN_EXIT_USAGE;
    show_displays(cli, displays);
    return MLN_EXIT_DONE;
}

#define NEEDS_TO_FILL (MLN_NEEDS_SITE | MLN_NEEDS_TO_EDIT | MLN_NEEDS_TO_CREATE)

const MlnCommandSpec mln_site_commands[] = {
    {"list", "", N_("List the site's displays"), 0, 0, MLN_NEEDS_DISPLAYS, run_list, NULL},
    {"add", N_("NAME"), N_("Add the display at --connect to the site"), 1, 1, NEEDS_TO_FILL,
     run_add, NULL},
    {"rename", N_("NAME NEW-NAME"), N_("Rename a display"), 2, 2,
     MLN_NEEDS_SITE | MLN_NEEDS_TO_EDIT, run_rename, NULL},
    {"remove", N_("NAME..."), N_("Remove displays from the site"), 1, MLN_ANY_NUMBER,
     MLN_NEEDS_SITE | MLN_NEEDS_TO_EDIT, run_remove, NULL},
    {0},
};

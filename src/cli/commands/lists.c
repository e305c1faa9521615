/* The commands that import and export display lists. They contact no display. */

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "cli/display-table.h"
#include "site/lists/export.h"
#include "site/lists/import.h"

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
        (!cli->dry_run && !mln_store_save(cli->store, error)))
        return MLN_EXIT_USAGE;

    g_autoptr(MlnTable) table = mln_cli_new_display_table(cli);

    for (guint i = 0; i < mln_import_get_n_rows(import); i++) {
        const MlnImportRow *row = mln_import_get_row(import, i);

        mln_cli_list_display(cli, table, row->address, &row->config, changes[row->action]);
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

const MlnCommandSpec mln_list_commands[] = {
    {"import", N_("FILE.csv"), N_("Add the displays of a spreadsheet to the site"), 1, 1,
     MLN_NEEDS_SITE | MLN_NEEDS_TO_EDIT | MLN_NEEDS_TO_CREATE, run_import, NULL},
    {"export", N_("FILE.csv"), N_("Save the site's displays as a spreadsheet"), 1, 1,
     MLN_NEEDS_SITE, run_export, NULL},
    {0},
};

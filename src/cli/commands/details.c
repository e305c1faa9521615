/* The command that shows and sets a site's name, client, project and installer. */

#include "cli/commands.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "cli/output.h"
#include "site/details.h"

#define NAME_KEY "name"

static gboolean
apply(MlnSite *site, const char *assignment, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(assignment, "=", 2);

    if (!g_utf8_validate(assignment, -1, NULL))
        return mln_set_invalid_error(error, _("The text is not UTF-8."));
    if (g_strv_length(parts) == 2) {
        g_autofree char *text = mln_text_trim(parts[1]);

        if (g_ascii_strcasecmp(parts[0], NAME_KEY) == 0)
            return mln_site_set_name(site, text, error);
        for (MlnSiteDetail detail = 0; detail < MLN_N_DETAILS; detail++) {
            if (g_ascii_strcasecmp(parts[0], mln_site_detail_get_name(detail)) == 0) {
                mln_site_set_detail(site, detail, text);
                return TRUE;
            }
        }
    }
    return mln_set_invalid_error(
        error,
        _("“%s” is not understood. Give name=TEXT, client=TEXT, project=TEXT or "
          "installer=TEXT, in quotes if the text has spaces."),
        assignment);
}

static void
show(const MlnCli *cli)
{
    g_autoptr(MlnTable) table = mln_table_new();
    g_autoptr(JsonObject) line = mln_json_line_new(NULL, NULL);
    JsonObject *values = json_object_new();

    json_object_set_object_member(line, "values", values);
    json_object_set_string_member(values, NAME_KEY, mln_site_get_name(cli->site));
    mln_table_add_row(table, NAME_KEY, mln_site_get_name(cli->site), NULL);
    for (MlnSiteDetail detail = 0; detail < MLN_N_DETAILS; detail++) {
        const char *text = mln_site_get_detail(cli->site, detail);

        json_object_set_string_member(values, mln_site_detail_get_name(detail), text);
        mln_table_add_row(table, mln_site_detail_get_name(detail), text, NULL);
    }
    if (cli->json)
        mln_print_json(line);
    else
        mln_table_print(table, FALSE);
}

static MlnExit
run_details(MlnCli *cli, const char *const *arguments, GError **error)
{
    for (guint i = 0; arguments[i] != NULL; i++) {
        if (!apply(cli->site, arguments[i], error))
            return MLN_EXIT_USAGE;
    }
    if (!cli->dry_run && !mln_store_save(cli->store, error))
        return MLN_EXIT_USAGE;
    show(cli);
    return MLN_EXIT_DONE;
}

const MlnCommandSpec mln_details_commands[] = {
    {"details", N_("[KEY=TEXT...]"), N_("Show or set the name, client, project and installer"), 0,
     MLN_ANY_NUMBER, MLN_NEEDS_SITE | MLN_NEEDS_TO_EDIT, run_details, NULL},
    {0},
};

#include "cli/display-table.h"

#include <glib/gi18n.h>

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

void
mln_cli_list_display(const MlnCli *cli, MlnTable *table, const char *address,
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

MlnTable *
mln_cli_new_display_table(const MlnCli *cli)
{
    MlnTable *table = mln_table_new();

    if (!cli->json)
        mln_table_add_row(table, C_("column heading", "display"), _("address"), _("ID"),
                          _("profile"), _("groups"), NULL);
    return table;
}

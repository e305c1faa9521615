/* The commands that make, list, rename and remove a wall's layouts. They contact no display. */

#include "cli/commands.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/output.h"
#include "cli/wall-grid.h"
#include "site/wall-plan.h"

#define ZONE_PATTERN "^(\\d+)(?:x|X|×)(\\d+)@(\\d+),(\\d+)(?:=(.+))?$"

/* The parts of that pattern, as g_regex_split() gives them. */
enum {
    PART_COLUMNS = 1,
    PART_ROWS,
    PART_COLUMN,
    PART_ROW,
    PART_SOURCE,
};

static gboolean
add_zone(MlnWall *wall, MlnWallLayout *layout, const char *text, GError **error)
{
    g_auto(GStrv) parts = g_regex_split_simple(ZONE_PATTERN, text, G_REGEX_RAW, 0);
    MlnZone zone = {0};

    if (g_strv_length(parts) <= PART_SOURCE || !g_utf8_validate(text, -1, NULL))
        return mln_set_invalid_error(
            error,
            _("“%s” is no zone. Give its columns and rows, its top left tile and, if you like, "
              "its source: 2x2@2,1=hdmi2."),
            text);
    zone.source = parts[PART_SOURCE][0] != '\0' ? parts[PART_SOURCE] : NULL;
    if (!mln_cli_parse_number("COLUMNS", parts[PART_COLUMNS], 1, MLN_WALL_SIDE_MAX, &zone.columns,
                              error) ||
        !mln_cli_parse_number("ROWS", parts[PART_ROWS], 1, MLN_WALL_SIDE_MAX, &zone.rows, error) ||
        !mln_cli_parse_number("COLUMN", parts[PART_COLUMN], 1, MLN_WALL_SIDE_MAX, &zone.column,
                              error) ||
        !mln_cli_parse_number("ROW", parts[PART_ROW], 1, MLN_WALL_SIDE_MAX, &zone.row, error) ||
        !mln_wall_check_zone_source(wall, &zone, error))
        return FALSE;
    mln_wall_layout_set_zone(layout, G_MAXUINT, &zone);
    return TRUE;
}

static MlnExit
run_make(MlnCli *cli, const char *const *arguments, GError **error)
{
    const MlnWallLayout *old = mln_wall_find_layout(cli->wall, arguments[0]);
    g_autoptr(MlnWallLayout) layout =
        mln_wall_layout_new(arguments[0], old != NULL ? old->unknown_keys : NULL);

    if (old != NULL && !cli->yes && !cli->dry_run) {
        mln_set_invalid_error(
            error, _("The layout “%s” exists already. Add --yes to replace its zones."), old->name);
        return MLN_EXIT_USAGE;
    }
    if (old != NULL)
        layout->id = old->id;
    for (const char *const *zone = arguments + 1; *zone != NULL; zone++) {
        if (!add_zone(cli->wall, layout, *zone, error))
            return MLN_EXIT_USAGE;
    }
    if (!mln_wall_layout_check_zones(layout, mln_wall_get_columns(cli->wall),
                                     mln_wall_get_rows(cli->wall), error) ||
        !mln_wall_put_layout(cli->wall, G_MAXUINT, layout, error) ||
        (!cli->dry_run && !mln_store_save(cli->store, error)))
        return MLN_EXIT_USAGE;
    mln_cli_show_wall(cli, cli->wall, layout);
    return MLN_EXIT_DONE;
}

static void
print_layout_json(MlnWall *wall, const MlnWallLayout *layout)
{
    g_autoptr(GError) obstacles = NULL;

    mln_wall_check(wall, layout, &obstacles);

    g_autoptr(JsonObject) line = mln_json_line_new(NULL, obstacles);
    JsonArray *zones = json_array_new();

    for (guint i = 0; i < layout->zones->len; i++) {
        const MlnZone *zone = mln_wall_layout_get_zone(layout, i);
        JsonObject *object = json_object_new();

        json_object_set_int_member(object, "column", zone->column);
        json_object_set_int_member(object, "row", zone->row);
        json_object_set_int_member(object, "columns", zone->columns);
        json_object_set_int_member(object, "rows", zone->rows);
        if (zone->source != NULL)
            json_object_set_string_member(object, "source", zone->source);
        json_array_add_object_element(zones, object);
    }
    json_object_set_string_member(line, "wall", mln_wall_get_name(wall));
    json_object_set_string_member(line, "layout", layout->name);
    json_object_set_array_member(line, "zones", zones);
    mln_print_json(line);
}

/* The site's own warnings tell of zones that overlap or reach off the wall. */
static void
note_obstacles(MlnWall *wall, const MlnWallLayout *layout)
{
    g_autoptr(GError) obstacles = NULL;

    if (mln_wall_layout_check_zones(layout, mln_wall_get_columns(wall), mln_wall_get_rows(wall),
                                    NULL) &&
        !mln_wall_check(wall, layout, &obstacles))
        mln_print_note("%s", obstacles->message);
}

static MlnExit
run_list(MlnCli *cli, const char *const *arguments, GError **error)
{
    if (mln_wall_get_n_layouts(cli->wall) == 0)
        mln_print_note(_("The wall “%s” has no layouts. make-layout adds one."), cli->wall_name);
    if (!cli->json)
        mln_cli_print_layouts(cli->wall);
    for (guint i = 0; i < mln_wall_get_n_layouts(cli->wall); i++) {
        if (cli->json)
            print_layout_json(cli->wall, mln_wall_get_layout(cli->wall, i));
        else
            note_obstacles(cli->wall, mln_wall_get_layout(cli->wall, i));
    }
    return MLN_EXIT_DONE;
}

static MlnExit
run_rename(MlnCli *cli, const char *const *arguments, GError **error)
{
    const MlnWallLayout *layout = mln_wall_require_layout(cli->wall, arguments[0], error);

    return layout != NULL &&
                   mln_site_rename_layout(cli->site, cli->wall, layout, arguments[1], error)
               ? MLN_EXIT_DONE
               : MLN_EXIT_USAGE;
}

static void
note_presets(const MlnCli *cli, const MlnWallLayout *leaving)
{
    GListModel *presets = mln_site_get_presets(cli->site);

    for (guint i = 0; i < g_list_model_get_n_items(presets); i++) {
        g_autoptr(MlnPreset) preset = g_list_model_get_item(presets, i);
        const MlnPresetEntry *entry =
            mln_preset_find(preset, MLN_SCOPE_WALL, mln_wall_get_name(cli->wall), NULL);

        if (entry != NULL && entry->layout != NULL &&
            mln_wall_require_layout(cli->wall, entry->layout, NULL) == leaving)
            mln_print_note(_("The preset “%s” is left without this layout."),
                           mln_preset_get_name(preset));
    }
}

static MlnExit
run_remove(MlnCli *cli, const char *const *arguments, GError **error)
{
    const MlnWallLayout *layout = mln_wall_require_layout(cli->wall, arguments[0], error);

    if (layout == NULL)
        return MLN_EXIT_USAGE;
    if (!g_str_equal(arguments[0], layout->name))
        mln_print_note(_("The name was taken to mean “%s”."), layout->name);
    note_presets(cli, layout);
    mln_site_removal_free(mln_site_remove_layout(cli->site, cli->wall, layout));
    return MLN_EXIT_DONE;
}

#define NEEDS_TO_EDIT (MLN_NEEDS_WALL | MLN_NEEDS_TO_EDIT)

const MlnCommandSpec mln_zone_commands[] = {
    {"make-layout", N_("NAME [ZONE...]"), N_("Split the wall into zones such as 2x2@2,1=hdmi2"), 1,
     MLN_ANY_NUMBER, NEEDS_TO_EDIT, run_make, NULL},
    {"layouts", "", N_("List the wall's layouts and their zones"), 0, 0, MLN_NEEDS_WALL, run_list,
     NULL},
    {"rename-layout", N_("NAME NEW-NAME"), N_("Rename a layout"), 2, 2, NEEDS_TO_EDIT, run_rename,
     NULL},
    {"remove-layout", N_("NAME"), N_("Remove a layout, also from presets"), 1, 1, NEEDS_TO_EDIT,
     run_remove, NULL},
    {0},
};

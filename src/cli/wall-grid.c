#include "cli/wall-grid.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "cli/output.h"
#include "site/wall-plan.h"

static void
print_lines(MlnWall *wall, const MlnWallLayout *layout)
{
    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        MlnDisplay *display = mln_wall_get_tile(wall, i);

        if (display == NULL)
            continue;

        g_autoptr(MlnValues) plan = mln_wall_plan_tile(wall, layout, i);
        g_autoptr(JsonObject) line = mln_json_line_new(mln_display_get_name(display), NULL);

        mln_values_set_int(plan, "id", (int)mln_display_get_id(display));
        json_object_set_object_member(line, "values", mln_values_to_json(NULL, plan));
        mln_print_json(line);
    }
}

static char *
dup_cell(MlnWall *wall, const MlnWallLayout *layout, guint index)
{
    MlnDisplay *display = mln_wall_get_tile(wall, index);
    const guint position = mln_wall_place_tile(wall, layout, index).position;
    g_autofree char *who = display != NULL
                               ? g_strdup_printf(_("%s (ID %u)"), mln_display_get_name(display),
                                                 mln_display_get_id(display))
                               : g_strdup("-");
    guint zone = 0;

    if (layout == NULL)
        return g_strdup_printf("%u: %s", position, who);
    if (position == 0)
        return g_strdup_printf(_("single: %s"), who);
    mln_wall_find_zone(wall, layout, index, &zone);
    return g_strdup_printf(_("zone %u, %u: %s"), zone + 1, position, who);
}

static void
print_zones(MlnWall *wall, const MlnWallLayout *layout)
{
    mln_print_line(_("Layout “%s”"), layout->name);
    for (guint i = 0; i < layout->zones->len; i++) {
        g_autofree char *zone = mln_wall_describe_zone(wall, layout, i);
        g_auto(GStrv) sums =
            mln_wall_describe_size_bytes(wall, mln_wall_layout_get_zone(layout, i));

        mln_print_line("  %s", zone);
        for (guint k = 0; sums[k] != NULL; k++)
            mln_print_line("    %s", sums[k]);
    }
    if (layout->zones->len == 0)
        mln_print_line("  %s", _("Every tile is a single screen."));
}

void
mln_cli_print_layouts(MlnWall *wall)
{
    for (guint i = 0; i < mln_wall_get_n_layouts(wall); i++)
        print_zones(wall, mln_wall_get_layout(wall, i));
}

void
mln_cli_print_grid(MlnWall *wall, const MlnWallLayout *layout)
{
    g_autoptr(MlnTable) table = mln_table_new();
    g_auto(GStrv) sums = mln_wall_describe_size_bytes(wall, NULL);
    const char *rotation = mln_rotation_describe(mln_wall_get_rotation(wall));

    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        g_autofree char *cell = dup_cell(wall, layout, i);

        if (i % mln_wall_get_columns(wall) == 0)
            mln_table_add_row(table, cell, NULL);
        else
            mln_table_add_cell(table, cell);
    }
    mln_table_print(table, FALSE);
    if (rotation != NULL)
        mln_print_line("%s", rotation);
    mln_print_line("%s", mln_wall_get_frame_compensation(wall) ? _("Frame compensation is on.")
                                                               : _("Frame compensation is off."));
    for (guint i = 0; layout == NULL && sums[i] != NULL; i++)
        mln_print_line("%s", sums[i]);
    if (layout != NULL)
        print_zones(wall, layout);
}

void
mln_cli_show_wall(const MlnCli *self, MlnWall *wall, const MlnWallLayout *layout)
{
    g_autoptr(GError) obstacles = NULL;

    if (self->json)
        print_lines(wall, layout);
    else
        mln_cli_print_grid(wall, layout);
    if (!self->json && layout == NULL)
        mln_cli_print_layouts(wall);
    if (!mln_wall_check(wall, layout, &obstacles))
        mln_print_note("%s", obstacles->message);
}

gboolean
mln_cli_find_layout(const MlnCli *self, const char *typed, const MlnWallLayout **layout,
                    GError **error)
{
    *layout = NULL;
    if (typed == NULL)
        return TRUE;
    if (self->wall == NULL)
        return mln_set_invalid_error(error, _("Name the wall: --wall NAME."));
    *layout = mln_wall_require_layout(self->wall, typed, error);
    return *layout != NULL;
}

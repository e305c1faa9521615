/* Each wall as it is seen from the front, with the way of its cable. */

#include "jobs/report/report-page.h"

#include <glib/gi18n.h>

#include "site/wall-cabling.h"
#include "site/wall-held.h"
#include "site/wall-plan.h"

/* With more columns than this, a tile has room for its numbers only. */
#define ROOMY_COLUMNS_MAX 6

/* What is wrong with the tile, in a few words; else NULL. `position` is the one that it should
 * hold now, or 0 for a single screen. */
static char *
dup_remark(const MlnReportPage *page, MlnJobItem *item, guint position)
{
    const MlnValues *values = mln_job_item_get_result(item)->values;
    const int held = mln_values_get_int(values, "tile-position", (int)position);

    if (mln_report_item_has_failed(item))
        return g_strdup(mln_report_get_state(item) == MLN_STATE_UNKNOWN ? _("Not read")
                                                                        : _("Did not answer"));
    if (position != 0 && g_strcmp0(mln_values_get(values, "tiling"), "off") == 0)
        return g_strdup(_("Tiling is off"));
    if (position != 0 && held != (int)position)
        return g_strdup_printf(_("Is set to position %d"), held);
    for (MlnFinding finding = 0; finding < MLN_N_FINDINGS; finding++) {
        if (mln_page_has_finding(page, item, finding))
            return g_strdup(mln_finding_get_label(finding));
    }
    return NULL;
}

static void
add_tile(MlnReportPage *page, MlnWall *wall, const MlnWallLayout *shown, guint index)
{
    MlnDisplay *display = mln_wall_get_tile(wall, index);
    MlnJobItem *item = g_hash_table_lookup(page->items, display);
    g_autofree char *number =
        g_strdup_printf("%u", mln_wall_place_tile(wall, NULL, index).position);

    if (display == NULL) {
        mln_page_add(page, "<td class=\"empty\"><b>$</b><span>$</span></td>", number, _("Empty"));
        return;
    }

    g_autofree char *id = g_strdup_printf(_("ID %u"), mln_display_get_id(display));
    g_autofree char *remark =
        item != NULL ? dup_remark(page, item, mln_wall_place_tile(wall, shown, index).position)
                     : NULL;

    mln_page_add(page, "<td class=\"$\"><b>$</b><span class=\"name\">$</span><span>$</span>",
                 remark != NULL ? "failed" : "", number, mln_display_get_name(display), id);
    if (remark != NULL)
        mln_page_add(page, "<em>$</em>", remark);
    mln_page_add(page, "</td>");
}

static const char *
describe_start(MlnCorner start)
{
    static const char *const sentences[] = {
        [MLN_CORNER_TOP_LEFT] = N_("The cable starts at the top left."),
        [MLN_CORNER_TOP_RIGHT] = N_("The cable starts at the top right."),
        [MLN_CORNER_BOTTOM_LEFT] = N_("The cable starts at the bottom left."),
        [MLN_CORNER_BOTTOM_RIGHT] = N_("The cable starts at the bottom right."),
    };

    return _(sentences[start]);
}

static const char *
describe_way(const MlnCabling *cabling)
{
    if (cabling->by_columns)
        return cabling->snake ? _("It snakes up and down the columns.")
                              : _("It runs along each column in the same direction.");
    return cabling->snake ? _("It snakes back and forth along the rows.")
                          : _("It runs along each row in the same direction.");
}

static void
add_cabling(MlnReportPage *page, MlnWall *wall)
{
    const MlnCabling *cabling = mln_wall_get_cabling(wall);
    g_autoptr(GString) order = g_string_new(NULL);

    if (cabling == NULL)
        return;
    for (guint step = 0; step < mln_wall_get_n_tiles(wall); step++) {
        const guint index = mln_cabling_get_tile(cabling, mln_wall_get_columns(wall),
                                                 mln_wall_get_rows(wall), step);

        if (mln_wall_get_tile(wall, index) != NULL)
            g_string_append_printf(order, "%s%u", order->len > 0 ? " → " : "",
                                   mln_wall_place_tile(wall, NULL, index).position);
    }
    mln_page_add(page, "<dt>$</dt><dd>$ $<br>$ <span>$</span></dd>\n", _("Cabling"),
                 describe_start(cabling->start), describe_way(cabling), _("By position:"),
                 order->str);
}

/* Takes the text, and adds it to the list unless that has it. */
static void
add_once(GPtrArray *list, char *text)
{
    if (g_ptr_array_find_with_equal_func(list, text, g_str_equal, NULL))
        g_free(text);
    else
        g_ptr_array_add(list, text);
}

static void
add_fact(MlnReportPage *page, const char *label, const GPtrArray *list)
{
    if (list->len == 0)
        return;
    mln_page_add(page, "<dt>$</dt><dd>", label);
    for (guint i = 0; i < list->len; i++)
        mln_page_add(page, i > 0 ? "; $" : "$", list->pdata[i]);
    mln_page_add(page, "</dd>\n");
}

static void
add_control(MlnReportPage *page, const GPtrArray *items)
{
    g_autoptr(GPtrArray) ports = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) strides = g_ptr_array_new_with_free_func(g_free);

    for (guint i = 0; i < items->len; i++) {
        MlnDisplay *display = mln_job_item_get_display(items->pdata[i]);
        const MlnProfile *profile = mln_display_get_profile(display);

        add_once(ports, mln_report_describe_connection(display));
        if (profile != NULL && profile->stride.stride != 0)
            add_once(strides, g_strdup_printf("%u", profile->stride.stride));
    }
    add_fact(page, _("Connection"), ports);
    add_fact(page, _("Tiling stride"), strides);
}

static void
add_layout(MlnReportPage *page, MlnWall *wall, const MlnWallLayout *layout)
{
    g_autofree char *title = g_strdup_printf(_("Layout “%s”"), layout->name);
    g_autoptr(GError) obstacles = NULL;

    mln_page_add(page, "<dt>$</dt><dd>", title);
    for (guint i = 0; i < layout->zones->len; i++) {
        g_autofree char *zone = mln_wall_describe_zone(wall, layout, i);
        g_autofree char *bytes = mln_wall_dup_size_bytes(wall, mln_wall_layout_get_zone(layout, i));

        mln_page_add(page, i > 0 ? "<br>$" : "$", zone);
        if (bytes != NULL)
            mln_page_add(page, " ($ $)", _("H/V byte"), bytes);
    }
    if (layout->zones->len == 0)
        mln_page_add(page, "$", _("Every tile is a single screen."));
    if (!mln_wall_check(wall, layout, &obstacles))
        mln_page_add(page, "<br><em>$</em>", obstacles->message);
    mln_page_add(page, "</dd>\n");
}

/* `shown` is the layout that the wall is meant to show now, or NULL. */
static void
add_layouts(MlnReportPage *page, MlnWall *wall, const MlnWallLayout *shown)
{
    g_autofree char *held = shown != NULL ? mln_wall_describe_layout_held(wall, shown) : NULL;

    for (guint i = 0; i < mln_wall_get_n_layouts(wall); i++)
        add_layout(page, wall, mln_wall_get_layout(wall, i));
    if (held != NULL)
        mln_page_add(page, "<dt>$</dt><dd>$</dd>\n", _("Now"), held);
}

static void
add_wall(MlnReportPage *page, MlnWall *wall, const GPtrArray *items)
{
    const guint columns = mln_wall_get_columns(wall);
    const MlnWallLayout *shown = mln_wall_find_nearest_layout(wall);
    const char *rotation = mln_rotation_describe(mln_wall_get_rotation(wall));
    g_autofree char *title = g_strdup_printf(_("Wall: %s"), mln_wall_get_name(wall));
    g_autofree char *width = g_strdup_printf("%u", columns);
    g_autofree char *caption = g_strdup_printf(
        mln_wall_get_frame_compensation(wall)
            ? _("%u × %u with frame compensation, seen from the front. The large number is the "
                "tile position.")
            : _("%u × %u without frame compensation, seen from the front. The large number is the "
                "tile position."),
        columns, mln_wall_get_rows(wall));

    mln_page_add(page, "<section class=\"whole\">\n<h2>$</h2>\n<div class=\"beside\">\n", title);
    mln_page_add(page, "<table class=\"wall $$\" style=\"--columns: $\">\n",
                 columns > ROOMY_COLUMNS_MAX ? "dense" : "", rotation != NULL ? " portrait" : "",
                 width);
    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        mln_page_add(page, i % columns == 0 ? "<tr>" : "");
        add_tile(page, wall, shown, i);
        mln_page_add(page, (i + 1) % columns == 0 ? "</tr>\n" : "");
    }
    mln_page_add(page, "</table>\n<dl>\n<dt>$</dt><dd>$</dd>\n", _("Layout"), caption);
    if (rotation != NULL)
        mln_page_add(page, "<dt>$</dt><dd>$</dd>\n", _("Portrait"), rotation);
    add_cabling(page, wall);
    add_control(page, items);
    add_layouts(page, wall, shown);
    mln_page_add(page, "</dl>\n</div>\n</section>\n");
}

void
mln_page_add_walls(MlnReportPage *self)
{
    GListModel *walls = mln_site_get_walls(self->site);

    for (guint i = 0; i < g_list_model_get_n_items(walls); i++) {
        g_autoptr(MlnWall) wall = g_list_model_get_item(walls, i);
        g_autoptr(GPtrArray) items = mln_page_dup_wall_items(self, wall);

        if (items->len > 0)
            add_wall(self, wall, items);
    }
}

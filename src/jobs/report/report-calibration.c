/* What each wall's calibration measured, and whether that still holds for the panels that are
 * there.
 */

#include "jobs/report/report-page.h"

#include <glib/gi18n.h>

#include "jobs/calibration/light-text.h"
#include "jobs/calibration/wall-target.h"
#include "jobs/wall/color-match.h"
#include "site/calibration-record.h"

static const MlnCalibrationRecord *
get_record(MlnJobItem *item)
{
    return mln_display_get_calibration(mln_job_item_get_display(item));
}

/* Why the record's figures do not describe the display any more, or NULL. A wall is dimmed every
 * day, so its light does not count. */
static const char *
find_doubt(MlnJobItem *item)
{
    const MlnCalibrationRecord *record = get_record(item);
    const MlnValues *values = mln_job_item_get_result(item)->values;
    const MlnSetting *light =
        mln_color_channel_find(mln_job_item_get_display(item), MLN_COLOR_CHANNEL_LIGHT);

    if (record == NULL)
        return _("Not calibrated");
    if (mln_calibration_record_is_stale(record, mln_values_get(values, "serial")))
        return _("Panel replaced since");
    for (guint i = 0; i < mln_values_get_size(record->settings); i++) {
        const char *name = mln_values_get_name_at(record->settings, i);
        const char *held = mln_values_get(values, name);

        if (held != NULL && !g_str_equal(held, mln_values_get_at(record->settings, i)) &&
            (light == NULL || !g_str_equal(name, light->name)))
            return _("Settings changed since");
    }
    return NULL;
}

static void
add_deviation(MlnReportPage *page, MlnXyz light, MlnXyz target)
{
    g_autofree char *color = mln_light_dup_color_deviation(light, target);
    g_autofree char *luminance = mln_light_dup_luminance_deviation(light, target);

    mln_page_add(page, "<td>$</td><td>$</td>", color, luminance);
}

static void
add_row(MlnReportPage *page, MlnJobItem *item)
{
    const MlnCalibrationRecord *record = get_record(item);
    const char *doubt = find_doubt(item);
    const gboolean holds = record != NULL && doubt == NULL && record->matched;
    g_autofree char *date = record != NULL ? g_date_time_format(record->date, "%F") : NULL;

    mln_page_add(page, "<tr class=\"$\"><th>$</th><td>$</td><td>$</td>", holds ? "" : "failed",
                 mln_display_get_name(mln_job_item_get_display(item)),
                 record != NULL ? record->serial : NULL, date);
    if (record != NULL) {
        add_deviation(page, record->before, record->target);
        add_deviation(page, record->after, record->target);
    } else {
        mln_page_add(page, "<td colspan=\"4\"></td>");
    }
    if (doubt == NULL)
        doubt = holds ? _("Matched") : _("Not matched");
    mln_page_add(page, "<td><span class=\"state $\">$</span></td></tr>\n", holds ? "on" : "failed",
                 doubt);
}

static void
add_spread(MlnReportPage *page, const GPtrArray *items)
{
    g_autofree MlnXyz *lights = g_new(MlnXyz, items->len);
    guint count = 0;
    double color = 0;
    double luminance = 0;

    for (guint i = 0; i < items->len; i++) {
        if (find_doubt(items->pdata[i]) == NULL)
            lights[count++] = get_record(items->pdata[i])->after;
    }
    if (count < 2)
        return;
    mln_lights_get_spread(lights, count, &color, &luminance);

    g_autofree char *spread = mln_spread_describe(color, luminance);
    g_autofree char *sentence = g_strdup_printf(
        count == items->len ? _("As calibrated, any two tiles were within %s.")
                            : _("As calibrated, any two of the unchanged tiles were within %s."),
        spread);

    mln_page_add(page, " $", sentence);
}

static void
add_section(MlnReportPage *page, const char *title, const GPtrArray *items)
{
    g_autoptr(GPtrArray) displays = g_ptr_array_new();

    for (guint i = 0; i < items->len; i++)
        g_ptr_array_add(displays, mln_job_item_get_display(items->pdata[i]));

    const MlnCalibrationRecord *newest = mln_displays_find_calibration(displays);

    if (newest == NULL)
        return;

    g_autofree char *white = mln_light_describe(newest->target);
    g_autofree char *target =
        newest->instrument != NULL
            ? g_strdup_printf(_("The latest target was %s, measured with the %s."), white,
                              newest->instrument)
            : g_strdup_printf(_("The latest target was %s."), white);

    mln_page_add(page, "<section class=\"whole\">\n<h2>$</h2>\n<p>$", title, target);
    add_spread(page, items);
    mln_page_add(page,
                 "</p>\n<table class=\"list\">\n<thead><tr><th>$</th><th>$</th><th>$</th>"
                 "<th colspan=\"2\">$</th><th colspan=\"2\">$</th><th>$</th></tr></thead>\n",
                 _("Display"), _("Serial number"), _("Date"), _("Before"), _("After"), _("Result"));
    for (guint i = 0; i < items->len; i++)
        add_row(page, items->pdata[i]);
    mln_page_add(page, "</table>\n<p class=\"note\">$</p>\n</section>\n",
                 _("Before and after: how far the white was from the tile’s target in u′v′, and in "
                   "luminance."));
}

void
mln_page_add_calibrations(MlnReportPage *self)
{
    GListModel *walls = mln_site_get_walls(self->site);
    g_autoptr(GPtrArray) others = g_ptr_array_new();

    for (guint i = 0; i < g_list_model_get_n_items(walls); i++) {
        g_autoptr(MlnWall) wall = g_list_model_get_item(walls, i);
        g_autoptr(GPtrArray) items = mln_page_dup_wall_items(self, wall);
        g_autofree char *title =
            g_strdup_printf(_("Color calibration: %s"), mln_wall_get_name(wall));

        add_section(self, title, items);
    }
    for (guint i = 0; i < mln_job_get_n_items(self->job); i++) {
        MlnJobItem *item = mln_job_get_item(self->job, i);

        if (get_record(item) != NULL &&
            mln_site_find_tile(self->site, mln_job_item_get_display(item), NULL) == NULL)
            g_ptr_array_add(others, item);
    }
    add_section(self, _("Color calibration of single displays"), others);
}

#include "cli/calibration/results.h"

#include <glib/gi18n.h>
#include <math.h>

#include "cli/output.h"
#include "cli/run.h"
#include "jobs/calibration/light-text.h"

static void
set_light(JsonObject *line, const char *key, MlnXyz light, MlnXyz reference)
{
    JsonObject *object = mln_white_to_json(light);
    const double color = mln_uv_distance(mln_xyz_to_uv(light), mln_xyz_to_uv(reference));

    json_object_set_double_member(object, "delta-uv", round(color * 1e5) / 1e5);
    json_object_set_double_member(object, "delta-percent",
                                  round((light.y / reference.y - 1) * 1e4) / 100);
    json_object_set_object_member(line, key, object);
}

static void
print_line(MlnCalibration *run, MlnJobItem *item, gboolean measure_only)
{
    const MlnTileResult *tile = mln_calibration_get_tile(run, mln_job_item_get_index(item));
    g_autoptr(JsonObject) line = mln_json_result_new(tile->display, mln_job_item_get_result(item));
    MlnXyz reference;

    if (tile->has_before && mln_calibration_get_reference(run, &reference)) {
        json_object_set_object_member(line, mln_calibration_has_target(run) ? "target" : "mean",
                                      mln_white_to_json(reference));
        set_light(line, measure_only ? "white" : "before", tile->before, reference);
        if (tile->has_after)
            set_light(line, "after", tile->after, reference);
        json_object_set_int_member(line, "readings", tile->n_readings);
    }
    if (mln_calibration_get_backup_path(run) != NULL)
        json_object_set_string_member(line, "backup", mln_calibration_get_backup_path(run));
    mln_print_json(line);
}

static void
add_deviation(MlnTable *table, const MlnXyz *light, MlnXyz reference)
{
    g_autofree char *color =
        light != NULL ? mln_light_dup_color_deviation(*light, reference) : g_strdup("-");
    g_autofree char *luminance =
        light != NULL ? mln_light_dup_luminance_deviation(*light, reference) : g_strdup("-");

    mln_table_add_cell(table, color);
    mln_table_add_cell(table, luminance);
}

static const char *
describe_state(MlnTileState state)
{
    if (state == MLN_TILE_MATCHED)
        return _("matched");
    if (state == MLN_TILE_UNMATCHED)
        return _("not matched");
    return state == MLN_TILE_FAILED ? _("failed") : _("only measured");
}

static void
print_table(MlnCalibration *run, MlnXyz reference, gboolean measure_only)
{
    g_autoptr(MlnTable) table = mln_table_new();

    if (measure_only)
        mln_table_add_row(table, C_("column heading", "display"), "Δu′v′",
                          C_("column heading", "Δ luminance"), C_("column heading", "white"), NULL);
    else
        mln_table_add_row(table, C_("column heading", "display"),
                          C_("column heading", "Δu′v′ before"), C_("column heading", "Δ luminance"),
                          C_("column heading", "Δu′v′ after"), C_("column heading", "Δ luminance"),
                          NULL);
    for (guint i = 0; i < mln_calibration_get_n_tiles(run); i++) {
        const MlnTileResult *tile = mln_calibration_get_tile(run, i);
        g_autofree char *white =
            measure_only && tile->has_before ? mln_light_describe(tile->before) : NULL;

        mln_table_add_row(table, mln_display_get_name(tile->display), NULL);
        add_deviation(table, tile->has_before ? &tile->before : NULL, reference);
        if (!measure_only)
            add_deviation(table, tile->has_after ? &tile->after : NULL, reference);
        mln_table_add_cell(table, white != NULL ? white : describe_state(tile->state));
    }
    mln_table_print(table, TRUE);
}

static char *
describe_spread(MlnCalibration *run, gboolean after)
{
    double color = 0;
    double luminance = 0;

    mln_calibration_get_spread(run, after, &color, &luminance);
    return mln_spread_describe(color, luminance);
}

static void
print_summary(MlnCalibration *run, MlnXyz reference)
{
    g_autofree char *white = mln_light_describe(reference);
    g_autofree char *before = describe_spread(run, FALSE);
    g_autofree char *after = describe_spread(run, TRUE);
    guint n_measured = 0;

    for (guint i = 0; i < mln_calibration_get_n_tiles(run); i++)
        n_measured += mln_calibration_get_tile(run, i)->has_before ? 1 : 0;
    if (mln_calibration_has_target(run))
        mln_print_line(_("Counted from the target: %s"), white);
    else if (n_measured > 1)
        mln_print_line(_("Counted from the mean: %s"), white);
    if (n_measured > 1 && mln_calibration_has_target(run))
        mln_print_line(_("Any two measured tiles are within %s; before, %s."), after, before);
    else if (n_measured > 1)
        mln_print_line(_("Any two measured tiles are within %s."), before);
}

static void
tell_switched_off(const MlnTileResult *tile)
{
    for (guint i = 0; i < mln_values_get_size(tile->switched_off); i++)
        mln_print_note(_("%s: %s stays off, since it would undo the match."),
                       mln_display_get_name(tile->display),
                       mln_values_get_name_at(tile->switched_off, i));
}

void
mln_cli_print_calibration(MlnJob *job, gboolean measure_only, gboolean json)
{
    MlnCalibration *run = mln_calibration_job_get_run(job);
    MlnXyz reference;

    for (guint i = 0; json && i < mln_job_get_n_items(job); i++)
        print_line(run, mln_job_get_item(job, i), measure_only);
    if (!json && mln_calibration_get_reference(run, &reference)) {
        print_table(run, reference, measure_only);
        print_summary(run, reference);
    }
    for (guint i = 0; i < mln_calibration_get_n_tiles(run); i++)
        tell_switched_off(mln_calibration_get_tile(run, i));
    if (!json)
        mln_cli_print_failures(job);
}

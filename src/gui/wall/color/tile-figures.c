#include "gui/wall/color/tile-figures.h"

#include <glib/gi18n.h>

#include "jobs/calibration/light-text.h"

static gboolean
holds(MlnDisplay *display, const MlnValues *values)
{
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const char *held = mln_display_get_value(display, mln_values_get_name_at(values, i));

        if (held != NULL && !g_str_equal(held, mln_values_get_at(values, i)))
            return FALSE;
    }
    return TRUE;
}

static MlnTileFigures
get_stored(MlnDisplay *display, const MlnCalibrationRecord *record)
{
    MlnTileFigures figures = {MLN_FIGURES_MATCHED, TRUE,           TRUE, record->before,
                              record->after,       record->target, NULL};

    if (mln_calibration_record_is_stale(record, mln_display_get_value(display, "serial")))
        return (MlnTileFigures){.state = MLN_FIGURES_REPLACED,
                                .problem = _("The panel has been replaced since. Select it, and "
                                             "calibrate it alone to the stored target.")};
    if (!holds(display, record->settings)) {
        figures.state = MLN_FIGURES_CHANGED;
        figures.problem = _("Its settings have changed since, so its figures may no longer hold.");
    } else if (!record->matched) {
        figures.state = MLN_FIGURES_UNMATCHED;
        figures.problem = _("It did not reach the target. Calibrate the wall to another one.");
    }
    return figures;
}

MlnTileFigures
mln_tile_figures_get(MlnCalibration *run, MlnDisplay *display)
{
    static const MlnFiguresState states[] = {
        [MLN_TILE_WAITING] = MLN_FIGURES_NONE,    [MLN_TILE_MEASURED] = MLN_FIGURES_MEASURED,
        [MLN_TILE_MATCHED] = MLN_FIGURES_MATCHED, [MLN_TILE_UNMATCHED] = MLN_FIGURES_UNMATCHED,
        [MLN_TILE_FAILED] = MLN_FIGURES_FAILED,
    };
    const MlnCalibrationRecord *record =
        display != NULL ? mln_display_get_calibration(display) : NULL;
    const MlnTileResult *tile = run != NULL ? mln_calibration_find_tile(run, display) : NULL;
    const gboolean is_over = run != NULL && mln_calibration_get_phase(run) == MLN_CALIBRATION_ENDED;
    const gboolean cancelled =
        tile != NULL && g_error_matches(tile->error, G_IO_ERROR, G_IO_ERROR_CANCELLED);

    /* The record also tells what has become of a matched tile since. */
    if (tile == NULL || (cancelled && !tile->has_before) ||
        (is_over && tile->state == MLN_TILE_MATCHED && record != NULL))
        return record != NULL ? get_stored(display, record) : (MlnTileFigures){0};

    MlnTileFigures figures = {
        .state = cancelled ? MLN_FIGURES_MEASURED : states[tile->state],
        .has_before = tile->has_before,
        .has_after = tile->has_after,
        .before = tile->before,
        .after = tile->after,
        .problem = tile->error != NULL && !cancelled ? tile->error->message : NULL,
    };

    mln_calibration_get_reference(run, &figures.reference);
    return figures;
}

/* "0.0082 → 0.0004", with just the last figure in `brief`. */
static char *
dup_change(const MlnTileFigures *self, char *(*dup_deviation)(MlnXyz light, MlnXyz reference),
           char **brief)
{
    g_autofree char *before = dup_deviation(self->before, self->reference);

    *brief = dup_deviation(self->has_after ? self->after : self->before, self->reference);
    return self->has_after ? g_strdup_printf("%s → %s", before, *brief) : g_steal_pointer(&before);
}

void
mln_tile_figures_describe(const MlnTileFigures *self, MlnTileInfo *look)
{
    static const struct {
        MlnTileStatus mark;
        const char *words;
    } states[] = {
        [MLN_FIGURES_NONE] = {MLN_TILE_STATUS_NONE, N_("Not measured")},
        [MLN_FIGURES_MEASURED] = {MLN_TILE_STATUS_LIGHT, N_("Measured")},
        [MLN_FIGURES_MATCHED] = {MLN_TILE_STATUS_GOOD, N_("Matched")},
        [MLN_FIGURES_UNMATCHED] = {MLN_TILE_STATUS_WARNING, N_("Not matched")},
        [MLN_FIGURES_FAILED] = {MLN_TILE_STATUS_ERROR, N_("Left out")},
        [MLN_FIGURES_CHANGED] = {MLN_TILE_STATUS_UNKNOWN, N_("Changed since")},
        [MLN_FIGURES_REPLACED] = {MLN_TILE_STATUS_WARNING, N_("Panel replaced")},
    };
    const char *words = _(states[self->state].words);

    look->mark = states[self->state].mark;
    look->detail = g_strdup(self->problem);
    if (!self->has_before) {
        look->title = g_strdup("–");
        look->status = g_strdup(words);
        return;
    }

    g_autofree char *color = dup_change(self, mln_light_dup_color_deviation, &look->short_title);
    g_autofree char *luminance =
        dup_change(self, mln_light_dup_luminance_deviation, &look->short_status);

    look->title = g_strconcat("u′v′ ", color, NULL);
    look->status = g_strdup_printf("%s · %s", words, luminance);
}

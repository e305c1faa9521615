/* What can be said of a run's displays and options before any display is contacted. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/backup/restorable.h"
#include "jobs/calibration/calibration-private.h"
#include "jobs/wall/color-match.h"

#define ANY_LUMINANCE 100.0

/* A decimal with a point, in every locale, and with no exponent. Moves past it and the spaces. */
static gboolean
read_decimal(const char **text, double *number)
{
    const gsize length = strspn(*text, "0123456789.");
    g_autofree char *digits = g_strndup(*text, length);
    char *end = NULL;

    *number = g_ascii_strtod(digits, &end);
    *text += length;
    *text += strspn(*text, " ");
    return length > 0 && *end == '\0';
}

gboolean
mln_calibration_read_white(const char *typed, MlnXyz *white, GError **error)
{
    const char *rest = typed + strspn(typed, " ");
    MlnXy color = {0};
    gboolean sound = read_decimal(&rest, &color.x);

    if (sound && *rest == ',') {
        rest += 1 + strspn(rest + 1, " ");
        sound = read_decimal(&rest, &color.y) && *rest == '\0';
        if (sound && (color.y <= 0 || !mln_light_is_white(mln_xy_to_xyz(color, ANY_LUMINANCE))))
            return mln_set_invalid_error(
                error, _("“%s” is too far from white. Daylight is at 0.3127,0.3290."), typed);
    } else if (sound) {
        sound = (*rest == '\0' || g_ascii_strcasecmp(rest, "K") == 0) &&
                color.x >= MLN_KELVIN_MIN && color.x <= MLN_KELVIN_MAX;
        color = mln_kelvin_to_xy(color.x);
    }
    if (!sound)
        return mln_set_invalid_error(error,
                                     _("“%s” is no white. Give a color temperature from %d to %d "
                                       "kelvin, or x,y such as 0.3127,0.3290."),
                                     typed, MLN_KELVIN_MIN, MLN_KELVIN_MAX);
    *white = mln_xy_to_xyz(color, ANY_LUMINANCE);
    return TRUE;
}

/* A display that took another's place has no record, or that of a wall it hung in before. */
const MlnCalibrationRecord *
mln_calibration_find_stored(const GPtrArray *displays)
{
    g_autoptr(GPtrArray) others = g_ptr_array_new_with_free_func(g_object_unref);
    MlnSite *site = displays->len > 0 ? mln_display_get_site(displays->pdata[0]) : NULL;
    MlnWall *wall = site != NULL ? mln_site_find_tile(site, displays->pdata[0], NULL) : NULL;

    for (guint i = 0; wall != NULL && i < mln_wall_get_n_tiles(wall); i++) {
        MlnDisplay *tile = mln_wall_get_tile(wall, i);

        if (tile != NULL && !g_ptr_array_find((GPtrArray *)displays, tile, NULL))
            g_ptr_array_add(others, g_object_ref(tile));
    }

    const MlnCalibrationRecord *record = mln_displays_find_calibration(others);

    return record != NULL ? record : mln_displays_find_calibration(displays);
}

GStrv
mln_calibration_dup_display_ports(MlnSite *site)
{
    GListModel *connections = mln_site_get_connections(site);
    g_autoptr(GStrvBuilder) ports = g_strv_builder_new();

    for (guint i = 0; i < g_list_model_get_n_items(connections); i++) {
        g_autoptr(MlnConnection) connection = g_list_model_get_item(connections, i);

        if (mln_connection_get_endpoint(connection)->path != NULL)
            g_strv_builder_add(ports, mln_connection_get_endpoint(connection)->path);
    }
    return g_strv_builder_end(ports);
}

GError *
mln_display_new_gainless_error(MlnDisplay *display)
{
    for (MlnColorChannel channel = 0; channel < MLN_COLOR_CHANNEL_LIGHT; channel++) {
        if (mln_color_channel_find(display, channel) == NULL)
            return g_error_new(MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                               _("The profile %s has no RGB gains, so the display can be measured "
                                 "but not calibrated. Match the others to it instead."),
                               mln_display_get_profile(display)->name);
    }
    return NULL;
}

static GError *
new_lone_tile_error(void)
{
    return g_error_new_literal(
        MLN_ERROR, MLN_ERROR_INVALID,
        mln_vocabulary_messages_use_labels()
            ? _("One display alone has nothing to be matched to. Choose a white or a luminance.")
            : _("One display alone has nothing to be matched to. Give --white, --luminance or "
                "--like."));
}

static gboolean
check_gains(const GPtrArray *displays, GError **error)
{
    g_autoptr(GError) lack = NULL;

    for (guint i = 0; i < displays->len; i++) {
        if (mln_display_get_profile(displays->pdata[i]) == NULL)
            return TRUE;
        g_clear_error(&lack);
        lack = mln_display_new_gainless_error(displays->pdata[i]);
        if (lack == NULL)
            return TRUE;
    }
    g_propagate_error(error, g_steal_pointer(&lack));
    return FALSE;
}

gboolean
mln_calibration_check(const GPtrArray *displays, const MlnCalibrationOptions *options,
                      GError **error)
{
    g_autoptr(GPtrArray) tiles = mln_displays_dup_readable(displays, error);
    const guint n_whites =
        (options->has_white ? 1 : 0) + (options->like != NULL) + (options->stored ? 1 : 0);

    if (tiles == NULL || options->measure_only)
        return tiles != NULL;
    if (!check_gains(tiles, error))
        return FALSE;
    if (n_whites > 1)
        return mln_set_invalid_error(
            error, _("Give either a white or a display to take it from, not both."));
    if (options->luminance != 0 &&
        !(options->luminance >= MLN_LUMINANCE_MIN && options->luminance <= MLN_LUMINANCE_MAX))
        return mln_set_invalid_error(error, _("The luminance must be from %d to %d cd/m²."),
                                     MLN_LUMINANCE_MIN, MLN_LUMINANCE_MAX);
    if (options->like != NULL && mln_display_is_broadcast(options->like))
        return mln_set_invalid_error(error, _("%s is a broadcast, which cannot be measured."),
                                     mln_display_get_name(options->like));
    if (options->stored && mln_calibration_find_stored(tiles) == NULL)
        return mln_set_invalid_error(error,
                                     _("No target is stored yet. Calibrate the whole wall first."));
    if (tiles->len == 1 && options->luminance == 0 &&
        (n_whites == 0 || options->like == tiles->pdata[0])) {
        g_propagate_error(error, new_lone_tile_error());
        return FALSE;
    }
    return TRUE;
}

#include "site/wall-plan.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "protocol/field.h"
#include "protocol/vocabulary/typed.h"

#define NAMES_SHOWN_MAX 4

const char *const mln_tiling_names[] = {
    "tiling", "frame-compensation", "tile-position", "wall-columns", "wall-rows", NULL,
};

const MlnZone *
mln_wall_find_zone(MlnWall *wall, const MlnWallLayout *layout, guint index, guint *number)
{
    const guint columns = mln_wall_get_columns(wall);

    return layout != NULL
               ? mln_wall_layout_find_zone(layout, index % columns + 1, index / columns + 1, number)
               : NULL;
}

MlnTilePlace
mln_wall_place_tile(MlnWall *wall, const MlnWallLayout *layout, guint index)
{
    const MlnRotation rotation = mln_wall_get_rotation(wall);
    const guint columns = mln_wall_get_columns(wall);
    const MlnZone *zone = mln_wall_find_zone(wall, layout, index, NULL);

    if (layout == NULL)
        return mln_rotation_place(rotation, columns, mln_wall_get_rows(wall), index);
    if (zone == NULL || mln_zone_is_single(zone))
        return (MlnTilePlace){0};

    const guint column = index % columns + 1 - zone->column;
    const guint row = index / columns + 1 - zone->row;

    return mln_rotation_place(rotation, zone->columns, zone->rows, row * zone->columns + column);
}

MlnValues *
mln_wall_plan_tile(MlnWall *wall, const MlnWallLayout *layout, guint index)
{
    MlnDisplay *display = mln_wall_get_tile(wall, index);
    const MlnProfile *profile = display != NULL ? mln_display_get_profile(display) : NULL;
    const MlnZone *zone = mln_wall_find_zone(wall, layout, index, NULL);
    const MlnTilePlace place = mln_wall_place_tile(wall, layout, index);
    MlnValues *values = mln_values_new();

    if (place.position != 0) {
        mln_values_set(values, "tiling", "on");
        mln_values_set(values, "frame-compensation",
                       mln_wall_get_frame_compensation(wall) ? "on" : "off");
        mln_values_set_int(values, "tile-position", (int)place.position);
        mln_values_set_int(values, "wall-columns", (int)place.columns);
        mln_values_set_int(values, "wall-rows", (int)place.rows);
    } else if (profile == NULL || profile->stride.stride != 0) {
        mln_values_set(values, "tiling", "off");
    }
    if (zone != NULL)
        mln_values_set(values, "source", zone->source);
    return values;
}

static gboolean
fits(const MlnProfile *profile, guint columns, guint rows, GError **error)
{
    guint8 byte = 0;

    return mln_tiling_encode(&profile->stride, columns, rows, &byte, error);
}

static char *
dup_stride_advice(const MlnProfile *profile, guint columns, guint rows)
{
    for (guint i = 0; i < profile->variants->len; i++) {
        const MlnProfile *variant = g_ptr_array_index(profile->variants, i);

        if (fits(variant, columns, rows, NULL))
            return g_strdup_printf(_("Stride %u would fit; choose it if the model uses it."),
                                   variant->stride.stride);
    }
    return g_strdup_printf(_("No stride of the profile %s fits; make the wall smaller."),
                           profile->name);
}

gboolean
mln_wall_check_display(MlnDisplay *display, guint columns, guint rows, GError **error)
{
    const MlnProfile *profile = mln_display_get_profile(display);
    g_autoptr(GError) too_large = NULL;

    if (mln_display_is_broadcast(display))
        return mln_set_invalid_error(
            error, _("A broadcast would give every display the same position. Give "
                     "each tile a display with a monitor ID of its own."));
    if (profile == NULL)
        return TRUE;
    if (profile->stride.stride == 0) {
        g_set_error(error, MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                    _("The profile %s has no tiling command. Take the display off the wall, or "
                      "correct its profile."),
                    profile->name);
        return FALSE;
    }
    if (fits(profile, columns, rows, &too_large))
        return TRUE;

    g_autofree char *advice = dup_stride_advice(profile, columns, rows);

    return mln_set_invalid_error(error, "%s %s", too_large->message, advice);
}

static gboolean
check_source(MlnDisplay *display, const char *source, GError **error)
{
    const MlnSetting *setting = mln_display_find_setting(display, "source");
    g_autofree char *value = NULL;

    if (mln_display_get_profile(display) == NULL)
        return TRUE;
    if (setting == NULL || !setting->writable)
        return mln_set_invalid_error(
            error, _("The profile %s cannot choose a source. Take the source out of the zone."),
            mln_display_get_profile(display)->name);
    value = mln_typed_read_value(setting->field, source, error);
    return value != NULL;
}

gboolean
mln_wall_check_zone_source(MlnWall *wall, const MlnZone *zone, GError **error)
{
    g_autoptr(GPtrArray) displays = mln_wall_dup_zone_displays(wall, zone);

    for (guint i = 0; zone->source != NULL && i < displays->len; i++) {
        if (!check_source(displays->pdata[i], zone->source, error)) {
            g_prefix_error(error, "%s: ", mln_display_get_name(displays->pdata[i]));
            return FALSE;
        }
    }
    return TRUE;
}

static gboolean
check_tile(MlnWall *wall, const MlnWallLayout *layout, guint index, GError **error)
{
    MlnDisplay *display = mln_wall_get_tile(wall, index);
    const MlnZone *zone = mln_wall_find_zone(wall, layout, index, NULL);
    const MlnTilePlace place = mln_wall_place_tile(wall, layout, index);

    if (display == NULL)
        return TRUE;
    if ((place.position != 0 || mln_display_is_broadcast(display)) &&
        !mln_wall_check_display(display, place.columns, place.rows, error)) {
        if (mln_wall_get_rotation(wall) != MLN_ROTATION_NONE && place.columns != place.rows &&
            mln_display_find_setting(display, "tiling") != NULL)
            g_prefix_error(error, _("To the turned screens, %u × %u is %u × %u. "), place.rows,
                           place.columns, place.columns, place.rows);
        return FALSE;
    }
    return zone == NULL || zone->source == NULL || check_source(display, zone->source, error);
}

gboolean
mln_wall_check_tile(MlnWall *wall, const MlnWallLayout *layout, guint index, GError **error)
{
    guint number = 0;

    if (check_tile(wall, layout, index, error))
        return TRUE;
    if (mln_wall_find_zone(wall, layout, index, &number) != NULL)
        g_prefix_error(error, _("Zone %u of “%s”: "), number + 1, layout->name);
    return FALSE;
}

static char *
dup_names(const GPtrArray *displays)
{
    const guint shown = displays->len <= NAMES_SHOWN_MAX ? displays->len : NAMES_SHOWN_MAX - 1;
    const guint more = displays->len - shown;
    g_autoptr(GString) names = g_string_new(NULL);

    for (guint i = 0; i < shown; i++)
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "",
                               mln_display_get_name(g_ptr_array_index(displays, i)));
    if (more == 0)
        return g_strdup(names->str);
    return g_strdup_printf(ngettext("%s and %u more", "%s and %u more", more), names->str, more);
}

gboolean
mln_wall_check(MlnWall *wall, const MlnWallLayout *layout, GError **error)
{
    g_autoptr(GPtrArray) displays = mln_wall_dup_displays(wall);
    g_autoptr(GPtrArray) causes = g_ptr_array_new_with_free_func((GDestroyNotify)g_error_free);
    g_autoptr(GHashTable) sufferers =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GString) text = g_string_new(NULL);

    if (layout != NULL && !mln_wall_layout_check_zones(layout, mln_wall_get_columns(wall),
                                                       mln_wall_get_rows(wall), error))
        return FALSE;
    if (displays->len == 0)
        return mln_set_invalid_error(
            error, _("The wall “%s” has no displays yet. Put displays on its tiles."),
            mln_wall_get_name(wall));

    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        g_autoptr(GError) cause = NULL;

        if (mln_wall_check_tile(wall, layout, i, &cause))
            continue;

        GPtrArray *alike = g_hash_table_lookup(sufferers, cause->message);

        if (alike == NULL) {
            alike = g_ptr_array_new();
            g_hash_table_insert(sufferers, cause->message, alike);
            g_ptr_array_add(causes, g_steal_pointer(&cause));
        }
        g_ptr_array_add(alike, mln_wall_get_tile(wall, i));
    }
    if (causes->len == 0)
        return TRUE;

    for (guint i = 0; i < causes->len; i++) {
        const GError *cause = causes->pdata[i];
        g_autofree char *names = dup_names(g_hash_table_lookup(sufferers, cause->message));

        g_string_append_printf(text, "%s%s: %s", i > 0 ? "\n" : "", names, cause->message);
    }
    g_set_error_literal(error, MLN_ERROR, ((const GError *)causes->pdata[0])->code, text->str);
    return FALSE;
}

GPtrArray *
mln_wall_dup_zone_displays(MlnWall *wall, const MlnZone *zone)
{
    const guint columns = mln_wall_get_columns(wall);
    GPtrArray *displays = g_ptr_array_new_with_free_func(g_object_unref);

    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        const MlnZone tile = {
            .column = i % columns + 1, .row = i / columns + 1, .columns = 1, .rows = 1};

        if (mln_wall_get_tile(wall, i) != NULL && mln_zone_overlaps(zone, &tile))
            g_ptr_array_add(displays, g_object_ref(mln_wall_get_tile(wall, i)));
    }
    return displays;
}

/* The profiles (MlnProfile) of the zone's displays: one for each stride that takes its size. */
static GPtrArray *
dup_strides(MlnWall *wall, const MlnZone *zone, MlnTilePlace *size)
{
    const guint columns = mln_wall_get_columns(wall);
    const MlnZone whole = {
        .column = 1, .row = 1, .columns = columns, .rows = mln_wall_get_rows(wall)};
    const MlnZone *area = zone != NULL ? zone : &whole;
    g_autoptr(GPtrArray) displays = mln_wall_dup_zone_displays(wall, area);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    GPtrArray *profiles = g_ptr_array_new();

    *size = mln_rotation_place(mln_wall_get_rotation(wall), area->columns, area->rows, 0);
    if (zone != NULL && mln_zone_is_single(zone))
        return profiles;
    for (guint i = 0; i < displays->len; i++) {
        const MlnProfile *profile = mln_display_get_profile(displays->pdata[i]);

        if (profile != NULL && fits(profile, size->columns, size->rows, NULL) &&
            g_hash_table_add(seen, GUINT_TO_POINTER(profile->stride.stride)))
            g_ptr_array_add(profiles, (gpointer)profile);
    }
    return profiles;
}

GStrv
mln_wall_describe_size_bytes(MlnWall *wall, const MlnZone *zone)
{
    MlnTilePlace size = {0};
    g_autoptr(GPtrArray) profiles = dup_strides(wall, zone, &size);
    g_autoptr(GStrvBuilder) lines = g_strv_builder_new();

    for (guint i = 0; i < profiles->len; i++) {
        const guint stride = ((const MlnProfile *)profiles->pdata[i])->stride.stride;
        g_autofree char *sum = mln_tiling_explain(stride, size.columns, size.rows);
        g_autofree char *line = mln_wall_get_rotation(wall) == MLN_ROTATION_NONE
                                    ? g_strdup_printf(_("Stride %u: %s"), stride, sum)
                                    : g_strdup_printf(_("Stride %u, %u × %u to the displays: %s"),
                                                      stride, size.columns, size.rows, sum);

        g_strv_builder_add(lines, line);
    }
    return g_strv_builder_end(lines);
}

char *
mln_wall_dup_size_bytes(MlnWall *wall, const MlnZone *zone)
{
    MlnTilePlace size = {0};
    g_autoptr(GPtrArray) profiles = dup_strides(wall, zone, &size);
    g_autoptr(GString) text = g_string_new(NULL);

    for (guint i = 0; i < profiles->len; i++) {
        const MlnProfile *profile = profiles->pdata[i];
        g_autofree char *hex = NULL;
        guint8 byte = 0;

        mln_tiling_encode(&profile->stride, size.columns, size.rows, &byte, NULL);
        hex = g_strdup_printf("0x%02X", byte);
        if (strstr(text->str, hex) == NULL)
            g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", hex);
    }
    return text->len > 0 ? g_strdup(text->str) : NULL;
}

char *
mln_wall_dup_source_label(MlnWall *wall, const MlnZone *zone)
{
    g_autoptr(GPtrArray) displays = mln_wall_dup_zone_displays(wall, zone);

    for (guint i = 0; zone->source != NULL && i < displays->len; i++) {
        const MlnSetting *setting = mln_display_find_setting(displays->pdata[i], "source");
        g_autofree char *value =
            setting != NULL ? mln_typed_read_value(setting->field, zone->source, NULL) : NULL;

        if (value != NULL)
            return mln_field_dup_value_label(setting->field, value);
    }
    return g_strdup(zone->source);
}

char *
mln_wall_describe_zone(MlnWall *wall, const MlnWallLayout *layout, guint number)
{
    const MlnZone *zone = mln_wall_layout_get_zone(layout, number);
    g_autofree char *place = mln_zone_describe(zone);
    g_autofree char *source = mln_wall_dup_source_label(wall, zone);

    if (source == NULL)
        return g_strdup_printf(_("Zone %u: %s"), number + 1, place);
    /* Translators: as in “Zone 1: 2 × 2 at column 2, row 1, on HDMI 2”. */
    return g_strdup_printf(_("Zone %u: %s, on %s"), number + 1, place, source);
}

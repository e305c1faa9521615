#include "site/wall-plan.h"

#include <glib/gi18n.h>

#include "base/error.h"

#define NAMES_SHOWN_MAX 4

const char *const mln_tiling_names[] = {
    "tiling", "frame-compensation", "tile-position", "wall-columns", "wall-rows", NULL,
};

MlnValues *
mln_wall_plan_tile(MlnWall *wall, guint index)
{
    MlnValues *values =
        mln_values_new_with("tiling", "on", "frame-compensation",
                            mln_wall_get_frame_compensation(wall) ? "on" : "off", NULL);

    mln_values_set_int(values, "tile-position", (int)index + 1);
    mln_values_set_int(values, "wall-columns", (int)mln_wall_get_columns(wall));
    mln_values_set_int(values, "wall-rows", (int)mln_wall_get_rows(wall));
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
mln_wall_check(MlnWall *wall, GError **error)
{
    g_autoptr(GPtrArray) displays = mln_wall_dup_displays(wall);
    g_autoptr(GPtrArray) causes = g_ptr_array_new_with_free_func((GDestroyNotify)g_error_free);
    g_autoptr(GHashTable) sufferers =
        g_hash_table_new_full(g_str_hash, g_str_equal, NULL, (GDestroyNotify)g_ptr_array_unref);
    g_autoptr(GString) text = g_string_new(NULL);

    if (displays->len == 0)
        return mln_set_invalid_error(
            error, _("The wall “%s” has no displays yet. Put displays on its tiles."),
            mln_wall_get_name(wall));

    for (guint i = 0; i < displays->len; i++) {
        g_autoptr(GError) cause = NULL;

        if (mln_wall_check_display(displays->pdata[i], mln_wall_get_columns(wall),
                                   mln_wall_get_rows(wall), &cause))
            continue;

        GPtrArray *alike = g_hash_table_lookup(sufferers, cause->message);

        if (alike == NULL) {
            alike = g_ptr_array_new();
            g_hash_table_insert(sufferers, cause->message, alike);
            g_ptr_array_add(causes, g_steal_pointer(&cause));
        }
        g_ptr_array_add(alike, displays->pdata[i]);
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

GStrv
mln_wall_describe_size_bytes(MlnWall *wall)
{
    const guint columns = mln_wall_get_columns(wall);
    const guint rows = mln_wall_get_rows(wall);
    g_autoptr(GPtrArray) displays = mln_wall_dup_displays(wall);
    g_autoptr(GHashTable) strides = g_hash_table_new(NULL, NULL);
    g_autoptr(GStrvBuilder) lines = g_strv_builder_new();

    for (guint i = 0; i < displays->len; i++) {
        const MlnProfile *profile = mln_display_get_profile(displays->pdata[i]);

        if (profile == NULL || !fits(profile, columns, rows, NULL) ||
            !g_hash_table_add(strides, GUINT_TO_POINTER(profile->stride.stride)))
            continue;

        g_autofree char *sum = mln_tiling_explain(profile->stride.stride, columns, rows);
        g_autofree char *line = g_strdup_printf(_("Stride %u: %s"), profile->stride.stride, sum);

        g_strv_builder_add(lines, line);
    }
    return g_strv_builder_end(lines);
}

static gboolean
holds(MlnDisplay *display, const char *name, const char *value)
{
    return g_strcmp0(mln_display_get_value(display, name), value) == 0;
}

MlnTileMatch
mln_wall_compare_tile(MlnWall *wall, guint index)
{
    MlnDisplay *display = mln_wall_get_tile(wall, index);

    if (display == NULL || mln_display_get_value(display, "tiling") == NULL)
        return MLN_TILE_UNKNOWN;
    if (holds(display, "tiling", "off"))
        return MLN_TILE_SINGLE;

    g_autoptr(MlnValues) plan = mln_wall_plan_tile(wall, index);

    for (guint i = 0; i < mln_values_get_size(plan); i++) {
        if (!holds(display, mln_values_get_name_at(plan, i), mln_values_get_at(plan, i)))
            return MLN_TILE_DIFFERENT;
    }
    return MLN_TILE_AS_PLANNED;
}

char *
mln_wall_describe_held(MlnDisplay *display)
{
    const char *position = mln_display_get_value(display, "tile-position");
    const char *columns = mln_display_get_value(display, "wall-columns");
    const char *rows = mln_display_get_value(display, "wall-rows");

    if (mln_display_get_value(display, "tiling") == NULL)
        return NULL;
    if (holds(display, "tiling", "off"))
        return g_strdup(_("The display has tiling off, and shows the whole picture."));
    if (position == NULL || columns == NULL || rows == NULL)
        return g_strdup(_("The display has tiling on, but no position or wall size."));
    if (holds(display, "frame-compensation", "on"))
        return g_strdup_printf(
            _("The display holds position %s of %s × %s, with frame compensation."), position,
            columns, rows);
    return g_strdup_printf(
        _("The display holds position %s of %s × %s, without frame compensation."), position,
        columns, rows);
}

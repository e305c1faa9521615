#include "site/wall-held.h"

#include <glib/gi18n.h>

#include "protocol/codec.h"
#include "protocol/vocabulary/typed.h"
#include "site/wall-plan.h"

/* How the displays of a wall stand to one layout. */
typedef struct {
    guint n_displays;
    guint n_untold;    /* of those, some of whose settings are not known */
    guint n_different; /* in their tiling */
    guint n_tiled;     /* that hold their place in a picture of several tiles */
    guint n_right_sources, n_wrong_sources;
} Tally;

static gboolean
holds(MlnDisplay *display, const char *name, const char *value)
{
    return g_strcmp0(mln_display_get_value(display, name), value) == 0;
}

static gboolean
holds_number(MlnDisplay *display, const char *name, guint wanted)
{
    int number = 0;

    return mln_value_to_int(mln_display_get_value(display, name), &number) && number == (int)wanted;
}

MlnTileMatch
mln_wall_compare_tile(MlnWall *wall, const MlnWallLayout *layout, guint index)
{
    MlnDisplay *display = mln_wall_get_tile(wall, index);

    if (display == NULL || mln_display_get_value(display, "tiling") == NULL)
        return MLN_TILE_UNKNOWN;

    const MlnTilePlace place = mln_wall_place_tile(wall, layout, index);

    if (holds(display, "tiling", "off"))
        return place.position == 0 ? MLN_TILE_AS_PLANNED : MLN_TILE_SINGLE;
    return place.position != 0 && holds_number(display, "tile-position", place.position) &&
                   holds_number(display, "wall-columns", place.columns) &&
                   holds_number(display, "wall-rows", place.rows) &&
                   holds(display, "frame-compensation",
                         mln_wall_get_frame_compensation(wall) ? "on" : "off")
               ? MLN_TILE_AS_PLANNED
               : MLN_TILE_DIFFERENT;
}

static void
count_source(Tally *tally, MlnDisplay *display, const char *typed)
{
    const MlnSetting *setting = mln_display_find_setting(display, "source");
    const char *held = mln_display_get_value(display, "source");
    g_autofree char *wanted = held != NULL && setting != NULL && !g_str_equal(held, typed)
                                  ? mln_typed_read_value(setting->field, typed, NULL)
                                  : g_strdup(typed);

    if (held == NULL || setting == NULL)
        tally->n_untold++;
    else if (wanted != NULL && mln_codec_confirms(setting, wanted, held))
        tally->n_right_sources++;
    else
        tally->n_wrong_sources++;
}

static Tally
count(MlnWall *wall, const MlnWallLayout *layout)
{
    Tally tally = {0};

    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        MlnDisplay *display = mln_wall_get_tile(wall, i);

        if (display == NULL)
            continue;

        const MlnProfile *profile = mln_display_get_profile(display);
        const MlnZone *zone = mln_wall_find_zone(wall, layout, i, NULL);
        const MlnTileMatch match = mln_wall_compare_tile(wall, layout, i);
        const gboolean tiled = mln_wall_place_tile(wall, layout, i).position != 0;

        tally.n_displays++;
        /* A display whose profile has no tiling is always a single screen. */
        if (match == MLN_TILE_UNKNOWN)
            tally.n_untold += tiled || profile == NULL || profile->stride.stride != 0;
        else if (match == MLN_TILE_AS_PLANNED)
            tally.n_tiled += tiled;
        else
            tally.n_different++;
        if (zone != NULL && zone->source != NULL)
            count_source(&tally, display, zone->source);
    }
    return tally;
}

static gboolean
is_sound(MlnWall *wall, const MlnWallLayout *layout)
{
    return layout == NULL || mln_wall_layout_check_zones(layout, mln_wall_get_columns(wall),
                                                         mln_wall_get_rows(wall), NULL);
}

MlnHeld
mln_wall_holds(MlnWall *wall, const MlnWallLayout *layout)
{
    const Tally tally = count(wall, layout);

    if (tally.n_different + tally.n_wrong_sources > 0 || !is_sound(wall, layout))
        return MLN_HELD_NO;
    return tally.n_untold > 0 || tally.n_displays == 0 ? MLN_HELD_UNSURE : MLN_HELD_YES;
}

const MlnWallLayout *
mln_wall_find_held_layout(MlnWall *wall)
{
    const MlnWallLayout *best = NULL;

    for (guint i = 0; i < mln_wall_get_n_layouts(wall); i++) {
        const MlnWallLayout *layout = mln_wall_get_layout(wall, i);

        if (mln_wall_holds(wall, layout) == MLN_HELD_YES &&
            (best == NULL ||
             count(wall, layout).n_right_sources > count(wall, best).n_right_sources))
            best = layout;
    }
    return best;
}

static gboolean
is_nearer(const Tally *tally, const Tally *other)
{
    if (tally->n_different != other->n_different)
        return tally->n_different < other->n_different;
    if (tally->n_wrong_sources != other->n_wrong_sources)
        return tally->n_wrong_sources < other->n_wrong_sources;
    return tally->n_right_sources > other->n_right_sources;
}

const MlnWallLayout *
mln_wall_find_nearest_layout(MlnWall *wall)
{
    if (mln_wall_get_n_layouts(wall) == 0)
        return NULL;

    const MlnWallLayout *best = NULL;
    Tally least = count(wall, NULL);

    for (guint i = 0; (best != NULL || least.n_different > 0) && i < mln_wall_get_n_layouts(wall);
         i++) {
        const MlnWallLayout *layout = mln_wall_get_layout(wall, i);
        const Tally tally = count(wall, layout);

        /* That tiling is off everywhere is no sign of a layout that has some single screens. */
        if ((tally.n_different == 0 || tally.n_tiled > 0) && is_nearer(&tally, &least) &&
            is_sound(wall, layout)) {
            best = layout;
            least = tally;
        }
    }
    return best;
}

char *
mln_wall_describe_layout_held(MlnWall *wall, const MlnWallLayout *layout)
{
    const Tally tally = count(wall, layout);

    if (tally.n_different > 0)
        return g_strdup_printf(ngettext("%u display differs from the layout “%s”.",
                                        "%u displays differ from the layout “%s”.",
                                        tally.n_different),
                               tally.n_different, layout->name);
    if (tally.n_wrong_sources > 0)
        return g_strdup_printf(
            ngettext("%u display is on another source than in the layout “%s”.",
                     "%u displays are on another source than in the layout “%s”.",
                     tally.n_wrong_sources),
            tally.n_wrong_sources, layout->name);
    if (mln_wall_holds(wall, layout) == MLN_HELD_YES)
        return g_strdup_printf(_("The displays hold the layout “%s”."), layout->name);
    return g_strdup_printf(
        _("Unsure whether the wall holds the layout “%s”: not every display has told."),
        layout->name);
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

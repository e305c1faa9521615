#include "jobs/wall/bezel.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/read-write.h"

const char *
mln_bezels_get_label(MlnBezels bezels)
{
    return bezels == MLN_BEZELS_BESIDE ? _("Left and right bezels") : _("Top and bottom bezels");
}

static const char *
get_name(MlnWall *wall, MlnBezels bezels)
{
    const gboolean turned = mln_wall_get_rotation(wall) != MLN_ROTATION_NONE;

    return (bezels == MLN_BEZELS_BESIDE) != turned ? "bezel-horizontal" : "bezel-vertical";
}

static gboolean
has_amount(MlnWall *wall, MlnDisplay *display, MlnBezels bezels)
{
    const MlnSetting *setting =
        display != NULL ? mln_display_find_setting(display, get_name(wall, bezels)) : NULL;

    return setting != NULL && setting->readable && setting->writable &&
           !mln_display_is_broadcast(display);
}

gboolean
mln_wall_has_bezels(MlnWall *wall, MlnBezels bezels)
{
    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        if (has_amount(wall, mln_wall_get_tile(wall, i), bezels))
            return TRUE;
    }
    return FALSE;
}

char *
mln_wall_dup_bezel_amount(MlnWall *wall, MlnBezels bezels)
{
    g_autoptr(GPtrArray) displays = mln_wall_dup_displays(wall);
    int low = G_MAXINT;
    int high = G_MININT;

    for (guint i = 0; i < displays->len; i++) {
        int amount = 0;

        if (mln_value_to_int(mln_display_get_value(displays->pdata[i], get_name(wall, bezels)),
                             &amount)) {
            low = MIN(low, amount);
            high = MAX(high, amount);
        }
    }
    if (low > high)
        return NULL;
    return low == high ? g_strdup_printf("%d", low) : g_strdup_printf("%d–%d", low, high);
}

MlnJob *
mln_bezel_job_new(MlnWall *wall, const int steps[MLN_N_BEZELS], GError **error)
{
    g_autoptr(GPtrArray) displays = g_ptr_array_new();
    g_autoptr(MlnValues) none = mln_values_new();
    g_autoptr(MlnValues) moves = mln_values_new();

    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        MlnDisplay *display = mln_wall_get_tile(wall, i);
        gboolean moved = FALSE;

        for (MlnBezels bezels = 0; bezels < MLN_N_BEZELS; bezels++) {
            g_autofree char *step = g_strdup_printf("%+d", steps[bezels]);

            if (steps[bezels] != 0 && has_amount(wall, display, bezels)) {
                mln_values_set(moves, get_name(wall, bezels), step);
                moved = TRUE;
            }
        }
        if (moved)
            g_ptr_array_add(displays, display);
    }
    if (displays->len > 0)
        return mln_step_job_new(displays, none, moves, error);
    g_set_error(error, MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                _("No display of “%s” has bezel amounts in its profile. Look for them in the "
                  "displays’ own menu."),
                mln_wall_get_name(wall));
    return NULL;
}

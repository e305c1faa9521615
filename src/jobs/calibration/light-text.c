#include "jobs/calibration/light-text.h"

#include <glib/gi18n.h>
#include <math.h>

char *
mln_light_describe(MlnXyz light)
{
    const MlnXy color = mln_xyz_to_xy(light);
    const double kelvin = 10 * round(mln_xy_to_kelvin(color) / 10);

    return kelvin > 0 ? g_strdup_printf(_("x %.4f, y %.4f (%.0f K), %.0f cd/m²"), color.x, color.y,
                                        kelvin, light.y)
                      : g_strdup_printf(_("x %.4f, y %.4f, %.0f cd/m²"), color.x, color.y, light.y);
}

char *
mln_spread_describe(double color, double luminance)
{
    return g_strdup_printf(_("%.4f in u′v′ and %.1f%% in luminance"), color, 100 * luminance);
}

char *
mln_light_dup_color_deviation(MlnXyz light, MlnXyz reference)
{
    return g_strdup_printf("%.4f", mln_uv_distance(mln_xyz_to_uv(light), mln_xyz_to_uv(reference)));
}

char *
mln_light_dup_luminance_deviation(MlnXyz light, MlnXyz reference)
{
    const double tenths = round(1000 * (light.y / reference.y - 1));

    return g_strdup_printf(_("%+.1f%%"), tenths != 0 ? tenths / 10 : 0);
}

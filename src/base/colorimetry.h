/* The arithmetic of measured light, for the CIE 1931 observer. Any thread may call these. */
#pragma once

#include <glib.h>

#define MLN_KELVIN_MIN 2000
#define MLN_KELVIN_MAX 25000

/* Tristimulus values. `y` is the luminance, in cd/m². */
typedef struct {
    double x, y, z;
} MlnXyz;

/* CIE 1931 chromaticity. */
typedef struct {
    double x, y;
} MlnXy;

/* CIE 1976 chromaticity, u′v′, in which equal distances look about equally different. */
typedef struct {
    double u, v;
} MlnUv;

/* No light at all has the chromaticity of equal energy. */
MlnXy mln_xyz_to_xy(MlnXyz light);
MlnUv mln_xyz_to_uv(MlnXyz light);
MlnUv mln_xy_to_uv(MlnXy color);
MlnXy mln_uv_to_xy(MlnUv color);
/* `color.y` must be above 0. */
MlnXyz mln_xy_to_xyz(MlnXy color, double luminance);
double mln_uv_distance(MlnUv a, MlnUv b);

/* Daylight from 4000 K up, as displays mean it (6504 K is D65), and a black body below. `kelvin`
 * is clamped to the range above. */
MlnXy mln_kelvin_to_xy(double kelvin);
/* The correlated color temperature, or 0 for a color that is too far from white to have one. */
double mln_xy_to_kelvin(MlnXy color);

/* Solves weights[0] * parts[0] + weights[1] * parts[1] + weights[2] * parts[2] = sum. Fails if the
 * parts do not span all colors. */
gboolean mln_xyz_decompose(MlnXyz sum, const MlnXyz parts[3], double weights[3]);

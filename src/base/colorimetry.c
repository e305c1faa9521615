#include "base/colorimetry.h"

#include <math.h>

#define DAYLIGHT_KELVIN_MIN 4000
/* CIE 15 gives no color temperature further than this from the black body's, in CIE 1960 uv. */
#define LOCUS_DISTANCE_MAX 0.05
#define MIREDS_MIN 20.0
#define MIREDS_MAX 1000.0
#define MIRED_TOLERANCE 0.001

MlnXy
mln_xyz_to_xy(MlnXyz light)
{
    const double sum = light.x + light.y + light.z;

    return sum > 0 ? (MlnXy){light.x / sum, light.y / sum} : (MlnXy){1.0 / 3, 1.0 / 3};
}

MlnUv
mln_xyz_to_uv(MlnXyz light)
{
    return mln_xy_to_uv(mln_xyz_to_xy(light));
}

MlnUv
mln_xy_to_uv(MlnXy color)
{
    const double divisor = -2 * color.x + 12 * color.y + 3;

    return (MlnUv){4 * color.x / divisor, 9 * color.y / divisor};
}

MlnXy
mln_uv_to_xy(MlnUv color)
{
    const double divisor = 6 * color.u - 16 * color.v + 12;

    return (MlnXy){9 * color.u / divisor, 4 * color.v / divisor};
}

MlnXyz
mln_xy_to_xyz(MlnXy color, double luminance)
{
    return (MlnXyz){luminance * color.x / color.y, luminance,
                    luminance * (1 - color.x - color.y) / color.y};
}

double
mln_uv_distance(MlnUv a, MlnUv b)
{
    return hypot(a.u - b.u, a.v - b.v);
}

/* Krystek's approximation of 1985, which is in CIE 1960 uv. */
static MlnUv
find_black_body(double t)
{
    return (MlnUv){(0.860117757 + 1.54118254e-4 * t + 1.28641212e-7 * t * t) /
                       (1 + 8.42420235e-4 * t + 7.08145163e-7 * t * t),
                   1.5 * (0.317398726 + 4.22806245e-5 * t + 4.20481691e-8 * t * t) /
                       (1 - 2.89741816e-5 * t + 1.61456053e-7 * t * t)};
}

MlnXy
mln_kelvin_to_xy(double kelvin)
{
    const double t = CLAMP(kelvin, MLN_KELVIN_MIN, MLN_KELVIN_MAX);
    const double k = 1000 / t;

    if (t < DAYLIGHT_KELVIN_MIN)
        return mln_uv_to_xy(find_black_body(t));

    /* The daylight locus of CIE 15. */
    const double x = t <= 7000 ? 0.244063 + k * (0.09911 + k * (2.9678 - k * 4.6070))
                               : 0.237040 + k * (0.24748 + k * (1.9018 - k * 2.0064));

    return (MlnXy){x, -3 * x * x + 2.87 * x - 0.275};
}

static double
measure_from_black_body(MlnUv color, double mireds)
{
    const MlnUv body = find_black_body(1e6 / mireds);

    return hypot(color.u - body.u, (color.v - body.v) / 1.5);
}

double
mln_xy_to_kelvin(MlnXy color)
{
    const MlnUv uv = mln_xy_to_uv(color);
    double low = MIREDS_MIN;
    double high = MIREDS_MAX;

    while (high - low > MIRED_TOLERANCE) {
        const double third = (high - low) / 3;

        if (measure_from_black_body(uv, low + third) < measure_from_black_body(uv, high - third))
            high -= third;
        else
            low += third;
    }
    if (low == MIREDS_MIN || high == MIREDS_MAX ||
        measure_from_black_body(uv, low) > LOCUS_DISTANCE_MAX)
        return 0;
    return 1e6 / low;
}

static double
find_determinant(MlnXyz a, MlnXyz b, MlnXyz c)
{
    return a.x * (b.y * c.z - b.z * c.y) - b.x * (a.y * c.z - a.z * c.y) +
           c.x * (a.y * b.z - a.z * b.y);
}

gboolean
mln_xyz_decompose(MlnXyz sum, const MlnXyz parts[3], double weights[3])
{
    const double whole = find_determinant(parts[0], parts[1], parts[2]);

    if (!isnormal(whole))
        return FALSE;
    weights[0] = find_determinant(sum, parts[1], parts[2]) / whole;
    weights[1] = find_determinant(parts[0], sum, parts[2]) / whole;
    weights[2] = find_determinant(parts[0], parts[1], sum) / whole;
    return TRUE;
}

/* The expected figures are those of the CIE's standard illuminants, and of BT.709. */
#include "base/colorimetry.h"

static void
test_chromaticity(void)
{
    const MlnXyz d65 = {95.047, 100, 108.883};
    const MlnXyz back = mln_xy_to_xyz(mln_uv_to_xy(mln_xyz_to_uv(d65)), 100);

    g_assert_cmpfloat_with_epsilon(mln_xyz_to_xy(d65).x, 0.3127, 1e-4);
    g_assert_cmpfloat_with_epsilon(mln_xyz_to_xy(d65).y, 0.3290, 1e-4);
    g_assert_cmpfloat_with_epsilon(mln_xyz_to_uv(d65).u, 0.1978, 1e-4);
    g_assert_cmpfloat_with_epsilon(mln_xyz_to_uv(d65).v, 0.4683, 1e-4);
    g_assert_cmpfloat_with_epsilon(back.x, d65.x, 1e-9);
    g_assert_cmpfloat_with_epsilon(back.z, d65.z, 1e-9);
    g_assert_cmpfloat_with_epsilon(mln_xyz_to_xy((MlnXyz){0}).x, 1.0 / 3, 1e-9);
    g_assert_cmpfloat_with_epsilon(mln_uv_distance((MlnUv){0.2, 0.4}, (MlnUv){0.203, 0.404}), 0.005,
                                   1e-9);
}

static void
test_kelvin(void)
{
    static const struct {
        double kelvin;
        MlnXy color;
    } illuminants[] = {{2856, {0.44757, 0.40745}},
                       {5003, {0.34567, 0.35850}},
                       {6504, {0.31271, 0.32902}},
                       {7504, {0.29902, 0.31485}}};

    for (gsize i = 0; i < G_N_ELEMENTS(illuminants); i++) {
        const double kelvin = illuminants[i].kelvin;

        g_assert_cmpfloat_with_epsilon(mln_kelvin_to_xy(kelvin).x, illuminants[i].color.x, 5e-4);
        g_assert_cmpfloat_with_epsilon(mln_kelvin_to_xy(kelvin).y, illuminants[i].color.y, 5e-4);
        g_assert_cmpfloat_with_epsilon(mln_xy_to_kelvin(illuminants[i].color), kelvin, 20);
    }
    g_assert_cmpfloat(mln_xy_to_kelvin((MlnXy){0.30, 0.60}), ==, 0);
}

static void
test_decompose(void)
{
    MlnXyz primaries[3] = {mln_xy_to_xyz((MlnXy){0.64, 0.33}, 1),
                           mln_xy_to_xyz((MlnXy){0.30, 0.60}, 1),
                           mln_xy_to_xyz((MlnXy){0.15, 0.06}, 1)};
    const MlnXyz white = mln_xy_to_xyz((MlnXy){0.3127, 0.3290}, 1);
    double weights[3];

    g_assert_true(mln_xyz_decompose(white, primaries, weights));
    g_assert_cmpfloat_with_epsilon(weights[0], 0.2126, 1e-4);
    g_assert_cmpfloat_with_epsilon(weights[1], 0.7152, 1e-4);
    g_assert_cmpfloat_with_epsilon(weights[2], 0.0722, 1e-4);
    primaries[1] = (MlnXyz){0};
    g_assert_false(mln_xyz_decompose(white, primaries, weights));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/colorimetry/chromaticity", test_chromaticity);
    g_test_add_func("/colorimetry/kelvin", test_kelvin);
    g_test_add_func("/colorimetry/decompose", test_decompose);
    return g_test_run();
}

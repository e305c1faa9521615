/* The panel model, the target and the closed loop, with no I/O. */
#include <math.h>

#include "jobs/calibration/calibration.h"
#include "jobs/calibration/closed-loop.h"
#include "jobs/calibration/model-wall.h"
#include "sim/optics/optics.h"

static void
check_walls(ModelWall wall, guint n_walls)
{
    const ModelFigures figures = model_wall_run(&wall, 1, n_walls);

    g_assert_cmpuint(figures.n_lost, ==, 0);
    g_assert_cmpfloat(figures.worst_color, <=, 0.002);
    g_assert_cmpfloat(figures.worst_luminance, <=, 0.02);
    g_assert_cmpfloat(figures.least_kept, >=, 0.9);
    g_assert_cmpuint(figures.most_readings, <=, 15);
    g_assert_cmpuint(figures.n_met, ==, n_walls);
}

static void
test_a_hundred_walls_with_no_light_to_spare(void)
{
    check_walls((ModelWall){NULL, 255, 100, 1, 1, 1, 0, FALSE}, 100);
}

static void
test_other_panels(void)
{
    check_walls((ModelWall){NULL, 255, 100, 0.5, 0.7, 1, 0, FALSE}, 10);
    check_walls((ModelWall){NULL, 255, 0, 1, 1, 1, 0, FALSE}, 10);
    check_walls((ModelWall){NULL, 255, 100, 1, 0.7, 1, 0, TRUE}, 10);
    check_walls((ModelWall){NULL, 255, 10, 1, 0.7, 1, 0.03, FALSE}, 10);
}

static void
test_coarse_gains_are_owned_up_to(void)
{
    const ModelFigures figures =
        model_wall_run(&(ModelWall){NULL, 20, 100, 1, 0.7, 1, 0, FALSE}, 1, 10);

    g_assert_cmpuint(figures.n_met, <, 10);
    g_assert_cmpuint(figures.n_named, >, 0);
    g_assert_cmpuint(figures.n_silent, ==, 0);
}

static MlnXyz
emit(const MlnSimOptics *optics, MlnTrims trims)
{
    const MlnSimDrive drive = {
        .gains = {trims.gains[0] / 255.0, trims.gains[1] / 255.0, trims.gains[2] / 255.0},
        .light = trims.light / 100.0,
        .picture = {1, 1, 1}};

    return mln_sim_optics_emit(optics, &drive, 0);
}

static void
survey(const MlnSimOptics *optics, MlnPanelModel *model)
{
    MlnTrims probe;

    mln_panel_model_init(model, (MlnTrims){{255, 255, 255}, 100}, 70);
    while (mln_panel_model_get_probe(model, &probe))
        g_assert_cmpint(mln_panel_model_add(model, emit(optics, probe)), ==, MLN_PROBE_TAKEN);
}

static MlnTrims
adjust(const MlnSimOptics *optics, const MlnPanelModel *model, MlnXyz target)
{
    MlnClosedLoop loop;
    MlnTrims probe;

    mln_closed_loop_init(&loop, model, target, 6);
    while (mln_closed_loop_get_probe(&loop, &probe))
        g_assert_true(mln_closed_loop_add(&loop, emit(optics, probe)));
    return probe;
}

/* Gains above the knee give the same white, and flatten the highlights. */
static void
test_gains_stay_below_a_knee(void)
{
    MlnSimOptics optics;
    MlnPanelModel model;
    const MlnXyz target = mln_xy_to_xyz(mln_kelvin_to_xy(6500), 300);

    mln_sim_optics_init(&optics, 1, 1, 0.7);
    optics.curve = MLN_SIM_GAINS_CLIPPING;
    optics.clip_at = 0.3;
    survey(&optics, &model);

    const MlnTrims trims = adjust(&optics, &model, target);

    for (guint i = 0; i < 3; i++)
        g_assert_cmpint(trims.gains[i], <=, 77);
    g_assert_true(mln_light_matches(emit(&optics, trims), target));
}

/* Panels that are unlike the simulator's: the primaries of BT.709, and a curve for each gain. */
typedef double (*Curve)(double gain, guint channel);

static double
clip_at_the_middle(double gain, guint channel)
{
    return pow(MIN(2 * gain, 1), 2.2);
}

static double
clip_apart(double gain, guint channel)
{
    return pow(MIN(gain / (channel == 1 ? 0.72 : 0.95), 1) / (channel == 1 ? 0.72 : 0.95), 2.4);
}

static double
only_trim(double gain, guint channel)
{
    return 0.6 + 0.4 * gain;
}

static double
flatten(double gain, guint channel)
{
    return gain * gain * (3 - 2 * gain);
}

static MlnXyz
emit_along(Curve curve, MlnTrims trims)
{
    static const MlnPanelModel bt709 = {
        .primaries = {{206.2, 106.3, 9.7}, {178.8, 357.6, 59.6}, {90.3, 36.1, 475.3}}};
    double shares[3];

    for (guint i = 0; i < 3; i++)
        shares[i] = curve(trims.gains[i] / 255.0, i) * (0.1 + 0.9 * pow(trims.light / 100.0, 1.4));
    return mln_panel_model_mix(&bt709, shares);
}

static void
test_odd_curves(void)
{
    static const Curve curves[] = {clip_at_the_middle, clip_apart, only_trim, flatten};

    for (guint i = 0; i < 2 * G_N_ELEMENTS(curves); i++) {
        const Curve curve = curves[i / 2];
        MlnPanelModel model;
        MlnClosedLoop loop;
        MlnTrims probe;
        guint n_readings = 1;

        mln_panel_model_init(&model, (MlnTrims){{255, 255, 255}, 100}, 100);
        for (; mln_panel_model_get_probe(&model, &probe); n_readings++)
            g_assert_cmpint(mln_panel_model_add(&model, emit_along(curve, probe)), ==,
                            MLN_PROBE_TAKEN);

        /* As bright as the panel gets. */
        const MlnXyz target = mln_target_dim_to_reach(
            mln_xy_to_xyz(mln_kelvin_to_xy(i % 2 == 0 ? 6000 : 7200), 5000), &model, 1);

        mln_closed_loop_init(&loop, &model, target, MLN_READINGS_MAX - n_readings);
        while (mln_closed_loop_get_probe(&loop, &probe))
            g_assert_true(mln_closed_loop_add(&loop, emit_along(curve, probe)));
        g_assert_true(mln_light_matches(emit_along(curve, probe), target));
    }
}

static void
test_tiles_count_by_each_other(void)
{
    const MlnXy white = mln_kelvin_to_xy(6500);
    const MlnXyz lights[] = {mln_xy_to_xyz(white, 101.4), mln_xy_to_xyz(white, 100),
                             mln_xy_to_xyz(white, 70), mln_xy_to_xyz(white, 99.2)};

    g_assert_false(mln_light_matches(lights[0], lights[1]));
    g_assert_true(mln_light_matches_wall(lights[0], lights[1], lights, 3));
    g_assert_false(mln_light_matches_wall(lights[0], lights[1], lights, 4));
    g_assert_false(mln_light_matches_wall(lights[2], lights[1], lights, 3));
}

static void
test_far_targets(void)
{
    static const double targets[][2] = {{3200, 150}, {9300, 250}, {6500, 80}};

    for (guint seed = 0; seed < 12; seed++) {
        MlnSimOptics optics;
        MlnPanelModel model;
        const MlnXyz target =
            mln_xy_to_xyz(mln_kelvin_to_xy(targets[seed % 3][0]), targets[seed % 3][1]);

        mln_sim_optics_init(&optics, seed, 1, 0.7);
        survey(&optics, &model);
        g_assert_true(mln_light_matches(emit(&optics, adjust(&optics, &model, target)), target));
    }
}

static void
test_a_dim_panel_keeps_the_color(void)
{
    MlnSimOptics optics;
    MlnPanelModel model;
    const MlnXyz target = mln_xy_to_xyz(mln_kelvin_to_xy(6500), 2000);

    mln_sim_optics_init(&optics, 2, 1, 0.7);
    survey(&optics, &model);

    const MlnTrims trims = adjust(&optics, &model, target);

    g_assert_cmpint(trims.light, >=, 98);
    g_assert_cmpfloat(mln_uv_distance(mln_xyz_to_uv(emit(&optics, trims)), mln_xyz_to_uv(target)),
                      <, 0.001);
}

static void
test_a_light_without_effect_is_left_alone(void)
{
    MlnSimOptics optics;
    MlnPanelModel model;
    const MlnXyz target = mln_xy_to_xyz(mln_kelvin_to_xy(6500), 250);

    mln_sim_optics_init(&optics, 3, 1, 0.7);
    optics.light_floor = 0.97;
    survey(&optics, &model);

    const MlnTrims trims = adjust(&optics, &model, target);

    g_assert_cmpint(trims.light, ==, 70);
    g_assert_true(mln_light_matches(emit(&optics, trims), target));
}

static void
test_no_neighbor_passes_for_the_tile(void)
{
    const MlnXyz target = mln_xy_to_xyz(mln_kelvin_to_xy(6500), 350);

    for (guint seed = 0; seed < 100; seed++) {
        MlnSimOptics optics;
        MlnSimOptics neighbor;
        MlnPanelModel model;
        MlnClosedLoop loop;

        mln_sim_optics_init(&optics, seed, 1, 0.7);
        mln_sim_optics_init(&neighbor, seed + 1000, 1, 0.7);
        survey(&optics, &model);
        mln_closed_loop_init(&loop, &model, target, 6);
        g_assert_false(mln_closed_loop_add(&loop, target));
        g_assert_false(
            mln_closed_loop_add(&loop, emit(&neighbor, (MlnTrims){{255, 255, 255}, 70})));
        g_assert_false(mln_closed_loop_add(&loop, mln_sim_get_room_light()));
        g_assert_false(mln_closed_loop_add(&loop, (MlnXyz){0, 0, 0}));
    }
}

static void
test_what_is_white(void)
{
    /* The primaries and secondaries of BT.709. */
    static const MlnXy colors[] = {{0.64, 0.33},   {0.30, 0.60},   {0.15, 0.06},
                                   {0.225, 0.329}, {0.321, 0.154}, {0.419, 0.505}};

    for (gsize i = 0; i < G_N_ELEMENTS(colors); i++)
        g_assert_false(mln_light_is_white(mln_xy_to_xyz(colors[i], 200)));
    g_assert_false(mln_light_is_white(mln_sim_get_room_light()));
    g_assert_false(mln_light_is_white((MlnXyz){0, 0, 0}));
    g_assert_true(mln_light_is_white(mln_xy_to_xyz(mln_kelvin_to_xy(3000), 50)));
    g_assert_true(mln_light_is_white(mln_xy_to_xyz(mln_kelvin_to_xy(13000), 700)));
}

static void
test_typed_whites(void)
{
    static const char *const sound[] = {"6504", "6504K", " 6504 k", "0.3127,0.329", ".3127, .3290"};
    static const char *const bad[] = {"",    "warm",    "65",      "1e4",    "0.3127",    "0.3,",
                                      "nan", "0.3,0.0", "0.6,0.3", "6500,1", "0.3.1,0.3", "-6500"};
    MlnXyz white;

    for (gsize i = 0; i < G_N_ELEMENTS(sound); i++) {
        g_assert_true(mln_calibration_read_white(sound[i], &white, NULL));
        g_assert_cmpfloat_with_epsilon(mln_xyz_to_xy(white).x, 0.3127, 0.0002);
        g_assert_cmpfloat_with_epsilon(mln_xyz_to_xy(white).y, 0.3290, 0.0002);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(bad); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_false(mln_calibration_read_white(bad[i], &white, &error));
        g_assert_nonnull(strstr(error->message, bad[i]));
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/solver/hundred-walls", test_a_hundred_walls_with_no_light_to_spare);
    g_test_add_func("/solver/other-panels", test_other_panels);
    g_test_add_func("/solver/coarse-gains", test_coarse_gains_are_owned_up_to);
    g_test_add_func("/solver/knee", test_gains_stay_below_a_knee);
    g_test_add_func("/solver/odd-curves", test_odd_curves);
    g_test_add_func("/solver/by-each-other", test_tiles_count_by_each_other);
    g_test_add_func("/solver/far-targets", test_far_targets);
    g_test_add_func("/solver/dim-panel", test_a_dim_panel_keeps_the_color);
    g_test_add_func("/solver/light-without-effect", test_a_light_without_effect_is_left_alone);
    g_test_add_func("/solver/neighbor", test_no_neighbor_passes_for_the_tile);
    g_test_add_func("/solver/white", test_what_is_white);
    g_test_add_func("/solver/typed-whites", test_typed_whites);
    return g_test_run();
}

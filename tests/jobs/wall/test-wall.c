/* Planning, applying and reading back a wall. */

#include <string.h>

#include "base/error.h"
#include "jobs/wall/wall-apply.h"
#include "jobs/wall/wall-readback.h"
#include "site/wall-cabling.h"
#include "site/wall-held.h"
#include "site/wall-plan.h"
#include "wall-rig.h"

#define SICP1 "'profile': 'philips-sicp1'"

static void
reconfigure(MlnDisplay *display, const char *profile, guint stride, guint id)
{
    const MlnDisplayConfig config = {
        .name = mln_display_get_name(display), .id = id, .profile = profile, .stride = stride};

    g_assert_true(mln_display_configure(display, &config, NULL));
}

static void
test_cabling(void)
{
    /* For 3 × 2: the positions in the order of the cable, straight and snake, by rows and by
     * columns. */
    static const char *const ways[][4] = {
        [MLN_CORNER_TOP_LEFT] = {"123456", "123654", "142536", "145236"},
        [MLN_CORNER_TOP_RIGHT] = {"321654", "321456", "362514", "365214"},
        [MLN_CORNER_BOTTOM_LEFT] = {"456123", "456321", "415263", "412563"},
        [MLN_CORNER_BOTTOM_RIGHT] = {"654321", "654123", "635241", "632541"},
    };
    g_autoptr(WallRig) rig = wall_rig_new(3, 2, SICP1);

    for (guint corner = 0; corner < G_N_ELEMENTS(ways); corner++) {
        for (guint way = 0; way < G_N_ELEMENTS(ways[0]); way++) {
            const MlnCabling cabling = {corner, way >= 2, way % 2 == 1};

            g_assert_true(mln_cabling_fill(&cabling, rig->wall, rig->displays, NULL));
            for (guint step = 0; step < rig->displays->len; step++)
                g_assert_true(mln_wall_get_tile(rig->wall, ways[corner][way][step] - '1') ==
                              rig->displays->pdata[step]);
        }
    }
}

static void
test_apply(gconstpointer keys)
{
    g_autoptr(WallRig) rig = wall_rig_new(5, 2, keys);

    mln_cabling_fill(&(MlnCabling){.snake = TRUE}, rig->wall, rig->displays, NULL);
    mln_wall_set_frame_compensation(rig->wall, TRUE);
    g_assert_cmpint(mln_wall_compare_tile(rig->wall, NULL, 0), ==, MLN_TILE_UNKNOWN);
    wall_rig_do(mln_apply_wall_job_new(rig->wall, NULL));

    g_autofree char *log = test_sim_dup_log(rig->sim, "T 6");

    g_assert_cmpstr(log, ==,
                    "set tiling=on frame-compensation=on tile-position=10 wall-columns=5 "
                    "wall-rows=2; get tiling");
    g_assert_cmpint(test_sim_count(rig->sim, "all", "requests"), ==, 20);
    wall_rig_check(rig, "tile-position", "1 2 3 4 5 10 9 8 7 6");
    g_assert_cmpint(mln_wall_compare_tile(rig->wall, NULL, 0), ==, MLN_TILE_AS_PLANNED);
    mln_wall_swap_tiles(rig->wall, 0, 1);
    g_assert_cmpint(mln_wall_compare_tile(rig->wall, NULL, 0), ==, MLN_TILE_DIFFERENT);
    wall_rig_do(mln_untile_job_new(rig->displays, NULL));
    g_assert_cmpint(mln_wall_compare_tile(rig->wall, NULL, 0), ==, MLN_TILE_SINGLE);
    wall_rig_check(rig, "tile-position", "1 2 3 4 5 10 9 8 7 6");
}

static void
test_each_display_has_its_stride(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(3, 2, SICP1);

    reconfigure(rig->displays->pdata[0], "philips-sicp1", 15, 1);
    wall_rig_do(mln_apply_wall_job_new(rig->wall, NULL));
    /* The simulated display has stride 5, to which 0x12 means 3 × 4. */
    wall_rig_check(rig, "wall-rows", "4 2 2 2 2 2");

    g_auto(GStrv) sums = mln_wall_describe_size_bytes(rig->wall, NULL);

    g_assert_cmpstrv(sums, ((const char *[]){"Stride 15: (2 − 1) × 15 + 3 = 18 = 0x12",
                                             "Stride 5: (2 − 1) × 5 + 3 = 8 = 0x08", NULL}));
}

static void
test_ignored_write_fails_and_is_retried_alone(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(3, 1, SICP1);
    g_autoptr(MlnJob) job = mln_apply_wall_job_new(rig->wall, NULL);

    test_sim_fault(rig->sim, "T 2", "ignored count=1");
    g_assert_cmpuint(wall_rig_run(job), ==, 1);
    g_assert_error(mln_job_item_get_result(mln_job_get_item(job, 1))->error, MLN_ERROR,
                   MLN_ERROR_UNCONFIRMED);
    g_assert_cmpuint(wall_rig_run(job), ==, 0);
    wall_rig_check(rig, "tiling", "on on on");
    g_assert_cmpint(test_sim_count(rig->sim, "T 1", "sets"), ==, 1);
}

static void
test_all_obstacles_are_told(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(11, 1, SICP1);
    g_autoptr(GError) error = NULL;

    reconfigure(rig->displays->pdata[8], "a6-signage", 0, 9);
    reconfigure(rig->displays->pdata[9], "agneovo-smq", 0, 10);
    reconfigure(rig->displays->pdata[10], "philips-sicp2", 0, 0);
    g_assert_null(mln_apply_wall_job_new(rig->wall, &error));
    g_assert_true(
        g_pattern_match_simple("T 1, T 2, T 3 and 5 more: *stride 5*Stride 15 would fit*\n"
                               "T 9: *No stride of the profile a6-signage fits*\n"
                               "T 10: *agneovo-smq has no tiling command*\n"
                               "T 11: A broadcast*",
                               error->message));
    g_assert_cmpint(test_sim_count(rig->sim, "all", "requests"), ==, 0);
}

static MlnWallReadback *
survey_of(const WallRig *rig, GError **error)
{
    g_autoptr(MlnJob) job = mln_wall_readback_job_new(rig->displays);

    wall_rig_run(job);
    return mln_wall_readback_new(job, MLN_ROTATION_NONE, error);
}

static void
test_survey_explains_conflicts(void)
{
    g_autoptr(WallRig) rig =
        wall_rig_new(3, 2, SICP1 ", 'values': {'tiling': 'on', 'wall-columns': 3, 'wall-rows': 2}");

    wall_rig_set(rig, "tile-position", "2 1 1 4 5 6");
    wall_rig_set(rig, "wall-rows", "2 2 2 4 2 2");
    wall_rig_set(rig, "frame-compensation", "on on on on on off");
    test_sim_run(rig->sim, "kill 'T 5'");

    g_autoptr(MlnWallReadback) survey = survey_of(rig, NULL);
    static const char *const notes[] = {
        "T 5: *",
        "T 3: *position 1, and so does T 2*",
        "T 4: *3 × 4, and others one of 3 × 2*",
        "T 6: *frame compensation differs*",
        "No display holds the positions 3, 4, 5.",
    };

    g_assert_cmpuint(survey->notes->len, ==, G_N_ELEMENTS(notes));
    for (gsize i = 0; i < G_N_ELEMENTS(notes); i++)
        g_assert_true(g_pattern_match_simple(notes[i], survey->notes->pdata[i]));

    mln_wall_readback_apply(survey, rig->wall);
    g_assert_true(mln_wall_get_frame_compensation(rig->wall));
    for (guint i = 0; i < rig->displays->len; i++)
        g_assert_true(mln_wall_get_tile(rig->wall, i) == rig->displays->pdata["213456"[i] - '1']);
}

static void
test_survey_of_new_displays(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(2, 1, SICP1);
    g_autoptr(GError) error = NULL;

    g_assert_null(survey_of(rig, &error));
    g_assert_nonnull(strstr(error->message, "None of these displays"));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/wall/cabling", test_cabling);
    g_test_add_data_func("/wall/apply/a6-signage", "'profile': 'a6-signage'", test_apply);
    g_test_add_data_func("/wall/apply/philips-sicp1", SICP1, test_apply);
    g_test_add_data_func("/wall/apply/philips-sicp2", "'profile': 'philips-sicp2'", test_apply);
    g_test_add_func("/wall/apply/strides", test_each_display_has_its_stride);
    g_test_add_func("/wall/apply/ignored", test_ignored_write_fails_and_is_retried_alone);
    g_test_add_func("/wall/apply/obstacles", test_all_obstacles_are_told);
    g_test_add_func("/wall/survey/conflicts", test_survey_explains_conflicts);
    g_test_add_func("/wall/survey/new-displays", test_survey_of_new_displays);
    return g_test_run();
}

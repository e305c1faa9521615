/* Trims, dimming, staggered power-on and locks. */

#include <string.h>

#include "jobs/lock.h"
#include "jobs/power-sequence.h"
#include "jobs/wall/color-match.h"
#include "jobs/wall/dim.h"
#include "wall-rig.h"

#define SICP2 "'profile': 'philips-sicp2'"
#define ENDLESS_INTERVAL_MS (3600 * 1000)

static void
test_trim_chooses_the_user_mode(void)
{
    g_autoptr(WallRig) rig =
        wall_rig_new(2, 1, SICP2 ", 'values': {'color-temperature': '6500k', 'red-gain': 250}");
    g_autoptr(MlnValues) values = mln_values_new_with("red-gain", "231", NULL);
    g_autoptr(MlnJob) job = mln_trim_job_new(rig->displays->pdata[1], values);

    g_assert_cmpuint(wall_rig_run(job), ==, 0);
    wall_rig_check(rig, "color-temperature", "6500k user");
    wall_rig_check(rig, "red-gain", "250 231");
    wall_rig_do(mln_undo_trims_job_new(job));
    wall_rig_check(rig, "color-temperature", "6500k 6500k");
    wall_rig_check(rig, "red-gain", "250 250");
}

static void
test_copy_and_undo(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(3, 1, SICP2);
    g_autoptr(MlnJob) job = mln_copy_trims_job_new(rig->displays->pdata[1], rig->displays);
    g_autoptr(MlnJob) again = mln_copy_trims_job_new(rig->displays->pdata[1], rig->displays);

    wall_rig_set(rig, "color-temperature", "native user user");
    wall_rig_set(rig, "blue-gain", "255 220 230");
    wall_rig_set(rig, "brightness", "50 61 61");
    g_assert_cmpuint(wall_rig_run(job), ==, 0);
    wall_rig_check(rig, "color-temperature", "user user user");
    wall_rig_check(rig, "blue-gain", "220 220 220");
    wall_rig_check(rig, "brightness", "61 61 61");
    g_assert_cmpint(test_sim_count(rig->sim, "T 2", "sets"), ==, 0);
    g_assert_cmpint(test_sim_count(rig->sim, "T 3", "sets"), ==, 1);

    g_assert_cmpuint(wall_rig_run(again), ==, 0);
    g_assert_null(mln_undo_trims_job_new(again));
    wall_rig_do(mln_undo_trims_job_new(job));
    wall_rig_check(rig, "color-temperature", "native user user");
    wall_rig_check(rig, "blue-gain", "255 220 230");
    wall_rig_check(rig, "brightness", "50 61 61");
}

static void
test_copy_waits_for_its_reference(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(2, 1, SICP2);
    g_autoptr(MlnJob) job = mln_copy_trims_job_new(rig->displays->pdata[0], rig->displays);

    wall_rig_set(rig, "color-temperature", "9300k user");
    test_sim_fault(rig->sim, "T 1", "refuse");
    g_assert_cmpuint(wall_rig_run(job), ==, 2);
    g_assert_cmpint(test_sim_count(rig->sim, "all", "sets"), ==, 0);
    test_sim_run(rig->sim, "heal");
    g_assert_cmpuint(wall_rig_run(job), ==, 0);
    wall_rig_check(rig, "color-temperature", "9300k 9300k");
}

static void
test_dim_keeps_differences(void)
{
    static const struct {
        int level;
        const char *lights;
    } steps[] = {{40, "36 40 33"}, {0, "3 7 0"}, {100, "96 100 93"}, {74, "70 74 67"}};
    g_autoptr(WallRig) rig = wall_rig_new(3, 1, "'profile': 'a6-signage'");
    int level = 0;

    g_assert_false(mln_dim_get_level(rig->displays, &level));
    wall_rig_set(rig, "backlight", "70 74 67");
    for (gsize i = 0; i < G_N_ELEMENTS(steps); i++) {
        wall_rig_do(mln_dim_job_new(rig->displays, steps[i].level, MLN_DIM_ALL_OR_NONE, NULL));
        wall_rig_check(rig, "backlight", steps[i].lights);
    }
    g_assert_true(mln_dim_get_level(rig->displays, &level));
    g_assert_cmpint(level, ==, 74);
}

static void
test_dim_catches_up_on_a_retry(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(3, 1, SICP2);
    g_autoptr(MlnJob) strict = mln_dim_job_new(rig->displays, 30, MLN_DIM_ALL_OR_NONE, NULL);
    g_autoptr(MlnJob) job = mln_dim_job_new(rig->displays, 30, MLN_DIM_THOSE_THAT_ANSWER, NULL);

    wall_rig_set(rig, "brightness", "70 65 68");
    test_sim_fault(rig->sim, "T 2", "refuse");
    g_assert_cmpuint(wall_rig_run(strict), ==, 3);
    g_assert_true(mln_dim_job_held_back(strict));
    wall_rig_check(rig, "brightness", "70 65 68");

    test_sim_fault(rig->sim, "T 3", "ignored on=set");
    g_assert_cmpuint(wall_rig_run(job), ==, 2);
    wall_rig_check(rig, "brightness", "30 65 68");
    test_sim_run(rig->sim, "heal");
    g_assert_cmpuint(wall_rig_run(job), ==, 0);
    wall_rig_check(rig, "brightness", "30 25 28");
}

static void
test_dim_is_never_half_done(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(4, 1, SICP2 ", 'delay-ms': 10");
    g_autoptr(MlnJob) job = mln_dim_job_new(rig->displays, 30, MLN_DIM_ALL_OR_NONE, NULL);

    wall_rig_set(rig, "brightness", "70 65 68 69");
    mln_job_run_async(job, NULL, NULL, NULL);
    test_sim_wait_for_count(rig->sim, "all", "sets", 1);
    mln_job_cancel(job);
    test_wait_until(!mln_job_is_running(job));
    wall_rig_check(rig, "brightness", "30 25 28 29");
}

static void
test_power_on_in_sequence(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(3, 1, SICP2 ", 'values': {'power': 'off'}");
    g_autoptr(MlnJob) job = mln_power_on_job_new(rig->displays, ENDLESS_INTERVAL_MS, NULL);

    mln_job_run_async(job, NULL, NULL, NULL);
    test_wait_until(mln_job_get_n_finished(job) == 1);
    mln_job_cancel(job);
    test_wait_until(!mln_job_is_running(job));
    wall_rig_check(rig, "power", "on off off");
    wall_rig_do(mln_power_on_job_new(rig->displays, 1, NULL));
    wall_rig_check(rig, "power", "on on on");
}

static void
test_switch_on_delays(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(3, 1, "'profile': 'philips-sicp1'");
    g_autoptr(GError) error = NULL;

    wall_rig_do(mln_switch_on_delay_job_new(rig->displays, 4, NULL));
    wall_rig_check(rig, "switch-on-delay", "1 5 9");
    g_assert_null(mln_switch_on_delay_job_new(rig->displays, 25, &error));
    g_assert_nonnull(strstr(error->message, "T 3 would need a switch-on delay of 51 s"));
    wall_rig_do(mln_switch_on_delay_job_new(rig->displays, 0, NULL));
    wall_rig_check(rig, "switch-on-delay", "off off off");
}

static void
test_lock(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(2, 1, "'profile': 'a6-signage'");

    wall_rig_do(mln_lock_job_new(rig->displays, TRUE));
    wall_rig_check(rig, "remote-lock", "locked locked");
    wall_rig_check(rig, "keypad-lock", "locked locked");
    wall_rig_do(mln_lock_job_new(rig->displays, FALSE));
    wall_rig_check(rig, "keypad-lock", "unlocked unlocked");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/trim/user-mode", test_trim_chooses_the_user_mode);
    g_test_add_func("/trim/copy-and-undo", test_copy_and_undo);
    g_test_add_func("/trim/silent-reference", test_copy_waits_for_its_reference);
    g_test_add_func("/dim/differences", test_dim_keeps_differences);
    g_test_add_func("/dim/retry", test_dim_catches_up_on_a_retry);
    g_test_add_func("/dim/cancel", test_dim_is_never_half_done);
    g_test_add_func("/stagger/sequence", test_power_on_in_sequence);
    g_test_add_func("/stagger/delays", test_switch_on_delays);
    g_test_add_func("/lock/both", test_lock);
    return g_test_run();
}

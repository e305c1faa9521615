/* A display stands out, and ends up as it was. */

#include <string.h>

#include "base/error.h"
#include "jobs/identify.h"
#include "wall-rig.h"

#define NO_PAUSE 0
#define ENDLESS_PAUSE_MS (3600 * 1000)

typedef struct {
    const char *keys, *fault;
    const char *setting, *before, *striking;
} Means;

static void
test_cancel_puts_back(gconstpointer data)
{
    const Means *means = data;
    g_autoptr(WallRig) rig = wall_rig_new(2, 1, means->keys);
    g_autoptr(MlnJob) job =
        mln_identify_job_new(rig->displays, MLN_IDENTIFY_UNTIL_CANCELLED, ENDLESS_PAUSE_MS);
    g_autoptr(GAsyncResult) result = NULL;

    test_sim_set(rig->sim, "T 1", means->setting, means->before);
    if (means->fault != NULL)
        test_sim_fault(rig->sim, "T 1", means->fault);
    mln_job_run_async(job, NULL, test_store_result, &result);
    test_sim_wait_for(rig->sim, "T 1", means->setting, means->striking);
    mln_job_cancel(job);
    g_assert_true(mln_job_run_finish(job, test_wait_result(&result), NULL));
    g_assert_cmpstr(test_sim_get(rig->sim, "T 1", means->setting), ==, means->before);
    g_assert_cmpint(test_sim_count(rig->sim, "T 2", "sets"), ==, 0);
}

static void
test_two_jobs_take_turns(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(2, 1, "'profile': 'a6-signage'");
    g_autoptr(MlnJob) first = mln_identify_job_new(rig->displays, 2, NO_PAUSE);

    wall_rig_set(rig, "backlight", "71 12");
    mln_job_run_async(first, NULL, NULL, NULL);
    test_sim_wait_for_count(rig->sim, "T 1", "sets", 1);
    wall_rig_do(mln_identify_job_new(rig->displays, 1, NO_PAUSE));
    wall_rig_check(rig, "backlight", "71 12");
    g_assert_cmpint(test_sim_count_done(rig->sim, "all", "backlight"), ==, 12);
}

static void
test_putting_back_is_tried_again(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(2, 1, "'profile': 'agneovo-smq'");
    g_autoptr(MlnJob) job = mln_identify_job_new(rig->displays, 1, NO_PAUSE);

    test_sim_fault(rig->sim, "T 1", "ignored on=set skip=1 count=1");
    test_sim_fault(rig->sim, "T 2", "ignored on=set skip=1");
    g_assert_cmpuint(wall_rig_run(job), ==, 1);
    wall_rig_check(rig, "screen-mute", "off on");
    g_assert_nonnull(strstr(mln_job_item_get_result(mln_job_get_item(job, 1))->error->message,
                            "set screen-mute to off"));
}

static void
test_standby_is_left_alone(void)
{
    g_autoptr(WallRig) rig =
        wall_rig_new(2, 1, "'profile': 'philips-sicp2', 'values': {'power': 'off'}");
    g_autoptr(MlnJob) job = mln_identify_job_new(rig->displays, 1, NO_PAUSE);

    g_assert_cmpuint(wall_rig_run(job), ==, 2);
    g_assert_error(mln_job_item_get_result(mln_job_get_item(job, 0))->error, MLN_ERROR,
                   MLN_ERROR_REFUSED);
    g_assert_cmpint(test_sim_count(rig->sim, "all", "sets"), ==, 0);
}

int
main(int argc, char **argv)
{
    static const Means all[] = {
        {"'profile': 'agneovo-smq'", NULL, "screen-mute", "off", "on"},
        {"'profile': 'philips-sicp2'", NULL, "screen-mute", "on", "off"},
        {"'profile': 'philips-sicp2'", "refuse opcode=71", "test-pattern", "off", "red"},
        {"'profile': 'philips-sicp2'", "ignored opcode=72", "test-pattern", "ramp", "off"},
        {"'profile': 'a6-signage'", NULL, "backlight", "83", "0"},
        {"'profile': 'philips-sicp1'", NULL, "brightness", "17", "100"},
    };

    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(all); i++) {
        g_autofree char *path =
            g_strdup_printf("/identify/cancel/%s-%s", all[i].setting, all[i].before);

        g_test_add_data_func(path, &all[i], test_cancel_puts_back);
    }
    g_test_add_func("/identify/turns", test_two_jobs_take_turns);
    g_test_add_func("/identify/retry", test_putting_back_is_tried_again);
    g_test_add_func("/identify/standby", test_standby_is_left_alone);
    return g_test_run();
}

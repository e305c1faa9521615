/* A step lands once, whatever is lost on the way. */

#include "jobs/read-write.h"
#include "wall-rig.h"

static MlnJob *
new_job(WallRig *rig, const char *const *pairs)
{
    g_autoptr(MlnValues) values = mln_values_new();
    g_autoptr(MlnValues) steps = mln_values_new();

    g_assert_true(mln_settings_read_pairs(rig->displays, pairs, FALSE, values, steps, NULL));
    return mln_step_job_new(rig->displays, values, steps, NULL);
}

static void
test_fresh_start(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(2, 1, "'profile': 'agneovo-smq'");

    wall_rig_do(new_job(rig, (const char *const[]){"volume=10", NULL}));
    wall_rig_set(rig, "volume", "20 98");
    wall_rig_do(new_job(rig, (const char *const[]){"power=off", "volume+=5", NULL}));
    wall_rig_check(rig, "volume", "25 100");
    wall_rig_do(new_job(rig, (const char *const[]){"volume-=10%", "power=true", NULL}));
    wall_rig_check(rig, "volume", "15 90");
}

/* The second display takes the value only after the first run has given it up. */
static void
test_second_run(void)
{
    g_autoptr(WallRig) rig = wall_rig_new(2, 1, "'profile': 'agneovo-smq'");
    g_autoptr(MlnJob) job = new_job(rig, (const char *const[]){"volume+=5", NULL});

    wall_rig_set(rig, "volume", "20 40");
    test_sim_run(rig->sim, "fault 'T 1' lost-ack count=1");
    test_sim_run(rig->sim, "fault 'T 2' ignored");
    g_assert_cmpuint(wall_rig_run(job), ==, 1);
    test_sim_run(rig->sim, "heal all");
    wall_rig_set(rig, "volume", "25 45");
    g_assert_cmpuint(wall_rig_run(job), ==, 0);
    g_assert_cmpuint(wall_rig_run(job), ==, 0);
    wall_rig_check(rig, "volume", "25 45");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/steps/fresh-start", test_fresh_start);
    g_test_add_func("/steps/second-run", test_second_run);
    return g_test_run();
}

/* What the user must hear before a write. */

#include "jobs/detect/profile-verify.h"
#include "jobs/preflight.h"
#include "jobs/preset/preset-jobs.h"
#include "jobs/read-write.h"
#include "jobs/standby-mode.h"
#include "support/simulator.h"

typedef struct {
    TestSim *sim;
    MlnSite *site;
    GPtrArray *displays;
} Scene;

static Scene
scene_new(const char *real_profile, const char *chosen_profile)
{
    Scene scene = {test_sim_new("{'connections': [{'displays': [{'name': 'A', 'profile': '%s'}]}]}",
                                real_profile),
                   mln_site_new(), NULL};

    mln_site_add_display(scene.site, test_sim_get_address(scene.sim, "A"), NULL,
                         &(MlnDisplayConfig){.name = "A", .id = 1, .profile = chosen_profile},
                         NULL);
    scene.displays = mln_site_select_all(scene.site);
    return scene;
}

static void
scene_clear(Scene *self)
{
    g_ptr_array_unref(self->displays);
    g_object_unref(self->site);
    test_sim_free(self->sim);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scene, scene_clear)

static MlnJob *
new_write(const Scene *scene, const char *name, const char *value)
{
    g_autoptr(MlnValues) values = mln_values_new_with(name, value, NULL);

    return mln_write_job_new(scene->displays, values, NULL);
}

/* Takes the job. 0 is no concern. */
static MlnConcernKind
find_concern(MlnJob *taken)
{
    g_autoptr(MlnJob) job = taken;
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(MlnConcern) concern = NULL;

    mln_preflight_async(job, 0, NULL, test_store_result, &result);
    g_assert_true(mln_preflight_finish(job, test_wait_result(&result), &concern, NULL));
    return concern != NULL ? concern->kind : 0;
}

/* Takes the job. */
static gboolean
run(MlnJob *taken)
{
    g_autoptr(MlnJob) job = taken;
    g_autoptr(GAsyncResult) result = NULL;

    mln_job_run_async(job, NULL, test_store_result, &result);
    return mln_job_run_finish(job, test_wait_result(&result), NULL);
}

static gboolean
read_power(const Scene *scene)
{
    return run(mln_read_job_new(scene->displays, (const char *const[]){"power", NULL}, 0));
}

static void
test_every_way_to_switch_off(void)
{
    g_auto(Scene) scene = scene_new("a6-signage", "a6-signage");
    g_autoptr(MlnValues) off = mln_values_new_with("power", "off", NULL);
    MlnPreset *preset = mln_site_add_preset(scene.site, "Night", NULL);

    mln_preset_set(preset, MLN_SCOPE_ALL, NULL, off);
    g_assert_cmpint(find_concern(new_write(&scene, "power", "OFF")), ==, MLN_CONCERN_POWER_OFF);
    g_assert_cmpint(find_concern(new_write(&scene, "remote-key", "power")), ==,
                    MLN_CONCERN_POWER_OFF);
    g_assert_cmpint(find_concern(mln_recall_job_new(scene.site, preset, NULL, NULL)), ==,
                    MLN_CONCERN_POWER_OFF);
    g_assert_cmpint(find_concern(new_write(&scene, "power", "on")), ==, 0);
    g_assert_cmpint(test_sim_count(scene.sim, "A", "sets"), ==, 0);
}

static void
test_safe_standby_mode(void)
{
    g_auto(Scene) scene = scene_new("philips-sicp2", "philips-sicp2");

    g_assert_true(read_power(&scene));
    g_assert_cmpint(find_concern(new_write(&scene, "power", "off")), ==, MLN_CONCERN_POWER_OFF);
    g_assert_true(run(mln_set_standby_modes_job_new(scene.displays)));
    g_assert_cmpint(find_concern(new_write(&scene, "power", "off")), ==, 0);
}

static void
test_destructive_before_detection(void)
{
    g_auto(Scene) scene = scene_new("agneovo-smq", MLN_PROFILE_AUTO);
    MlnJob *forced = new_write(&scene, "factory-reset", "");

    g_assert_cmpint(find_concern(new_write(&scene, "factory-reset", "")), ==,
                    MLN_CONCERN_DESTRUCTIVE);
    mln_job_set_forced(forced, TRUE);
    g_assert_cmpint(find_concern(forced), ==, 0);
}

static void
test_wrong_profile(void)
{
    g_auto(Scene) scene = scene_new("planar-simplicity", "a6-signage");

    /* Nothing is known of it yet, so the job itself has to stop. */
    g_assert_false(run(new_write(&scene, "brightness", "7")));

    /* The simulator's count of sets includes the reads that its family does not know. */
    g_autoptr(JsonObject) stats = test_sim_ask(scene.sim, "stats A");

    g_assert_cmpuint(json_object_get_size(json_object_get_object_member(stats, "done")), ==, 0);
    g_assert_cmpint(find_concern(new_write(&scene, "brightness", "7")), ==,
                    MLN_CONCERN_WRONG_PROFILE);
    g_assert_cmpint(find_concern(new_write(&scene, "power", "on")), ==, 0);
    mln_profile_check_switch(scene.displays->pdata[0]);
    g_assert_cmpint(find_concern(new_write(&scene, "brightness", "7")), ==, 0);
    g_assert_true(run(new_write(&scene, "brightness", "7")));
    g_assert_cmpstr(test_sim_get(scene.sim, "A", "brightness"), ==, "7");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/preflight/every-way-to-switch-off", test_every_way_to_switch_off);
    g_test_add_func("/preflight/safe-standby-mode", test_safe_standby_mode);
    g_test_add_func("/preflight/destructive-before-detection", test_destructive_before_detection);
    g_test_add_func("/preflight/wrong-profile", test_wrong_profile);
    return g_test_run();
}

/* Jobs, the poller, and what a display's record says while they work. */

#include "base/error.h"
#include "jobs/poller.h"
#include "jobs/read-write.h"
#include "site/store/store.h"
#include "support/simulator.h"

#define ONE "{'connections': [{'timeout-ms': %d, 'displays': [{'name': 'A', 'profile': '%s'%s}]}]}"
#define PATIENT_MS 60000
#define BRIEF_MS 250

typedef struct {
    TestSim *sim;
    MlnStore *store;
    GPtrArray *displays;
    MlnDisplay *first;
} Scene;

static Scene
scene_new(TestSim *sim)
{
    Scene scene = {.sim = sim};

    scene.store = mln_store_open(test_sim_get_site_path(sim), MLN_STORE_DEFAULT, NULL);
    scene.displays = mln_site_select_all(mln_store_get_site(scene.store));
    scene.first = g_ptr_array_index(scene.displays, 0);
    return scene;
}

static void
scene_clear(Scene *self)
{
    g_ptr_array_unref(self->displays);
    g_object_unref(self->store);
    test_sim_free(self->sim);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scene, scene_clear)

static gboolean
run(MlnJob *job)
{
    g_autoptr(GAsyncResult) result = NULL;

    mln_job_run_async(job, NULL, test_store_result, &result);
    return mln_job_run_finish(job, test_wait_result(&result), NULL);
}

static void
start_write(MlnDisplay *display, const char *name, const char *value, GAsyncResult **result)
{
    g_autoptr(MlnValues) values = mln_values_new_with(name, value, NULL);

    mln_display_write_async(display, values, MLN_WRITE_DEFAULT, MLN_PRIORITY_USER, NULL,
                            test_store_result, result);
}

static gboolean
holds(MlnDisplay *display, const char *name, const char *value)
{
    return g_strcmp0(mln_display_get_value(display, name), value) == 0;
}

static void
test_retry_runs_only_the_failures(void)
{
    g_auto(Scene) scene = scene_new(test_sim_new("{'connections': [{'copies': 3, 'timeout-ms': %d, "
                                                 "'displays': [{'profile': 'agneovo-smq'}]}]}",
                                                 PATIENT_MS));
    g_autoptr(MlnValues) values = mln_values_new_with("volume", "7", NULL);
    g_autoptr(MlnJob) job = mln_write_job_new(scene.displays, values, NULL);

    test_sim_fault(scene.sim, "Display 2", "refuse");
    g_assert_false(run(job));
    g_assert_cmpuint(mln_job_get_n_failed(job), ==, 1);
    g_assert_cmpint(mln_job_item_get_state(mln_job_get_item(job, 1)), ==, MLN_JOB_ITEM_FAILED);

    test_sim_run(scene.sim, "heal all");
    g_assert_true(run(job));
    g_assert_cmpuint(mln_job_get_n_finished(job), ==, 3);
    g_assert_cmpstr(test_sim_get(scene.sim, "Display 2", "volume"), ==, "7");
    g_assert_cmpint(test_sim_count(scene.sim, "Display 1", "sets"), ==, 1);
}

static void
test_cancel_drops_what_waits(void)
{
    g_auto(Scene) scene = scene_new(test_sim_new("{'connections': [{'copies': 3, 'timeout-ms': %d, "
                                                 "'displays': [{'profile': 'agneovo-smq'}]}]}",
                                                 PATIENT_MS));
    g_autoptr(MlnValues) values = mln_values_new_with("volume", "7", NULL);
    g_autoptr(MlnJob) job = mln_write_job_new(scene.displays, values, NULL);
    g_autoptr(MlnJob) unstarted = mln_write_job_new(scene.displays, values, NULL);
    g_autoptr(GAsyncResult) result = NULL;

    mln_job_cancel(unstarted);
    g_assert_false(run(unstarted));
    g_assert_cmpint(test_sim_count(scene.sim, "all", "requests"), ==, 0);

    mln_job_set_stagger(job, 10 * PATIENT_MS);
    mln_job_run_async(job, NULL, test_store_result, &result);
    test_wait_until(mln_job_get_n_finished(job) == 1);
    mln_job_cancel(job);
    g_assert_false(mln_job_run_finish(job, test_wait_result(&result), NULL));
    g_assert_cmpuint(mln_job_get_n_failed(job), ==, 2);
    g_assert_cmpint(test_sim_count(scene.sim, "all", "sets"), ==, 1);
}

static void
test_a_failed_write_shows_the_displays_value(void)
{
    g_auto(Scene) scene = scene_new(test_sim_new(
        ONE, PATIENT_MS, "agneovo-smq", ", 'values': {'volume': 30}, 'faults': ['ignored']"));
    g_autoptr(GAsyncResult) result = NULL;

    start_write(scene.first, "volume", "7", &result);
    g_assert_cmpint(mln_display_get_value_status(scene.first, "volume"), ==, MLN_VALUE_PENDING);
    g_assert_cmpstr(mln_display_get_wanted(scene.first, "volume"), ==, "7");
    g_assert_null(mln_display_get_value(scene.first, "volume"));

    mln_display_result_free(mln_display_finish(scene.first, test_wait_result(&result), NULL));
    g_assert_cmpint(mln_display_get_value_status(scene.first, "volume"), ==, MLN_VALUE_FAILED);
    g_assert_true(holds(scene.first, "volume", "30"));
    g_assert_nonnull(mln_display_get_value_problem(scene.first, "volume"));
}

static void
test_an_unconfirmed_reset_voids_the_record(void)
{
    g_auto(Scene) scene = scene_new(test_sim_new(ONE, PATIENT_MS, "philips-sicp1", ""));
    g_autoptr(GAsyncResult) written = NULL;
    g_autoptr(GAsyncResult) reset = NULL;

    start_write(scene.first, "volume", "7", &written);
    mln_display_result_free(mln_display_finish(scene.first, test_wait_result(&written), NULL));
    g_assert_true(holds(scene.first, "volume", "7"));

    test_sim_fault(scene.sim, "A", "drop on=set");
    start_write(scene.first, "factory-reset", "", &reset);

    g_autoptr(MlnDisplayResult) answer =
        mln_display_finish(scene.first, test_wait_result(&reset), NULL);

    g_assert_error(answer->error, MLN_ERROR, MLN_ERROR_UNCONFIRMED);
    g_assert_null(mln_display_get_value(scene.first, "volume"));
}

static void
test_a_reply_never_lands_on_another_display(void)
{
    g_auto(Scene) scene = scene_new(test_sim_new(ONE, PATIENT_MS, "agneovo-smq", ""));
    MlnDisplayConfig config = *mln_display_get_config(scene.first);
    g_autoptr(GAsyncResult) result = NULL;

    mln_display_read_async(scene.first, (const char *const[]){"volume", NULL}, MLN_READ_DEFAULT,
                           MLN_PRIORITY_USER, NULL, test_store_result, &result);
    config.id = 2;
    g_assert_true(mln_display_configure(scene.first, &config, NULL));
    mln_display_result_free(mln_display_finish(scene.first, test_wait_result(&result), NULL));
    g_assert_null(mln_display_get_value(scene.first, "volume"));
}

static void
test_waking_ends_at_its_deadline(void)
{
    g_auto(Scene) scene = scene_new(
        test_sim_new(ONE, BRIEF_MS, "agneovo-smq", ", 'mac': '02:00:00:00:00:01', 'dead': true"));
    g_autoptr(GAsyncResult) result = NULL;

    mln_display_set_wake_timeout(2500);
    start_write(scene.first, "power", "on", &result);
    g_assert_cmpint(mln_display_get_state(scene.first), ==, MLN_STATE_WAKING);

    g_autoptr(MlnDisplayResult) answer =
        mln_display_finish(scene.first, test_wait_result(&result), NULL);

    mln_display_set_wake_timeout(PATIENT_MS);
    g_assert_error(answer->error, MLN_ERROR, MLN_ERROR_NO_REPLY);
    /* The connection was made, so its network is awake. */
    g_assert_false(g_str_match_string("Wake-on-LAN", answer->error->message, FALSE));
    g_assert_cmpint(mln_display_get_state(scene.first), ==, MLN_STATE_NO_REPLY);
}

static void
test_waking_keeps_trying(void)
{
    g_auto(Scene) scene = scene_new(test_sim_new(
        ONE, BRIEF_MS, "agneovo-smq", ", 'mac': '02:00:00:00:00:01', 'values': {'power': 'off'}"));
    g_autoptr(GAsyncResult) result = NULL;

    test_sim_run(scene.sim, "unplug A");
    start_write(scene.first, "power", "on", &result);
    test_sim_wait_for_count(scene.sim, "A", "wakes", 1);
    g_assert_cmpint(mln_display_get_state(scene.first), ==, MLN_STATE_WAKING);
    test_sim_run(scene.sim, "replug A");

    g_autoptr(MlnDisplayResult) answer =
        mln_display_finish(scene.first, test_wait_result(&result), NULL);

    g_assert_no_error(answer->error);
    g_assert_cmpint(mln_display_get_state(scene.first), ==, MLN_STATE_ON);
}

static void
test_poller_follows_the_display(void)
{
    g_auto(Scene) scene = scene_new(test_sim_new(ONE, PATIENT_MS, "agneovo-smq", ""));
    g_autoptr(MlnPoller) poller =
        mln_poller_new(mln_site_get_displays(mln_store_get_site(scene.store)));

    test_wait_until(mln_display_get_value(scene.first, "source") != NULL);
    g_assert_null(mln_display_get_value(scene.first, "volume"));

    mln_poller_set_focus(poller, scene.displays, (const char *const[]){"volume", "model", NULL});
    test_wait_until(mln_display_get_value(scene.first, "model") != NULL);
    test_sim_set(scene.sim, "A", "volume", "3");
    test_wait_until(holds(scene.first, "volume", "3"));

    test_sim_run(scene.sim, "unplug A");
    test_wait_until(mln_display_get_state(scene.first) == MLN_STATE_UNREACHABLE);
    g_assert_null(mln_display_get_value(scene.first, "volume"));
    g_assert_nonnull(mln_display_get_value(scene.first, "model"));

    test_sim_set(scene.sim, "A", "model", "REPLACED");
    test_sim_run(scene.sim, "replug A");
    mln_poller_refresh(poller);
    test_wait_until(holds(scene.first, "volume", "3") && holds(scene.first, "model", "REPLACED"));
}

static void
test_standby_is_asked_for_power_alone(void)
{
    g_auto(Scene) scene =
        scene_new(test_sim_new(ONE, PATIENT_MS, "agneovo-smq", ", 'values': {'power': 'off'}"));
    g_autoptr(MlnPoller) poller =
        mln_poller_new(mln_site_get_displays(mln_store_get_site(scene.store)));

    mln_poller_set_focus(poller, scene.displays, NULL);
    test_sim_wait_for_count(scene.sim, "A", "requests", 2);

    g_autofree char *log = test_sim_dup_log(scene.sim, "A");

    g_assert_true(g_regex_match_simple("^(get power(; )?)+$", log, 0, 0));
    g_assert_cmpint(mln_display_get_state(scene.first), ==, MLN_STATE_STANDBY);
}

static void
test_refused_waits_for_a_new_source(void)
{
    g_auto(Scene) scene =
        scene_new(test_sim_new(ONE, PATIENT_MS, "agneovo-smq", ", 'faults': ['refuse opcode=45']"));
    g_autoptr(MlnPoller) poller =
        mln_poller_new(mln_site_get_displays(mln_store_get_site(scene.store)));

    mln_poller_set_focus(poller, scene.displays, (const char *const[]){"volume", "contrast", NULL});
    test_wait_until(mln_display_get_value_status(scene.first, "volume") == MLN_VALUE_REFUSED);
    test_sim_run(scene.sim, "heal");
    test_sim_set(scene.sim, "A", "contrast", "3");
    test_wait_until(holds(scene.first, "contrast", "3"));
    g_assert_null(mln_display_get_value(scene.first, "volume"));

    test_sim_set(scene.sim, "A", "source", "dvi");
    test_wait_until(mln_display_get_value(scene.first, "volume") != NULL);
}

/* A booting display says "on" and refuses the rest. Nothing changes when it is ready. */
static void
test_refused_while_booting_is_asked_again(void)
{
    g_auto(Scene) scene = scene_new(test_sim_new(
        ONE, PATIENT_MS, "agneovo-smq", ", 'faults': ['refuse opcode=AD', 'refuse opcode=45']"));
    g_autoptr(MlnPoller) poller =
        mln_poller_new(mln_site_get_displays(mln_store_get_site(scene.store)));

    mln_poller_set_focus(poller, scene.displays, (const char *const[]){"volume", NULL});
    test_wait_until(mln_display_get_value_status(scene.first, "volume") == MLN_VALUE_REFUSED &&
                    mln_display_get_value_status(scene.first, "source") == MLN_VALUE_REFUSED);
    test_sim_run(scene.sim, "heal");
    test_wait_until(mln_display_get_value(scene.first, "volume") != NULL);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/job/retry", test_retry_runs_only_the_failures);
    g_test_add_func("/job/cancel", test_cancel_drops_what_waits);
    g_test_add_func("/record/failed-write", test_a_failed_write_shows_the_displays_value);
    g_test_add_func("/record/unconfirmed-reset", test_an_unconfirmed_reset_voids_the_record);
    g_test_add_func("/record/new-id", test_a_reply_never_lands_on_another_display);
    g_test_add_func("/waking/deadline", test_waking_ends_at_its_deadline);
    g_test_add_func("/waking/keeps-trying", test_waking_keeps_trying);
    g_test_add_func("/poller/follows", test_poller_follows_the_display);
    g_test_add_func("/poller/standby", test_standby_is_asked_for_power_alone);
    g_test_add_func("/poller/refused", test_refused_waits_for_a_new_source);
    g_test_add_func("/poller/booting", test_refused_while_booting_is_asked_again);
    return g_test_run();
}

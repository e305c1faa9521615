/* The site owns its work, and an edit or a removal ends what depends on it. */

#include "base/error.h"
#include "jobs/detect/profile-verify.h"
#include "jobs/identify.h"
#include "jobs/preset/preset-jobs.h"
#include "jobs/read-write.h"
#include "jobs/record/record.h"
#include "site/store/store.h"
#include "support/simulator.h"

#define TWO                                                                                        \
    "{'connections': [{'timeout-ms': %d, 'displays': ["                                            \
    "{'name': 'A', 'id': 1, 'profile': 'philips-sicp2'},"                                          \
    "{'name': 'B', 'id': 2, 'profile': 'philips-sicp2'}]}]}"
#define PATIENT_MS 60000
#define BRIEF_MS 100

typedef struct {
    TestSim *sim;
    MlnStore *store;
    MlnSite *site;
    GPtrArray *displays;
    MlnDisplay *first;
} Scene;

static Scene
scene_new(int timeout_ms)
{
    Scene scene = {.sim = test_sim_new(TWO, timeout_ms)};

    scene.store = mln_store_open(test_sim_get_site_path(scene.sim), MLN_STORE_DEFAULT, NULL);
    scene.site = mln_store_get_site(scene.store);
    scene.displays = mln_site_select_all(scene.site);
    scene.first = scene.displays->pdata[0];
    return scene;
}

static void
scene_clear(Scene *self)
{
    g_ptr_array_unref(self->displays);
    g_clear_object(&self->store);
    test_sim_free(self->sim);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Scene, scene_clear)

static void
set_profile(const Scene *scene, const char *profile)
{
    MlnDisplayConfig config = *mln_display_get_config(scene->first);

    config.profile = profile;
    g_assert_true(mln_site_edit_display(scene->site, scene->first, NULL, NULL, &config, NULL));
}

static void
make_unreachable_with_mac(const Scene *scene)
{
    MlnDisplayConfig config = *mln_display_get_config(scene->first);

    config.mac = "02:00:00:00:00:01";
    g_assert_true(mln_display_configure(scene->first, &config, NULL));
    test_sim_run(scene->sim, "unplug A");
}

static void
test_retry_outlives_site(void)
{
    g_auto(Scene) scene = scene_new(BRIEF_MS);
    g_autoptr(MlnValues) on = mln_values_new_with("power", "on", NULL);
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    make_unreachable_with_mac(&scene);
    mln_display_write_async(scene.first, on, MLN_WRITE_DEFAULT, MLN_PRIORITY_USER, NULL,
                            test_store_result, &result);
    test_wait_until(mln_display_get_state(scene.first) == MLN_STATE_WAKING);
    g_clear_object(&scene.store);
    mln_display_result_free(mln_display_finish(scene.first, test_wait_result(&result), &error));
    g_assert_nonnull(strstr(error->message, "removed from the site"));
}

static void
note_end(GObject *job, GAsyncResult *result, gpointer ended)
{
    *(gboolean *)ended = TRUE;
}

static void
stop_work(MlnSite *site)
{
    g_autoptr(GAsyncResult) result = NULL;

    mln_site_stop_work_async(site, NULL, test_store_result, &result);
    g_assert_true(mln_site_stop_work_finish(site, test_wait_result(&result), NULL));
}

static void
test_site_stops_writes(void)
{
    g_auto(Scene) scene = scene_new(BRIEF_MS);
    g_autoptr(MlnValues) on = mln_values_new_with("power", "on", NULL);
    g_autoptr(MlnJob) write = mln_write_job_new(scene.displays, on, NULL);
    g_autoptr(MlnJob) read = mln_read_job_new(scene.displays, NULL, MLN_READ_LENIENT);
    gboolean ended = FALSE;

    make_unreachable_with_mac(&scene);
    mln_job_run_async(write, NULL, note_end, &ended);
    mln_job_run_async(read, NULL, NULL, NULL);

    g_auto(GStrv) before = mln_site_dup_writes(scene.site);

    g_assert_cmpstrv(before, ((const char *[]){"Sending power", NULL}));
    stop_work(scene.site);
    g_assert_true(ended);
    g_assert_error(mln_job_item_get_result(mln_job_get_item(write, 0))->error, G_IO_ERROR,
                   G_IO_ERROR_CANCELLED);

    g_auto(GStrv) after = mln_site_dup_writes(scene.site);

    g_assert_null(after[0]);
    test_wait_until(!mln_job_is_running(read));
}

static void
test_closed_site_sends_nothing(void)
{
    g_auto(Scene) scene = scene_new(PATIENT_MS);
    g_autoptr(MlnValues) values = mln_values_new_with("brightness", "7", NULL);
    g_autoptr(MlnJob) job = mln_write_job_new(scene.displays, values, NULL);

    mln_site_close(scene.site);
    mln_job_run_async(job, NULL, NULL, NULL);
    test_wait_until(!mln_job_is_running(job));
    g_assert_cmpuint(mln_job_get_n_failed(job), ==, 2);
    g_assert_cmpint(test_sim_count(scene.sim, "all", "requests"), ==, 0);
}

/* The edit comes at each turn of the main loop in turn, until the recall is over before it. */
static void
test_profile_goes_during_recall(void)
{
    g_auto(Scene) scene = scene_new(PATIENT_MS);
    g_autoptr(MlnValues) values =
        mln_values_new_with("source", "hdmi2", "brightness", "7", "volume", "3", NULL);
    MlnPreset *preset = mln_site_add_preset(scene.site, "Night", NULL);
    gboolean in_time = TRUE;
    guint n_ended = 0;

    mln_preset_set(preset, MLN_SCOPE_DISPLAY, "A", values);
    for (guint turns = 0; in_time; turns++) {
        set_profile(&scene, "philips-sicp2");
        /* An edit during the check would only have the display detected. */
        mln_profile_check_note_fit(scene.first);
        test_sim_set(scene.sim, "A", "source", "hdmi1");
        test_sim_set(scene.sim, "A", "brightness", "50");

        g_autoptr(MlnJob) job = mln_recall_job_new(scene.site, preset, NULL, NULL);

        mln_job_run_async(job, NULL, NULL, NULL);
        for (guint i = 0; i < turns && mln_job_is_running(job); i++)
            g_main_context_iteration(NULL, TRUE);
        in_time = mln_job_is_running(job);
        set_profile(&scene, MLN_PROFILE_AUTO);
        test_wait_until(!mln_job_is_running(job));

        const GError *error = mln_job_item_get_result(mln_job_get_item(job, 0))->error;

        if (error != NULL)
            g_assert_nonnull(strstr(error->message, "address or profile changed"));
        else
            g_assert_cmpstr(test_sim_get(scene.sim, "A", "brightness"), ==, "7");
        n_ended += error != NULL;
    }
    g_assert_cmpuint(n_ended, >, 2);
}

static void
test_removal_drops_waiting_write(void)
{
    g_auto(Scene) scene = scene_new(PATIENT_MS);
    g_autoptr(MlnValues) values = mln_values_new_with("brightness", "7", NULL);
    g_autoptr(GAsyncResult) slow = NULL;
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    test_sim_fault(scene.sim, "B", "late count=1 ms=300");
    mln_display_read_async(scene.displays->pdata[1], (const char *const[]){"power", NULL},
                           MLN_READ_DEFAULT, MLN_PRIORITY_USER, NULL, test_store_result, &slow);
    mln_display_write_async(scene.first, values, MLN_WRITE_DEFAULT, MLN_PRIORITY_JOB, NULL,
                            test_store_result, &result);
    mln_site_removal_free(mln_site_remove_display(scene.site, scene.first));
    mln_display_result_free(mln_display_finish(scene.first, test_wait_result(&result), &error));
    g_assert_error(error, MLN_ERROR, MLN_ERROR_UNCONFIRMED);
    test_wait_result(&slow);
    g_assert_cmpint(test_sim_count(scene.sim, "A", "sets"), ==, 0);
}

static void
test_removed_display_is_put_back(void)
{
    g_auto(Scene) scene = scene_new(PATIENT_MS);
    g_autoptr(MlnJob) job = mln_identify_job_new(&(GPtrArray){scene.displays->pdata, 1},
                                                 MLN_IDENTIFY_UNTIL_CANCELLED, PATIENT_MS);

    mln_job_run_async(job, NULL, NULL, NULL);
    test_sim_wait_for(scene.sim, "A", "screen-mute", "on");
    mln_site_removal_free(mln_site_remove_display(scene.site, scene.first));
    g_assert_true(mln_site_has_awaited_work(scene.site));
    stop_work(scene.site);
    g_assert_false(mln_site_has_awaited_work(scene.site));
    g_assert_false(mln_job_is_running(job));
    g_assert_cmpstr(test_sim_get(scene.sim, "A", "screen-mute"), ==, "off");
}

static void
test_job_on_removed_display(void)
{
    g_auto(Scene) scene = scene_new(PATIENT_MS);
    g_autoptr(MlnJob) job = mln_record_job_new(scene.first);
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    mln_site_removal_free(mln_site_remove_display(scene.site, scene.first));
    mln_job_run_async(job, NULL, test_store_result, &result);
    g_assert_false(mln_job_run_finish(job, test_wait_result(&result), &error));
    g_assert_cmpstr(error->message, ==, "The display has been removed from the site.");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/ownership/retry-outlives-site", test_retry_outlives_site);
    g_test_add_func("/ownership/site-stops-writes", test_site_stops_writes);
    g_test_add_func("/ownership/closed-site-sends-nothing", test_closed_site_sends_nothing);
    g_test_add_func("/ownership/profile-goes-during-recall", test_profile_goes_during_recall);
    g_test_add_func("/ownership/removal-drops-waiting-write", test_removal_drops_waiting_write);
    g_test_add_func("/ownership/removed-display-is-put-back", test_removed_display_is_put_back);
    g_test_add_func("/ownership/job-on-removed-display", test_job_on_removed_display);
    return g_test_run();
}

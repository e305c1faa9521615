/* What timers do to displays that are slow, away or of another family, against the simulator. */
#include "jobs/read-write.h"
#include "jobs/timers/recall-queue.h"
#include "site/store/store.h"
#include "support/simulator.h"
#include "support/wait.h"

#include <string.h>

#define ENTRY(name, values)                                                                        \
    "{'name': '" name "', 'entries': [{'all': true, 'values': {" values "}}]}"

typedef struct {
    TestSim *sim;
    MlnStore *store;
    MlnSite *site;
    MlnRecallQueue *queue;
    GPtrArray *runs;
} Rig;

static void
on_changed(MlnTimerRun *run, gpointer data)
{
}

static void
set_up(Rig *rig, gconstpointer data)
{
    rig->sim = test_sim_new(
        "{'connections': [{'timeout-ms': 20000, 'displays': [{'name': 'Near', 'profile': '%s'}]},"
        " {'timeout-ms': 20000, 'displays': [{'name': 'Far', 'profile': '%s'}]}], 'presets': [%s, "
        "%s, %s, %s]}",
        "agneovo-smq", "agneovo-smq", ENTRY("Day", "'brightness': 80, 'volume': 8"),
        ENTRY("Dusk", "'brightness': 40"), ENTRY("Night", "'brightness': 10, 'volume': 1"),
        ENTRY("Off", "'power': 'off'"));
    test_sim_set(rig->sim, "all", "brightness", "55");
    test_sim_set(rig->sim, "all", "volume", "5");
    rig->store = mln_store_open(test_sim_get_site_path(rig->sim), MLN_STORE_DEFAULT, NULL);
    rig->site = mln_store_get_site(rig->store);
    rig->queue = mln_recall_queue_new(rig->site, on_changed, NULL);
    rig->runs = g_ptr_array_new_with_free_func((GDestroyNotify)mln_timer_run_unref);
}

static void
tear_down(Rig *rig, gconstpointer data)
{
    mln_recall_queue_free(rig->queue);
    g_ptr_array_unref(rig->runs);
    g_object_unref(rig->store);
    test_sim_free(rig->sim);
}

static MlnTimerRun *
start(Rig *rig, const char *preset, gint64 due)
{
    MlnTimerRun *run = mln_timer_run_new(preset, "12:00", 1, due);

    g_ptr_array_add(rig->runs, run);
    mln_recall_start(mln_recall_queue_add(rig->queue, mln_site_find_preset(rig->site, preset), due),
                     run);
    return run;
}

static MlnTimerRun *
run_without_far(Rig *rig, const char *preset, gint64 due)
{
    test_sim_run(rig->sim, "unplug Far");

    MlnTimerRun *run = start(rig, preset, due);

    test_wait_until(run->n_reports == 1);
    g_assert_cmpuint(run->failures->len, ==, 1);
    g_assert_true(mln_timer_run_is_open(run));
    return run;
}

/* As a poller would. */
static gboolean
ask_far(Rig *rig)
{
    g_autoptr(GPtrArray) far =
        mln_site_select_names(rig->site, (const char *const[]){"Far", NULL}, NULL);
    g_autoptr(MlnJob) job =
        mln_read_job_new(far, (const char *const[]){"power", NULL}, MLN_READ_DEFAULT);
    g_autoptr(GAsyncResult) result = NULL;

    mln_job_run_async(job, NULL, test_store_result, &result);
    return mln_job_run_finish(job, test_wait_result(&result), NULL);
}

static void
bring_back(Rig *rig)
{
    test_sim_run(rig->sim, "replug Far");
    test_wait_until(ask_far(rig));
}

static void
assert_holds(Rig *rig, const char *display, const char *brightness, const char *volume, int n_sets)
{
    g_assert_cmpstr(test_sim_get(rig->sim, display, "brightness"), ==, brightness);
    g_assert_cmpstr(test_sim_get(rig->sim, display, "volume"), ==, volume);
    g_assert_cmpint(test_sim_count(rig->sim, display, "sets"), ==, n_sets);
}

static void
test_back_later(Rig *rig, gconstpointer data)
{
    const MlnTimerRun *day = run_without_far(rig, "Day", 1);

    assert_holds(rig, "Near", "80", "8", 2);
    bring_back(rig);
    test_wait_until(day->outcome == MLN_TIMER_DONE);
    g_assert_cmpuint(day->n_reports, ==, 2);
    assert_holds(rig, "Far", "80", "8", 2);
    assert_holds(rig, "Near", "80", "8", 2);
}

static void
test_outdated_by_a_later_timer(Rig *rig, gconstpointer data)
{
    const MlnTimerRun *day = run_without_far(rig, "Day", 1);
    const MlnTimerRun *night = run_without_far(rig, "Night", 2);

    bring_back(rig);
    test_wait_until(night->outcome == MLN_TIMER_DONE);
    assert_holds(rig, "Far", "10", "1", 2);
    g_assert_false(mln_timer_run_is_open(day));
    g_assert_cmpint(day->outcome, ==, MLN_TIMER_FAILED);
    g_assert_cmpuint(day->n_reports, ==, 1);
}

static void
test_partly_outdated(Rig *rig, gconstpointer data)
{
    const MlnTimerRun *day = run_without_far(rig, "Day", 1);
    const MlnTimerRun *dusk = run_without_far(rig, "Dusk", 2);

    bring_back(rig);
    test_wait_until(day->outcome == MLN_TIMER_DONE && dusk->outcome == MLN_TIMER_DONE);
    assert_holds(rig, "Far", "40", "8", 3);
}

static void
test_outdated_by_a_person(Rig *rig, gconstpointer data)
{
    const MlnTimerRun *day = run_without_far(rig, "Day", 1);

    mln_recall_queue_release(rig->queue, mln_site_find_display(rig->site, "Far"));
    test_wait_until(!mln_timer_run_is_open(day));
    bring_back(rig);

    const MlnTimerRun *dusk = start(rig, "Dusk", 2);

    test_wait_until(dusk->outcome == MLN_TIMER_DONE);
    assert_holds(rig, "Far", "40", "5", 1);
}

static void
test_refusals_are_bounded(Rig *rig, gconstpointer data)
{
    const MlnTimerRun *dusk = run_without_far(rig, "Dusk", 1);

    test_sim_fault(rig->sim, "Far", "refuse on=set");
    bring_back(rig);
    test_wait_until((mln_recall_queue_retry(rig->queue), !mln_timer_run_is_open(dusk)));
    g_assert_cmpint(dusk->outcome, ==, MLN_TIMER_FAILED);
    g_assert_cmpuint(dusk->n_reports, ==, 1);
}

static void
test_no_burst(Rig *rig, gconstpointer data)
{
    const MlnTimerRun *day = start(rig, "Day", 1);
    const MlnTimerRun *off = start(rig, "Off", 2);

    test_wait_until(day->n_reports + off->n_reports == 2);
    g_assert_cmpint(day->outcome, ==, MLN_TIMER_MISSED);
    g_assert_cmpstr(test_sim_get(rig->sim, "Near", "power"), ==, "off");
    assert_holds(rig, "Near", "55", "5", 1);
}

static void
test_silent_display_delays_no_other(Rig *rig, gconstpointer data)
{
    test_sim_run(rig->sim, "kill Far");

    const MlnTimerRun *day = start(rig, "Day", 1);

    start(rig, "Dusk", 1);
    test_sim_wait_for(rig->sim, "Near", "brightness", "40");
    assert_holds(rig, "Near", "40", "8", 3);
    g_assert_cmpint(day->outcome, ==, MLN_TIMER_RUNNING);
}

static void
test_wrong_profile(Rig *rig, gconstpointer data)
{
    MlnDisplay *far = mln_site_find_display(rig->site, "Far");
    MlnDisplayConfig config = *mln_display_get_config(far);

    config.profile = "a6-signage";
    g_assert_true(mln_site_edit_display(rig->site, far, NULL, NULL, &config, NULL));

    const MlnTimerRun *day = start(rig, "Day", 1);

    test_wait_until(day->n_reports == 1);
    g_assert_cmpuint(day->failures->len, ==, 1);
    g_assert_false(mln_timer_run_is_open(day));
    g_assert_true(g_str_has_suffix(((const MlnTimerFailure *)day->failures->pdata[0])->message,
                                   "Edit the display to change its profile."));

    g_autofree char *log = test_sim_dup_log(rig->sim, "Far");

    g_assert_null(strstr(log, "set "));
    assert_holds(rig, "Near", "80", "8", 2);
}

static void
add(const char *path, void (*test)(Rig *, gconstpointer))
{
    g_test_add(path, Rig, NULL, set_up, test, tear_down);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add("/recall-queue/back-later", test_back_later);
    add("/recall-queue/outdated-by-a-later-timer", test_outdated_by_a_later_timer);
    add("/recall-queue/partly-outdated", test_partly_outdated);
    add("/recall-queue/outdated-by-a-person", test_outdated_by_a_person);
    add("/recall-queue/refusals-are-bounded", test_refusals_are_bounded);
    add("/recall-queue/no-burst", test_no_burst);
    add("/recall-queue/silent-display-delays-no-other", test_silent_display_delays_no_other);
    add("/recall-queue/wrong-profile", test_wrong_profile);
    return g_test_run();
}

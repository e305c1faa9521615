/* Calibration runs against simulated displays. Whites are judged by the light that those give. */
#include "base/error.h"
#include "jobs/backup/backup-file.h"
#include "jobs/calibration/calibration.h"
#include "jobs/calibration/stand-in-sensor.h"
#include "jobs/wall-rig.h"
#include "protocol/profile/catalog.h"
#include "site/site-work.h"

#define N_TILES 2
#define PHILIPS "'profile': 'philips-sicp2'"
#define A6 "'profile': 'a6-signage'"

typedef struct {
    WallRig *rig;
    StandInSensor *sensor;
    MlnCalibrationOptions options;
    char *folder;
    MlnJob *job;
    MlnCalibration *run;
    GString *prompts;
    guint n_prompts, skip_at, unanswered_at;
} Bench;

static Bench *
bench_new(const char *keys)
{
    Bench *self = g_new0(Bench, 1);

    self->rig = wall_rig_new(N_TILES, 1, keys);
    self->sensor = stand_in_sensor_new(self->rig->sim);
    self->folder = g_path_get_dirname(test_sim_get_site_path(self->rig->sim));
    self->options.backup_folder = self->folder;
    self->prompts = g_string_new(NULL);
    return self;
}

static void
bench_free(Bench *self)
{
    g_clear_object(&self->job);
    g_object_unref(self->sensor);
    wall_rig_free(self->rig);
    g_string_free(self->prompts, TRUE);
    g_free(self->folder);
    g_free(self);
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Bench, bench_free)

static void
on_prompt(MlnCalibration *run, Bench *self)
{
    const MlnPrompt *prompt = mln_calibration_get_prompt(run);
    const char *problem = mln_prompt_problem_get_name(prompt->problem);

    g_string_append_printf(self->prompts, "%s%s %s%s%s", self->prompts->len > 0 ? "; " : "",
                           mln_prompt_kind_get_name(prompt->kind),
                           mln_display_get_name(prompt->display), problem != NULL ? " " : "",
                           problem != NULL ? problem : "");
    if (++self->n_prompts != self->unanswered_at)
        mln_calibration_answer(run, self->n_prompts == self->skip_at ? MLN_ANSWER_SKIP
                                                                     : MLN_ANSWER_DONE);
}

static void
prepare(Bench *self, const GPtrArray *displays)
{
    g_autoptr(GError) error = NULL;

    g_clear_object(&self->job);
    g_string_truncate(self->prompts, 0);
    self->job = mln_calibration_job_new(displays, MLN_SENSOR(self->sensor), &self->options, &error);
    g_assert_no_error(error);
    self->run = mln_calibration_job_get_run(self->job);
    g_signal_connect(self->run, "prompt", G_CALLBACK(on_prompt), self);
}

/* Gives the number of failures. */
static guint
run_on(Bench *self, const GPtrArray *displays)
{
    prepare(self, displays);
    wall_rig_run(self->job);
    g_assert_cmpint(mln_calibration_get_phase(self->run), ==, MLN_CALIBRATION_ENDED);
    return mln_job_get_n_failed(self->job);
}

static guint
run(Bench *self)
{
    return run_on(self, self->rig->displays);
}

static MlnXyz
get_light(Bench *self, guint tile)
{
    g_autoptr(JsonObject) reply = test_sim_ask(self->rig->sim, "light 'T %u'", tile + 1);

    return (MlnXyz){json_object_get_double_member(reply, "X"),
                    json_object_get_double_member(reply, "Y"),
                    json_object_get_double_member(reply, "Z")};
}

static void
check_close(MlnXyz first, MlnXyz second)
{
    g_assert_cmpfloat(mln_uv_distance(mln_xyz_to_uv(first), mln_xyz_to_uv(second)), <=, 0.002);
    g_assert_cmpfloat(MAX(first.y, second.y) / MIN(first.y, second.y), <=, 1.02);
}

static void
check_matched(Bench *self)
{
    for (guint i = 0; i < N_TILES; i++) {
        g_assert_no_error(mln_calibration_get_tile(self->run, i)->error);
        g_assert_cmpint(mln_calibration_get_tile(self->run, i)->state, ==, MLN_TILE_MATCHED);
    }
    check_close(get_light(self, 0), get_light(self, 1));
}

/* All that the tile holds, but its clock. */
static char *
dup_state(Bench *self, guint tile)
{
    g_autoptr(JsonObject) reply = test_sim_ask(self->rig->sim, "get 'T %u'", tile + 1);

    json_object_remove_member(json_object_get_object_member(reply, "values"), "time");
    json_object_remove_member(json_object_get_object_member(reply, "values"), "date");
    return json_to_string(json_object_get_member(reply, "values"), FALSE);
}

static void
check_state(Bench *self, guint tile, const char *expected)
{
    g_autofree char *state = dup_state(self, tile);

    g_assert_cmpstr(state, ==, expected);
}

static void
check_error(Bench *self, guint tile, const char *words)
{
    const GError *error = mln_job_item_get_result(mln_job_get_item(self->job, tile))->error;

    g_assert_nonnull(error);
    if (strstr(error->message, words) == NULL)
        g_error("“%s” is not in “%s”", words, error->message);
}

static Bench *
new_drifting_bench(void)
{
    Bench *self = bench_new(PHILIPS);

    wall_rig_set(self->rig, "color-temperature", "user user");
    wall_rig_set(self->rig, "red-gain", "201 202");
    wall_rig_set(self->rig, "color-temperature", "6500k user");
    wall_rig_set(self->rig, "light-sensor", "on off");
    wall_rig_set(self->rig, "smart-power", "off high");
    wall_rig_set(self->rig, "presence-sensor", "20 off");
    wall_rig_set(self->rig, "test-pattern", "off ramp");
    return self;
}

static void
test_every_profile(void)
{
    guint n_with_gains = 0;

    for (guint i = 0; i < mln_catalog_get_all()->len; i++) {
        const MlnProfile *profile = mln_catalog_get_all()->pdata[i];
        g_autofree char *keys = g_strdup_printf("'profile': '%s'", profile->name);
        g_autoptr(Bench) self = bench_new(keys);
        const double dimmest = MIN(get_light(self, 0).y, get_light(self, 1).y);

        g_test_message("%s", profile->name);
        if (mln_profile_find(profile, "red-gain") == NULL) {
            g_assert_false(mln_calibration_check(self->rig->displays, &self->options, NULL));
            self->options.measure_only = TRUE;
            g_assert_cmpuint(run(self), ==, 0);
            check_close(mln_calibration_get_tile(self->run, 1)->before, get_light(self, 1));
            continue;
        }
        n_with_gains++;
        run(self);
        check_matched(self);
        g_assert_cmpfloat(get_light(self, 0).y, >=, 0.9 * dimmest);
        g_assert_cmpuint(self->sensor->n_placements, ==, 2 * N_TILES);
        g_assert_cmpuint(self->sensor->n_readings, <=, 15 * N_TILES);
    }
    g_assert_cmpuint(n_with_gains, >=, 6);
}

static void
test_drift_backup_and_undo(void)
{
    g_autoptr(Bench) self = new_drifting_bench();
    g_autofree char *first = dup_state(self, 0);
    g_autofree char *second = dup_state(self, 1);

    run(self);
    g_assert_cmpstr(self->prompts->str, ==,
                    "place-sensor T 1; place-sensor T 2; place-sensor T 1; place-sensor T 2");
    wall_rig_check(self->rig, "light-sensor", "off off");
    wall_rig_check(self->rig, "smart-power", "off off");
    wall_rig_check(self->rig, "presence-sensor", "20 off");
    wall_rig_check(self->rig, "test-pattern", "off ramp");
    g_assert_cmpstr(
        mln_values_get(mln_calibration_get_tile(self->run, 1)->switched_off, "smart-power"), ==,
        "high");
    wall_rig_set(self->rig, "test-pattern", "off off");
    check_matched(self);
    wall_rig_set(self->rig, "test-pattern", "off ramp");

    g_autoptr(MlnBackup) backup = mln_backup_load(mln_calibration_get_backup_path(self->run), NULL);
    const MlnBackupEntry *entry = backup->entries->pdata[1];
    const MlnCalibrationRecord *record = mln_display_get_calibration(self->rig->displays->pdata[1]);

    g_assert_cmpstr(mln_values_get(entry->values, "red-gain"), ==, "202");
    g_assert_cmpstr(mln_values_get(entry->values, "smart-power"), ==, "high");
    g_assert_cmpstr(record->serial, ==, test_sim_get(self->rig->sim, "T 2", "serial"));

    /* Someone has chosen another mode meanwhile, in which the gains are refused. */
    wall_rig_set(self->rig, "color-temperature", "9300k 9300k");
    wall_rig_do(mln_undo_calibration_job_new(self->rig->displays, NULL));
    check_state(self, 0, first);
    check_state(self, 1, second);
    g_assert_null(mln_undo_calibration_job_new(self->rig->displays, NULL));
}

static void
test_measuring_leaves_all(void)
{
    g_autoptr(Bench) self = new_drifting_bench();
    g_autofree char *first = dup_state(self, 0);
    g_autofree char *second = dup_state(self, 1);

    self->options.measure_only = TRUE;
    self->sensor->stray_at = 2;
    self->sensor->stray_display = "T 1";
    wall_rig_set(self->rig, "light-sensor", "off off");
    g_assert_cmpuint(run(self), ==, 0);
    g_assert_cmpstr(self->prompts->str, ==,
                    "place-sensor T 1; place-sensor T 2; place-sensor T 2 wrong-tile");
    wall_rig_set(self->rig, "light-sensor", "on off");
    check_state(self, 0, first);
    check_state(self, 1, second);
    g_assert_null(mln_displays_find_calibration(self->rig->displays));
}

/* The fourth goes to a tile that has been matched, and so shows just the target. */
static void
test_wrong_places(void)
{
    static const struct {
        guint at;
        const char *display, *prompt;
    } strays[] = {
        {1, "T 2", "place-sensor T 1 wrong-tile"},
        {4, "T 1", "place-sensor T 2 wrong-tile"},
        {2, NULL, "place-sensor T 2 no-white"},
        {3, NULL, "place-sensor T 1 no-white"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(strays); i++) {
        g_autoptr(Bench) self = bench_new(A6);

        self->sensor->stray_at = strays[i].at;
        self->sensor->stray_display = strays[i].display;
        run(self);
        g_assert_true(g_str_has_prefix(self->prompts->str, "show-white T 1; place-sensor T 1;"));
        g_assert_nonnull(strstr(self->prompts->str, strays[i].prompt));
        g_assert_cmpuint(self->n_prompts, ==, 6);
        check_matched(self);
    }
}

static void
test_no_white_ever(void)
{
    g_autoptr(Bench) self = bench_new(A6);
    g_autofree char *first = dup_state(self, 0);
    g_autofree char *second = dup_state(self, 1);

    test_sim_run(self->rig->sim, "picture 'T 2' green");
    g_assert_cmpuint(run(self), ==, 2);
    check_error(self, 1, "sees no white");
    check_error(self, 0, "No other tile could be measured");
    check_state(self, 0, first);
    check_state(self, 1, second);
}

static void
test_a_pattern_that_ignores_gains(void)
{
    g_autoptr(Bench) self = bench_new(PHILIPS);

    self->sensor->pattern_ignores_gains = TRUE;
    run(self);
    g_assert_cmpstr(self->prompts->str, ==,
                    "place-sensor T 1; show-white T 1 pattern-ignores-gains; place-sensor T 2; "
                    "place-sensor T 1; place-sensor T 2");
    check_matched(self);
    wall_rig_check(self->rig, "test-pattern", "off off");
}

static void
test_sensor_troubles(void)
{
    static const struct {
        int code;
        guint count;
        const char *prompts;
    } troubles[] = {
        {MLN_ERROR_GARBLED, 2, "place-sensor T 1; place-sensor T 2;"},
        {MLN_ERROR_GARBLED, 3, "place-sensor T 1; place-sensor T 1 misread; place-sensor T 2;"},
        {MLN_ERROR_REFUSED, 1, "place-sensor T 1; calibrate-sensor T 1; place-sensor T 1;"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(troubles); i++) {
        g_autoptr(Bench) self = bench_new(A6);

        self->sensor->error_at = 4;
        self->sensor->n_errors = troubles[i].count;
        self->sensor->error_code = troubles[i].code;
        run(self);
        g_assert_true(g_str_has_prefix(strstr(self->prompts->str, "place"), troubles[i].prompts));
        check_matched(self);
    }
}

static void
test_a_lost_sensor(void)
{
    g_autoptr(Bench) self = new_drifting_bench();
    g_autofree char *first = dup_state(self, 0);

    self->sensor->error_at = 4;
    self->sensor->n_errors = 1;
    self->sensor->error_code = MLN_ERROR_UNREACHABLE;
    g_assert_cmpuint(run(self), ==, 2);
    check_error(self, 1, "The stand-in failed");
    g_assert_cmpuint(self->n_prompts, ==, 1);
    check_state(self, 0, first);
}

/* While the first tile is surveyed, and while it is adjusted. */
static void
test_a_cancel_puts_the_tile_back(void)
{
    for (guint at = 5; at <= 20; at += 15) {
        g_autoptr(Bench) self = new_drifting_bench();
        g_autofree char *first = dup_state(self, 0);
        g_autofree char *second = dup_state(self, 1);

        prepare(self, self->rig->displays);
        self->sensor->hook_at = at;
        self->sensor->hook = (GSourceOnceFunc)mln_job_cancel;
        self->sensor->hook_data = self->job;
        g_assert_cmpuint(wall_rig_run(self->job), ==, 2);
        g_assert_error(mln_calibration_get_tile(self->run, 0)->error, G_IO_ERROR,
                       G_IO_ERROR_CANCELLED);
        check_state(self, 0, first);
        check_state(self, 1, second);
    }
}

static void
test_leaving_the_site_at_a_prompt(void)
{
    g_autoptr(Bench) self = new_drifting_bench();
    g_autofree char *first = dup_state(self, 0);
    g_autofree char *second = dup_state(self, 1);
    g_autoptr(GAsyncResult) stopped = NULL;

    self->unanswered_at = 4;
    prepare(self, self->rig->displays);
    mln_job_run_async(self->job, NULL, NULL, NULL);
    test_wait_until(self->n_prompts == 4);
    wall_rig_check(self->rig, "test-pattern", "off white");
    mln_site_stop_work_async(mln_store_get_site(self->rig->store), NULL, test_store_result,
                             &stopped);
    test_wait_result(&stopped);
    g_assert_null(mln_calibration_get_prompt(self->run));
    check_state(self, 1, second);
    g_assert_cmpint(mln_calibration_get_tile(self->run, 0)->state, ==, MLN_TILE_MATCHED);
    wall_rig_do(mln_undo_calibration_job_new(self->rig->displays, NULL));
    check_state(self, 0, first);
}

static void
remove_display(gpointer display)
{
    mln_site_removal_free(mln_site_remove_display(mln_display_get_site(display), display));
}

static void
test_a_removed_display_is_put_back(void)
{
    g_autoptr(Bench) self = new_drifting_bench();
    g_autofree char *first = dup_state(self, 0);

    self->options.luminance = 200;
    self->sensor->hook_at = 5;
    self->sensor->hook = remove_display;
    self->sensor->hook_data = self->rig->displays->pdata[0];
    g_assert_cmpuint(run(self), ==, 1);
    check_state(self, 0, first);
    g_assert_cmpfloat_with_epsilon(mln_calibration_get_tile(self->run, 1)->after.y, 200, 2);
}

static void
silence_first(gpointer sim)
{
    test_sim_run(sim, "unplug 'T 1'");
}

static void
test_a_tile_that_cannot_be_put_back(void)
{
    g_autoptr(Bench) self = bench_new(A6);

    self->options.measure_only = TRUE;
    wall_rig_set(self->rig, "backlight", "77 77");
    self->sensor->hook_at = 2;
    self->sensor->hook = silence_first;
    self->sensor->hook_data = self->rig->sim;
    g_assert_cmpuint(run(self), >=, 1);
    check_error(self, 0, "may not be as it was; it had backlight=77. An undo will not");
}

static void
test_skipping_and_standby(void)
{
    g_autoptr(Bench) self = bench_new(PHILIPS);
    g_autofree char *first = dup_state(self, 0);

    self->skip_at = 1;
    wall_rig_set(self->rig, "power", "on off");
    g_assert_cmpuint(run(self), ==, 2);
    check_error(self, 0, "Skipped");
    check_error(self, 1, "standby");
    check_state(self, 0, first);
}

static void
test_no_backup_no_change(void)
{
    g_autoptr(Bench) self = bench_new(A6);

    self->options.backup_folder = test_sim_get_site_path(self->rig->sim);
    g_assert_cmpuint(run(self), ==, 2);
    check_error(self, 0, "No backup could be taken");
    g_assert_cmpint(test_sim_count(self->rig->sim, "all", "sets"), ==, 0);
}

static void
test_like(void)
{
    g_autoptr(Bench) self = bench_new(A6);

    wall_rig_set(self->rig, "backlight", "80 30");
    self->options.like = self->rig->displays->pdata[1];

    g_autofree char *second = dup_state(self, 1);

    run(self);
    g_assert_cmpstr(self->prompts->str, ==, "show-white T 2; place-sensor T 2; place-sensor T 1");
    check_matched(self);
    check_state(self, 1, second);
}

static void
test_like_a_tile_that_is_too_bright(void)
{
    g_autoptr(Bench) self = bench_new(A6);

    wall_rig_set(self->rig, "backlight", "100 100");
    wall_rig_set(self->rig, "color-temperature", "user user");
    wall_rig_set(self->rig, "red-gain", "255 255");
    wall_rig_set(self->rig, "green-gain", "255 255");
    wall_rig_set(self->rig, "blue-gain", "255 255");
    self->options.like =
        self->rig->displays->pdata[get_light(self, 0).y > get_light(self, 1).y ? 0 : 1];
    run(self);
    check_matched(self);
    g_assert_nonnull(strstr(mln_calibration_get_target_note(self->run), "is dimmed too"));
}

static void
test_a_target_out_of_reach(void)
{
    g_autoptr(Bench) self = bench_new(A6);

    self->options.luminance = 9000;
    g_assert_cmpuint(run(self), ==, 2);
    g_assert_cmpint(mln_calibration_get_tile(self->run, 0)->state, ==, MLN_TILE_UNMATCHED);
    check_error(self, 0, "cd/m² instead of 9000.0");
    check_error(self, 0, "to a lower luminance");
    g_assert_nonnull(strstr(mln_calibration_get_target_note(self->run), "Not every tile"));
    g_assert_false(mln_display_get_calibration(self->rig->displays->pdata[0])->matched);
}

static void
test_one_panel_to_the_stored_target(void)
{
    g_autoptr(Bench) self = bench_new(A6);
    g_autoptr(GPtrArray) one = g_ptr_array_new();

    g_ptr_array_add(one, self->rig->displays->pdata[1]);
    g_assert_false(mln_calibration_check(one, &self->options, NULL));
    g_assert_cmpuint(run(self), ==, 0);
    test_sim_set(self->rig->sim, "T 2", "serial", "NEW1");
    test_sim_set(self->rig->sim, "T 2", "blue-gain", "200");

    g_autoptr(MlnJob) undo = mln_undo_calibration_job_new(one, NULL);

    g_assert_cmpuint(wall_rig_run(undo), ==, 1);
    g_assert_cmpstr(test_sim_get(self->rig->sim, "T 2", "blue-gain"), ==, "200");

    self->options.stored = TRUE;
    g_assert_cmpuint(run_on(self, one), ==, 0);
    g_assert_cmpstr(self->prompts->str, ==, "show-white T 2; place-sensor T 2");
    check_close(get_light(self, 0), get_light(self, 1));
    g_assert_cmpstr(mln_display_get_calibration(one->pdata[0])->serial, ==, "NEW1");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/calibration/every-profile", test_every_profile);
    g_test_add_func("/calibration/undo", test_drift_backup_and_undo);
    g_test_add_func("/calibration/measure", test_measuring_leaves_all);
    g_test_add_func("/calibration/wrong-places", test_wrong_places);
    g_test_add_func("/calibration/no-white", test_no_white_ever);
    g_test_add_func("/calibration/pattern", test_a_pattern_that_ignores_gains);
    g_test_add_func("/calibration/sensor-troubles", test_sensor_troubles);
    g_test_add_func("/calibration/lost-sensor", test_a_lost_sensor);
    g_test_add_func("/calibration/cancel", test_a_cancel_puts_the_tile_back);
    g_test_add_func("/calibration/leaving", test_leaving_the_site_at_a_prompt);
    g_test_add_func("/calibration/removed", test_a_removed_display_is_put_back);
    g_test_add_func("/calibration/not-put-back", test_a_tile_that_cannot_be_put_back);
    g_test_add_func("/calibration/skip", test_skipping_and_standby);
    g_test_add_func("/calibration/no-backup", test_no_backup_no_change);
    g_test_add_func("/calibration/like", test_like);
    g_test_add_func("/calibration/like-too-bright", test_like_a_tile_that_is_too_bright);
    g_test_add_func("/calibration/out-of-reach", test_a_target_out_of_reach);
    g_test_add_func("/calibration/stored", test_one_panel_to_the_stored_target);
    return g_test_run();
}

/* The driver against the real spotread in its sandbox, and against a script for the rest. */
#include <glib/gstdio.h>

#include "base/error.h"
#include "base/posix/process.h"
#include "link/sensor/spotread-guard.h"
#include "link/sensor/spotread.h"
#include "link/serial-ports.h"
#include "support/simulator.h"

typedef struct {
    TestSim *sim;
    char *root; /* stands for "/" */
    char *path; /* the PATH to go back to */
    char *instrument;
    MlnSensor *sensor;
} Fixture;

static char *
write_file(Fixture *f, const char *name, const char *text)
{
    char *path = g_build_filename(f->root, name, NULL);
    g_autofree char *folder = g_path_get_dirname(path);

    g_assert_cmpint(g_mkdir_with_parents(folder, 0700), ==, 0);
    g_assert_true(
        g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0700, NULL));
    return path;
}

static char *
read_file(Fixture *f, const char *name)
{
    g_autofree char *path = g_build_filename(f->root, name, NULL);
    char *text = NULL;

    g_file_get_contents(path, &text, NULL, NULL);
    return text;
}

static void
set_up(Fixture *f, gconstpointer script)
{
    f->sim =
        test_sim_new("{'sensor': true, 'connections': ["
                     "{'serial': true, 'displays': [{'name': 'A', 'profile': 'a6-signage',"
                     " 'optics': {'white': '0.3,0.32', 'luminance': 400},"
                     " 'values': {'color-temperature': 'user'}}]},"
                     "{'serial': true, 'displays': [{'name': 'B', 'profile': 'a6-signage'}]}]}");

    g_autoptr(JsonObject) list = test_sim_ask(f->sim, "list");
    g_autofree char *bin = NULL;

    f->instrument = g_strdup(json_object_get_string_member(list, "sensor"));
    f->root = g_path_get_dirname(test_sim_get_site_path(f->sim));
    f->path = g_strdup(g_getenv("PATH"));
    f->sensor = mln_spotread_new();
    mln_ports_set_root(f->root);
    /* The sandbox comes first even when this program is run by itself. */
    bin = script != NULL ? g_build_filename(f->root, "bin", NULL)
                         : g_test_build_filename(G_TEST_DIST, "support", "sandbox", NULL);

    g_autofree char *path = g_strconcat(bin, ":", f->path, NULL);
    g_autofree char *text = NULL;

    g_setenv("PATH", path, TRUE);
    if (script == NULL)
        return;
    g_setenv("SCRIPT", script, TRUE);
    g_assert_true(g_file_get_contents(
        g_test_get_filename(G_TEST_DIST, "link", "sensor", "scripted-spotread", NULL), &text, NULL,
        NULL));
    g_free(write_file(f, "bin/spotread", text));
}

static void
tear_down(Fixture *f, gconstpointer script)
{
    g_clear_object(&f->sensor);
    g_setenv("PATH", f->path, TRUE);
    g_unsetenv(MLN_SENSOR_PORT_VARIABLE);
    mln_ports_set_root("");
    test_sim_free(f->sim);
    g_free(f->instrument);
    g_free(f->path);
    g_free(f->root);
}

/* In the sandbox, chain A is /dev/ttyUSB0, chain B is ttyUSB1 and the instrument ttyUSB2. */
static void
plug_in(Fixture *f, gboolean instrument)
{
    g_autofree char *ports =
        g_strjoin(" ", test_sim_get_address(f->sim, "A"), test_sim_get_address(f->sim, "B"),
                  instrument ? f->instrument : NULL, NULL);

    g_setenv("MULLION_TEST_PORTS", ports, TRUE);
    g_setenv(MLN_SENSOR_PORT_VARIABLE, instrument ? "/dev/ttyUSB2" : "", TRUE);
    g_free(write_file(f, "dev/ttyUSB1", ""));
    g_free(write_file(f, "dev/ttyUSB2", ""));
}

/* These give the error, or NULL. The site lists chain A, through a link, and not chain B. */
static GError *
open_with(Fixture *f, MlnSensorOptions options)
{
    g_autofree char *link = g_build_filename(f->root, "by-id", NULL);
    g_autoptr(GFile) file = g_file_new_for_path(link);
    g_autoptr(GAsyncResult) result = NULL;
    const char *const ports[] = {link, NULL};
    GError *error = NULL;

    g_file_make_symbolic_link(file, test_sim_get_address(f->sim, "A"), NULL, NULL);
    options.excluded_ports = ports;
    mln_sensor_open_async(f->sensor, &options, NULL, test_store_result, &result);
    mln_sensor_open_finish(f->sensor, test_wait_result(&result), &error);
    return error;
}

static GError *
open_sensor(Fixture *f)
{
    return open_with(f, (MlnSensorOptions){0});
}

static GError *
read_sensor(Fixture *f, MlnXyz *light)
{
    g_autoptr(GAsyncResult) result = NULL;
    GError *error = NULL;

    mln_sensor_read_async(f->sensor, NULL, test_store_result, &result);
    mln_sensor_read_finish(f->sensor, test_wait_result(&result), light, &error);
    return error;
}

static const char *
calibrate_sensor(Fixture *f)
{
    g_autoptr(GAsyncResult) result = NULL;

    mln_sensor_calibrate_async(f->sensor, NULL, test_store_result, &result);
    g_assert_true(mln_sensor_calibrate_finish(f->sensor, test_wait_result(&result), NULL));
    return mln_sensor_get_instruction(f->sensor);
}

static void
close_sensor(Fixture *f)
{
    g_autoptr(GAsyncResult) result = NULL;

    mln_sensor_close_async(f->sensor, test_store_result, &result);
    g_assert_true(mln_sensor_close_finish(f->sensor, test_wait_result(&result), NULL));
}

static void
expect(GError *error, int code, const char *words)
{
    g_assert_error(error, MLN_ERROR, code);
    if (strstr(error->message, words) == NULL)
        g_assert_cmpstr(error->message, ==, words);
    g_error_free(error);
}

static void
expect_success(GError *error)
{
    g_assert_no_error(error);
}

static int
get_child(Fixture *f)
{
    g_autofree char *text = read_file(f, "bin/id");

    return (int)g_ascii_strtoll(text, NULL, 10);
}

static void
test_reads_and_spares_chains(Fixture *f, gconstpointer script)
{
    MlnXyz light;

    plug_in(f, TRUE);
    test_sim_run(f->sim, "sensor place A");
    expect_success(open_sensor(f));
    g_assert_cmpstr(mln_sensor_get_name(f->sensor), ==, "JETI specbos 1201");
    g_assert_null(mln_sensor_get_instruction(f->sensor));
    test_sim_run(f->sim, "sensor misread 1");
    expect(read_sensor(f, &light), MLN_ERROR_GARBLED, "Overexposure");
    expect_success(read_sensor(f, &light));
    g_assert_cmpfloat_with_epsilon(light.y, 400, 4);
    g_assert_cmpfloat_with_epsilon(mln_xyz_to_xy(light).x, 0.3, 0.002);
    g_assert_cmpfloat_with_epsilon(mln_xyz_to_xy(light).y, 0.32, 0.002);
    close_sensor(f);
    expect(read_sensor(f, &light), MLN_ERROR_UNREACHABLE, "no longer connected");
    g_assert_cmpint(test_sim_count(f->sim, "all", "bytes-in"), ==, 0);
}

static void
test_no_instrument(Fixture *f, gconstpointer script)
{
    plug_in(f, FALSE);
    expect(open_sensor(f), MLN_ERROR_UNREACHABLE, "No colorimeter was found. Plug in");
    g_assert_cmpint(test_sim_count(f->sim, "all", "bytes-in"), ==, 0);

    /* A port that is named is probed, which shows that the counter would tell. */
    g_setenv(MLN_SENSOR_PORT_VARIABLE, "/dev/ttyUSB1", TRUE);
    expect(open_sensor(f), MLN_ERROR_UNREACHABLE, "No colorimeter was found");
    g_assert_cmpint(test_sim_count(f->sim, "A", "bytes-in"), ==, 0);
    g_assert_cmpint(test_sim_count(f->sim, "B", "bytes-in"), >, 0);
}

static void
test_excluded_ports(Fixture *f, gconstpointer script)
{
    static const char *const names[] = {"ttyS0", "ttyUSB0", "ttyUSB1", "ttyHS0", "rfcomm0", "tty1"};
    const char *const site[] = {"/dev/ttyUSB7", NULL};
    GError *error = NULL;

    for (gsize i = 0; i < G_N_ELEMENTS(names); i++) {
        g_autofree char *name = g_build_filename("dev", names[i], NULL);

        g_free(write_file(f, name, ""));
    }
    g_setenv(MLN_SENSOR_PORT_VARIABLE, "/dev/ttyUSB1", TRUE);

    g_auto(GStrv) ports = mln_spotread_list_excluded(site, NULL);
    const char *const wanted[] = {site[0], "/dev/ttyS0", "/dev/ttyUSB0", "/dev/ttyHS0",
                                  "/dev/rfcomm0"};

    g_assert_cmpuint(g_strv_length(ports), ==, G_N_ELEMENTS(wanted));
    for (gsize i = 0; i < G_N_ELEMENTS(wanted); i++)
        g_assert_true(g_strv_contains((const char *const *)ports, wanted[i]));

    g_free(write_file(f, "var/lock/LCK..ttyUSB1", "         1\n"));
    expect(open_sensor(f), MLN_ERROR_UNREACHABLE, "is busy");
    g_setenv(MLN_SENSOR_PORT_VARIABLE, "/dev/ttyS0", TRUE);
    expect(open_sensor(f), MLN_ERROR_INVALID, "no USB or Bluetooth serial port");
    g_setenv(MLN_SENSOR_PORT_VARIABLE, site[0], TRUE);
    g_assert_null(mln_spotread_list_excluded(site, &error));
    expect(error, MLN_ERROR_INVALID, "leads to displays");
    g_assert_null(read_file(f, "bin/arguments"));
}

static void
test_cannot_start(Fixture *f, gconstpointer script)
{
    expect(open_sensor(f), MLN_ERROR_UNREACHABLE, "error while loading");
    g_free(write_file(f, "bin/spotread", "#!/bin/sh\necho \"  1 = '/dev/ttyS0'\"\n"));
    expect(open_sensor(f), MLN_ERROR_UNREACHABLE, "No colorimeter was found");
    g_free(write_file(f, "bin/spotread", "echo started # as a binary would, with no first line\n"));
    expect(open_sensor(f), MLN_ERROR_UNREACHABLE, "no USB bus");
    g_free(write_file(f, "dev/bus/usb/001/001", ""));
    expect(open_sensor(f), MLN_ERROR_UNREACHABLE, "“started”");
    g_setenv("PATH", f->root, TRUE);
    expect(open_sensor(f), MLN_ERROR_UNREACHABLE, "apt install argyll");
}

static void
test_calibration(Fixture *f, gconstpointer script)
{
    const char *cap = "Place cap on the instrument, or place on a dark surface, or place on the "
                      "calibration reference.";
    g_autofree char *correction = write_file(f, "panel.CCSS", "");
    MlnXyz light;

    expect(open_with(f, (MlnSensorOptions){.correction_path = "gone.ccss"}), MLN_ERROR_INVALID,
           "gone.ccss");
    expect(open_with(f, (MlnSensorOptions){.display_type = "-c1"}), MLN_ERROR_INVALID, "letter");
    expect_success(open_with(f, (MlnSensorOptions){NULL, correction, "n"}));
    g_assert_cmpstr(mln_sensor_get_instruction(f->sensor), ==, cap);
    expect(read_sensor(f, &light), MLN_ERROR_REFUSED, cap);
    g_assert_cmpstr(calibrate_sensor(f), ==, "Calibration failed with 'Misread' (Too bright).");
    g_assert_null(calibrate_sensor(f));
    expect(read_sensor(f, &light), MLN_ERROR_REFUSED, "dial");
    g_assert_null(calibrate_sensor(f));
    expect(read_sensor(f, &light), MLN_ERROR_REFUSED, cap);
    g_assert_null(calibrate_sensor(f));
    expect_success(read_sensor(f, &light));
    g_assert_cmpfloat_with_epsilon(light.z, 108.883, 1e-9);
    close_sensor(f);

    g_autofree char *arguments = read_file(f, "bin/arguments");
    g_autofree char *wanted = g_strdup_printf("-?\n-e -x -c 2 -y n -X %s\nquit\n", correction);

    g_assert_cmpstr(arguments, ==, wanted);
}

static void
test_failures(Fixture *f, gconstpointer script)
{
    static const struct {
        const char *script;
        MlnError code;
        const char *words;
    } stories[] = {
        {"nonsense", MLN_ERROR_GARBLED, "X-Rite ColorMunki gave no reading"},
        {"fatal", MLN_ERROR_UNREACHABLE, "“Got fatal error 'Hardware Failure' (\\x1"},
        {"unplugged", MLN_ERROR_UNREACHABLE, "communication problem"},
    };

    expect(open_sensor(f), MLN_ERROR_UNREACHABLE, "ended without a word");
    for (gsize i = 0; i < G_N_ELEMENTS(stories); i++) {
        g_setenv("SCRIPT", stories[i].script, TRUE);
        expect_success(open_sensor(f));
        expect(read_sensor(f, &(MlnXyz){0}), stories[i].code, stories[i].words);
    }
}

static void
test_no_orphan(Fixture *f, gconstpointer way)
{
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    g_setenv("SCRIPT", "stuck", TRUE);
    expect_success(open_sensor(f));

    const int child = get_child(f);

    g_assert_true(mln_process_is_running(child));
    if (g_str_equal(way, "drop")) {
        g_clear_object(&f->sensor);
    } else if (g_str_equal(way, "timeout")) {
        mln_spotread_set_timeout(MLN_SPOTREAD(f->sensor), 1);
        expect(read_sensor(f, &(MlnXyz){0}), MLN_ERROR_NO_REPLY, "did not answer");
    } else {
        mln_sensor_read_async(f->sensor, cancellable, test_store_result, &result);
        mln_spotread_set_timeout(MLN_SPOTREAD(f->sensor), 1);
        if (g_str_equal(way, "cancel"))
            g_cancellable_cancel(cancellable);
        else
            close_sensor(f);
        mln_sensor_read_finish(f->sensor, test_wait_result(&result), &(MlnXyz){0}, &error);
        g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
    }
    test_wait_until(!mln_process_is_running(child));
}

/* A dead child that nobody has waited for still has its number. */
static gboolean
is_alive(int id)
{
    g_autofree char *path = g_strdup_printf("/proc/%d/status", id);
    g_autofree char *status = NULL;

    return g_file_get_contents(path, &status, NULL, NULL) && strstr(status, "(zombie)") == NULL;
}

static void
test_crash(Fixture *f, gconstpointer script)
{
    g_autoptr(GSubprocess) parent = g_subprocess_new(0, NULL, "/proc/self/exe", "crash", NULL);

    g_assert_true(g_subprocess_wait_check(parent, NULL, NULL));
    test_wait_until(!is_alive(get_child(f)));
}

/* Ends with the sensor open, and no cleaning up. */
static void
crash(void)
{
    MlnSensor *sensor = mln_spotread_new();
    GAsyncResult *result = NULL;

    g_assert_cmpstr(g_getenv("SCRIPT"), ==, "stuck");
    mln_sensor_open_async(sensor, &(MlnSensorOptions){0}, NULL, test_store_result, &result);
    _Exit(!mln_sensor_open_finish(sensor, test_wait_result(&result), NULL));
}

#define ADD(name, script, test)                                                                    \
    g_test_add("/spotread/" name, Fixture, script, set_up, test, tear_down)

int
main(int argc, char **argv)
{
    if (g_strcmp0(argv[1], "crash") == 0)
        crash();
    g_test_init(&argc, &argv, NULL);
    ADD("real/reads-and-spares-chains", NULL, test_reads_and_spares_chains);
    ADD("real/no-instrument", NULL, test_no_instrument);
    ADD("excluded-ports", "", test_excluded_ports);
    ADD("cannot-start", "broken", test_cannot_start);
    ADD("calibration", "calibration", test_calibration);
    ADD("failures", "", test_failures);
    ADD("no-orphan/drop", "drop", test_no_orphan);
    ADD("no-orphan/timeout", "timeout", test_no_orphan);
    ADD("no-orphan/cancel", "cancel", test_no_orphan);
    ADD("no-orphan/close", "close", test_no_orphan);
    ADD("no-orphan/crash", "stuck", test_crash);
    return g_test_run();
}

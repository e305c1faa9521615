/* USB adapters and their names and locks, in a made-up /dev, /sys and /var/lock whose devices are
 * the simulator's pseudo-terminals. */
#include <glib/gstdio.h>
#include <unistd.h>

#include "link/serial-ports.h"
#include "link/transport/port-lock.h"
#include "link/transport/serial-device.h"
#include "rig.h"

#define BY_ID "/dev/serial/by-id/"
#define BY_PATH "/dev/serial/by-path/"

static char *root;
static GAsyncQueue *close_gate; /* while set, the next close waits for an item */

/* The linker sends the transport's calls here. */
void real_close(MlnSerialDevice *device) __asm__("__real_mln_serial_device_close");
void slow_close(MlnSerialDevice *device) __asm__("__wrap_mln_serial_device_close");

void
slow_close(MlnSerialDevice *device)
{
    g_autoptr(GAsyncQueue) gate = g_atomic_pointer_exchange(&close_gate, NULL);

    if (gate)
        g_async_queue_pop(gate);
    real_close(device);
}

/* The path below the root, with its folder made. It lasts as long as the program. */
static const char *G_GNUC_PRINTF(1, 2) at(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *rest = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *path = g_strconcat(root, rest, NULL);
    g_autofree char *folder = g_path_get_dirname(path);

    g_assert_no_errno(g_mkdir_with_parents(folder, 0700));
    return g_intern_string(path);
}

static void
put(const char *path, const char *text)
{
    g_assert_true(g_file_set_contents_full(path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, NULL));
}

static void
point(const char *link, const char *target)
{
    g_unlink(link);
    g_assert_no_errno(symlink(target, link));
}

/* As the kernel and udev do for ttyUSB<n> in socket <n>: the newest takes the by-id name. */
static void
plug(guint n, const char *product, const char *serial, const char *terminal)
{
    g_autofree char *usb = g_strdup_printf("/sys/devices/usb1/1-%u", n);
    g_autofree char *device = g_strdup_printf("../../ttyUSB%u", n);

    put(at("/sys/devices/usb1/serial"), "0000:00:14.0\n");
    put(at("%s/idVendor", usb), "1a86\n");
    put(at("%s/idProduct", usb), "7523\n");
    put(at("%s/product", usb), product);
    if (serial)
        put(at("%s/serial", usb), serial);
    put(at("%s/1.0/bInterfaceNumber", usb), "00\n");
    put(at("%s/1.0/ttyUSB%u/port_number", usb, n), "0\n");
    point(at("/sys/class/tty/ttyUSB%u/device", n), at("%s/1.0/ttyUSB%u", usb, n));
    point(at("/dev/ttyUSB%u", n), terminal);
    point(at(BY_ID "%s%s", product, serial ? serial : ""), device);
    point(at(BY_PATH "socket-%u", n), device);
}

static void
assert_stable(const char *device, const char *expected)
{
    g_autofree char *path = mln_port_dup_stable_path(device);

    g_assert_cmpstr(path, ==, expected);
}

static void
test_names_to_store(void)
{
    plug(0, "Plain", NULL, "nowhere");
    plug(1, "Numbered", "A1", "nowhere");
    plug(2, "Numbered", "B2", "nowhere");
    plug(3, "Clone", "0001", "nowhere");
    plug(4, "Clone", "0001", "nowhere");
    assert_stable("/dev/ttyUSB0", at(BY_PATH "socket-0"));
    assert_stable("/dev/ttyUSB1", at(BY_ID "NumberedA1"));
    assert_stable("/dev/ttyUSB2", at(BY_ID "NumberedB2"));
    assert_stable("/dev/ttyUSB3", at(BY_PATH "socket-3"));
    assert_stable("/dev/ttyUSB4", at(BY_PATH "socket-4"));
    assert_stable("/dev/ttyS0", "/dev/ttyS0");
}

static void
connect_to(Rig *rig, const char *path)
{
    rig_connect(rig, path, &(MlnLinkOptions){.timeout_ms = PATIENT_MS});
}

static void
test_like_adapters(void)
{
    g_autoptr(Rig) ours = rig_new(SERIAL, "agneovo-smq", 1, PATIENT_MS);
    g_autoptr(Rig) other = rig_new(SERIAL, "agneovo-smq", 1, PATIENT_MS);

    plug(5, "Twin", NULL, test_sim_get_address(ours->sim, "all"));
    connect_to(ours, at(BY_ID "Twin"));
    assert_reads(ours, "power", "on");

    plug(6, "Twin", NULL, test_sim_get_address(other->sim, "all"));
    assert_reads(other, "power", "on");
    point(at("/my-wall"), at(BY_ID "Twin"));
    for (guint i = 0; i < 2; i++) {
        connect_to(ours, at(i == 0 ? BY_ID "Twin" : "/my-wall"));

        const MlnRequestResult *result = rig_write(ours, "power=off");

        assert_failed(result, MLN_ERROR_UNREACHABLE, "fits 2 adapters");
        assert_failed(result, MLN_ERROR_UNREACHABLE, BY_PATH "socket-5");
    }
    connect_to(ours, at(BY_PATH "socket-5"));
    assert_writes(ours, "all", "power", "off");

    /* Ours is pulled out, and the name stays with the other. */
    g_assert_no_errno(g_unlink(at("/sys/class/tty/ttyUSB5/device")));
    connect_to(ours, at(BY_ID "Twin"));
    assert_failed(rig_write(ours, "power=off"), MLN_ERROR_UNREACHABLE, "plugged in earlier");
    assert_log(other, "all", "get power");
}

static void
test_two_names(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "agneovo-smq", 2, PATIENT_MS);
    g_autoptr(MlnWorker) first = g_object_ref(rig->worker);
    Call *calls[2];

    plug(7, "Single", "C3", test_sim_get_address(rig->sim, "all"));
    rig_hold(rig);
    calls[0] = rig_start_write(rig, "volume=5");
    rig_connect(rig, at(BY_ID "SingleC3"), &(MlnLinkOptions){19200, PATIENT_MS, 0});
    rig->target.id = 2;
    calls[1] = rig_start_write(rig, "volume=6");
    rig_release(rig);
    assert_held(call_wait(calls[0]), "volume", "5");
    assert_held(call_wait(calls[1]), "volume", "6");
    g_assert_cmpint(test_sim_count(rig->sim, "all", "baud"), ==, 19200);
    g_clear_object(&first);
    assert_reads(rig, "volume", "6");
}

static void
test_anothers_lock(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "agneovo-smq", 1, PATIENT_MS);
    g_autoptr(GSubprocess) holder =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDIN_PIPE, NULL, "cat", NULL);
    g_autofree char *text = g_strdup_printf("%10s\n", g_subprocess_get_identifier(holder));
    g_autofree char *named =
        g_strdup_printf("cat (process %s)", g_subprocess_get_identifier(holder));

    plug(8, "Held", "D4", test_sim_get_address(rig->sim, "all"));
    put(at("/var/lock/LCK..ttyUSB8"), text);
    connect_to(rig, at("/dev/ttyUSB8"));
    assert_failed(rig_read(rig, "power"), MLN_ERROR_UNREACHABLE, named);
    g_assert_cmpint(test_sim_count(rig->sim, "all", "baud"), ==, 0);

    /* Its file is left behind. */
    g_subprocess_force_exit(holder);
    g_assert_true(g_subprocess_wait(holder, NULL, NULL));
    assert_reads(rig, "power", "on");
}

static void
test_own_lock(void)
{
    g_autofree char *expected = g_strdup_printf("%10d\nmullion\n", getpid());
    g_autofree char *text = NULL;

    put(at("/var/lock/LCK..ttyUSB9"), "2147483647\n");

    g_autofree char *lock = mln_port_lock_create("/dev/ttyUSB9");

    g_assert_cmpstr(lock, ==, at("/var/lock/LCK..ttyUSB9"));
    g_assert_true(g_file_get_contents(lock, &text, NULL, NULL));
    g_assert_cmpstr(text, ==, expected);
}

static void
test_close_that_waits(void)
{
    g_autoptr(Rig) stuck = rig_new(SERIAL, "agneovo-smq", 1, PATIENT_MS);
    g_autoptr(Rig) other = rig_new(SERIAL, "agneovo-smq", 1, PATIENT_MS);
    g_autoptr(GAsyncQueue) gate = g_async_queue_new();

    assert_reads(stuck, "power", "on");
    g_atomic_pointer_set(&close_gate, g_async_queue_ref(gate));
    mln_worker_set_options(stuck->worker, &(MlnLinkOptions){19200, PATIENT_MS, 0});

    Call *call = rig_start_read(stuck, "power");

    test_wait_until(g_atomic_pointer_get(&close_gate) == NULL);
    assert_writes(other, "all", "volume", "5");
    g_assert_null(call->result);
    g_async_queue_push(gate, gate);
    assert_held(call_wait(call), "power", "on");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    root = g_dir_make_tmp("mullion-test-XXXXXX", NULL);
    mln_ports_set_root(root);
    g_test_add_func("/adapters/close-that-waits", test_close_that_waits);
    g_test_add_func("/adapters/names-to-store", test_names_to_store);
    g_test_add_func("/adapters/like-adapters", test_like_adapters);
    g_test_add_func("/adapters/two-names", test_two_names);
    g_test_add_func("/adapters/anothers-lock", test_anothers_lock);
    g_test_add_func("/adapters/own-lock", test_own_lock);

    const int status = g_test_run();

    g_spawn_sync(NULL, (char **)(const char *[]){"rm", "-r", root, NULL}, NULL, G_SPAWN_SEARCH_PATH,
                 NULL, NULL, NULL, NULL, NULL, NULL);
    return status;
}

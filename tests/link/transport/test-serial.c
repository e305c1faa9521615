/* Serial links. This runs twice: on bare pseudo-terminals, and with serial-shim.c preloaded and
 * the argument "libserialport", so that the same ports are opened as real ones are. */
#include <dlfcn.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <stdatomic.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/prctl.h>
#include <termios.h>

#include "base/posix/process.h"
#include "link/serial-ports.h"
#include "rig.h"

#define NOBODY 65534
#define MANY_DESCRIPTORS 1100

static gboolean through_library;
static char *lock_folder;

/* AddressSanitizer would refuse to start behind a preloaded module. */
const char *get_asan_options(void) __asm__("__asan_default_options");

const char *
get_asan_options(void)
{
    return "verify_asan_link_order=0";
}

static int
count_library_bytes(const char *counter)
{
    const atomic_int *count = dlsym(RTLD_DEFAULT, counter);

    g_assert_cmpint(count != NULL, ==, through_library);
    return count ? *count : 0;
}

static int
open_beside(Rig *rig)
{
    int fd = open(test_sim_get_address(rig->sim, "all"), O_RDWR | O_NOCTTY | O_CLOEXEC);

    g_assert_cmpint(fd, >=, 0);
    return fd;
}

/* A set of 10 bytes and a get of 9, each with a reply of 9. */
static void
check_one_write(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "agneovo-smq", 1, PATIENT_MS);
    int written = count_library_bytes("serial_shim_bytes_written");
    int received = count_library_bytes("serial_shim_bytes_read");

    assert_writes(rig, "all", "volume", "5");
    g_assert_cmpint(count_library_bytes("serial_shim_bytes_written") - written, ==,
                    through_library ? 19 : 0);
    g_assert_cmpint(count_library_bytes("serial_shim_bytes_read") - received, ==,
                    through_library ? 18 : 0);
}

static void
test_many_descriptors(void)
{
    int fds[MANY_DESCRIPTORS];

    if (mln_process_raise_file_limit() < MANY_DESCRIPTORS + 100) {
        g_test_skip("The hard limit on open files is too low");
        return;
    }
    for (gsize i = 0; i < G_N_ELEMENTS(fds); i++)
        fds[i] = dup(STDERR_FILENO);
    g_assert_cmpint(fds[MANY_DESCRIPTORS - 1], >, FD_SETSIZE);
    check_one_write();
    for (gsize i = 0; i < G_N_ELEMENTS(fds); i++)
        close(fds[i]);
}

static void
test_control_characters(void)
{
    static const char *const values[] = {"10", "13", "17", "19", "3", "4", "26", "127", "255"};
    g_autoptr(Rig) rig = rig_new(SERIAL, "philips-sicp1", 1, PATIENT_MS);
    int fd = open_beside(rig);
    struct termios settings;

    /* As a terminal program may have left the port. */
    g_assert_no_errno(tcgetattr(fd, &settings));
    settings.c_iflag |= ICRNL | INLCR | IXON | IXOFF | ISTRIP | PARMRK;
    settings.c_oflag |= OPOST | ONLCR | OCRNL;
    settings.c_lflag |= ICANON | ECHO | ISIG | IEXTEN;
    g_assert_no_errno(tcsetattr(fd, TCSANOW, &settings));
    close(fd);

    for (gsize i = 0; i < G_N_ELEMENTS(values); i++)
        assert_writes(rig, "all", "red-gain", values[i]);
    g_assert_cmpint(test_sim_count(rig->sim, "all", "requests"), ==, 3 * G_N_ELEMENTS(values));
}

static void
test_baud_rates(void)
{
    static const guint rates[] = {1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200};
    g_autoptr(Rig) rig = rig_new(SERIAL, "agneovo-smq", 1, PATIENT_MS);

    for (gsize i = 0; i < G_N_ELEMENTS(rates); i++) {
        mln_worker_set_options(rig->worker, &(MlnLinkOptions){rates[i], PATIENT_MS, 0});
        assert_reads(rig, "power", "on");
        g_assert_cmpint(test_sim_count(rig->sim, "all", "baud"), ==, rates[i]);
    }
}

static void
test_silence(void)
{
    g_autoptr(Rig) rig =
        rig_new(SERIAL ", 'baud': 19200, 'strict-baud': true", "agneovo-smq", 1, BRIEF_MS / 5);
    const MlnRequestResult *result = rig_read(rig, "power");

    assert_failed(result, MLN_ERROR_NO_REPLY, "monitor ID 1");
    assert_failed(result, MLN_ERROR_NO_REPLY, "baud rate (now 9600)");
    assert_failed(result, MLN_ERROR_NO_REPLY, "a straight cable");
    rig_aim(rig, "philips-sicp1", 2);
    assert_failed(rig_read(rig, "power"), MLN_ERROR_NO_REPLY, "a crossed");

    mln_worker_set_options(rig->worker, &(MlnLinkOptions){19200, PATIENT_MS, 0});
    rig_aim(rig, "agneovo-smq", 1);
    assert_reads(rig, "power", "on");
}

static void
test_busy(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "agneovo-smq", 1, PATIENT_MS);
    int fd = open_beside(rig);

    g_assert_no_errno(flock(fd, LOCK_EX));
    assert_failed(rig_read(rig, "power"), MLN_ERROR_UNREACHABLE, "is busy");
    /* The other program's settings are left alone. */
    g_assert_cmpint(test_sim_count(rig->sim, "all", "baud"), ==, 0);
    close(fd);
    assert_reads(rig, "power", "on");
}

static int
count_lock_files(void)
{
    g_autoptr(GDir) dir = g_dir_open(lock_folder, 0, NULL);
    int count = 0;

    while (g_dir_read_name(dir))
        count++;
    return count;
}

static void
test_locks_the_port(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "agneovo-smq", 1, PATIENT_MS);
    int fd = open_beside(rig);
    int exclusive = 0;
    struct termios settings;

    test_wait_until(count_lock_files() == 0);
    g_assert_no_errno(tcgetattr(fd, &settings));
    settings.c_cflag |= HUPCL;
    g_assert_no_errno(tcsetattr(fd, TCSANOW, &settings));
    rig->cancellable = g_cancellable_new();
    test_sim_fault(rig->sim, "all", "lost");
    rig_start_read(rig, "power");
    test_sim_wait_for_count(rig->sim, "all", "requests", 1);
    g_assert_cmpint(flock(fd, LOCK_EX | LOCK_NB), ==, -1);
    g_assert_no_errno(ioctl(fd, TIOCGEXCL, &exclusive));
    g_assert_cmpint(exclusive, ==, through_library);
    g_assert_cmpint(count_lock_files(), ==, through_library);
    /* With this flag, closing would drop DTR and RTS. */
    g_assert_no_errno(tcgetattr(fd, &settings));
    g_assert_cmpint(settings.c_cflag & HUPCL, ==, 0);
    close(fd);
    g_cancellable_cancel(rig->cancellable);
    test_sim_run(rig->sim, "unplug");
}

static void
test_forbidden(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "agneovo-smq", 1, PATIENT_MS);
    gboolean is_root = geteuid() == 0;
    const MlnRequestResult *result;

    g_assert_no_errno(g_chmod(test_sim_get_address(rig->sim, "all"), 0));
    if (is_root && seteuid(NOBODY) != 0) {
        g_test_skip("Root may open any port, and there is no other user here");
        return;
    }
    result = rig_read(rig, "power");
    if (is_root) {
        g_assert_no_errno(seteuid(0));
        prctl(PR_SET_DUMPABLE, 1); /* which the change of user cleared; the leak check needs it */
    }
    assert_failed(result, MLN_ERROR_UNREACHABLE, "dialout group");
}

static void
test_no_such_port(void)
{
    g_autoptr(Rig) rig = rig_new(SERIAL, "agneovo-smq", 1, PATIENT_MS);
    const char *file = test_sim_get_site_path(rig->sim);
    g_autofree char *missing = g_strconcat(file, ".missing", NULL);

    rig_connect(rig, missing, NULL);
    assert_failed(rig_read(rig, "power"), MLN_ERROR_UNREACHABLE, "There is no serial port");
    rig_connect(rig, file, NULL);
    assert_failed(rig_read(rig, "power"), MLN_ERROR_UNREACHABLE, "is not a serial port");
}

static void
test_vanishes_and_returns(void)
{
    g_autofree char *folder = g_dir_make_tmp("mullion-test-XXXXXX", NULL);
    g_autofree char *connection = g_strdup_printf("'link': '%s/usb-adapter'", folder);
    Rig *rig = rig_new(connection, "a6-signage", 1, PATIENT_MS);
    Call *key;

    assert_reads(rig, "power", "on");
    test_sim_run(rig->sim, "unplug");
    assert_failed(rig_read(rig, "power"), MLN_ERROR_UNREACHABLE, "plugged in");
    test_sim_run(rig->sim, "replug");
    assert_writes(rig, "all", "volume", "5");

    test_sim_fault(rig->sim, "all", "lost-ack");
    key = rig_start_write(rig, "remote-key=volume-up");
    test_sim_wait_for(rig->sim, "all", "volume", "6");
    test_sim_run(rig->sim, "unplug");
    test_sim_run(rig->sim, "replug");
    assert_failed(call_wait(key), MLN_ERROR_UNCONFIRMED, "remote-key");
    assert_reads(rig, "volume", "6");

    rig_free(rig);
    g_assert_no_errno(g_rmdir(folder));
}

static void
test_old_bytes_are_no_reply(void)
{
    static const char get_volume[] = "\x04\x01\x45\x40";
    g_autoptr(Rig) rig = rig_new(SERIAL, "philips-sicp1", 1, PATIENT_MS);
    int fd = open_beside(rig);
    int unread = 0;

    g_assert_cmpint(write(fd, get_volume, strlen(get_volume)), ==, strlen(get_volume));
    test_wait_until(ioctl(fd, FIONREAD, &unread) == 0 && unread > 0);
    close(fd);
    test_sim_set(rig->sim, "all", "volume", "33");
    assert_reads(rig, "volume", "33");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);

    g_autofree char *root = g_dir_make_tmp("mullion-test-XXXXXX", NULL);
    g_autofree char *var = g_build_filename(root, "var", NULL);

    lock_folder = g_build_filename(var, "lock", NULL);
    g_assert_no_errno(g_mkdir_with_parents(lock_folder, 0700));
    mln_ports_set_root(g_intern_string(root));
    through_library = g_strcmp0(argv[1], "libserialport") == 0;
    g_test_add_func("/serial/takes-the-right-path", check_one_write);
    g_test_add_func("/serial/many-descriptors", test_many_descriptors);
    g_test_add_func("/serial/control-characters", test_control_characters);
    g_test_add_func("/serial/baud-rates", test_baud_rates);
    g_test_add_func("/serial/silence", test_silence);
    g_test_add_func("/serial/busy", test_busy);
    g_test_add_func("/serial/locks-the-port", test_locks_the_port);
    g_test_add_func("/serial/forbidden", test_forbidden);
    g_test_add_func("/serial/no-such-port", test_no_such_port);
    g_test_add_func("/serial/vanishes-and-returns", test_vanishes_and_returns);
    g_test_add_func("/serial/old-bytes-are-no-reply", test_old_bytes_are_no_reply);

    const int status = g_test_run();

    test_wait_until(g_rmdir(lock_folder) == 0);
    g_rmdir(var);
    g_rmdir(root);
    return status;
}

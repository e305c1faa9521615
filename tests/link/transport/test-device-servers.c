/* Serial device servers: the real ser2net in each of its modes, and the simulator's faults. */
#include <sys/prctl.h>

#include "rig.h"

typedef struct {
    const char *accepter;
    guint server_baud, named_baud; /* the displays have 19200 */
} Mode;

static void
end_with_parent(gpointer unused)
{
    prctl(PR_SET_PDEATHSIG, SIGTERM);
}

static GSubprocess *
start_ser2net(const char *program, const char *folder, const char *port, guint16 number,
              const Mode *mode)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
    g_autofree char *config_path = g_build_filename(folder, "ser2net.yaml", NULL);
    g_autofree char *pid_path = g_build_filename(folder, "ser2net.pid", NULL);
    g_autofree char *no_bus = g_strdup_printf("unix:path=%s/no-bus", folder);
    g_autofree char *config = g_strdup_printf("connection: &chain\n"
                                              "  accepter: %s,127.0.0.2,%u\n"
                                              "  connector: serialdev,%s,%un81,local\n",
                                              mode->accepter, number, port, mode->server_baud);
    g_autoptr(GError) error = NULL;
    GSubprocess *process;

    g_assert_true(g_file_set_contents(config_path, config, -1, NULL));
    /* It looks for Avahi on the system bus, and must find none. */
    g_subprocess_launcher_setenv(launcher, "DBUS_SYSTEM_BUS_ADDRESS", no_bus, TRUE);
    g_subprocess_launcher_set_child_setup(launcher, end_with_parent, NULL, NULL);
    process = g_subprocess_launcher_spawn(launcher, &error, program, "-n", "-u", "-c", config_path,
                                          "-P", pid_path, NULL);
    g_assert_no_error(error);
    return process;
}

static void
test_ser2net(gconstpointer data)
{
    const Mode *mode = data;
    g_autofree char *program = g_find_program_in_path("ser2net");
    /* The second connection only keeps a port number free, for use on another loopback address. */
    g_autoptr(Rig) rig = rig_new_for(
        test_sim_new("{'connections': [{'serial': true, 'baud': 19200, 'strict-baud': true, "
                     "'pace': true, 'displays': [{'profile': 'philips-sicp1', 'count': 3}]}, "
                     "{'displays': [{'name': 'Spare', 'profile': 'philips-sicp1'}]}]}"),
        "philips-sicp1", PATIENT_MS);
    g_autoptr(MlnAddress) spare = mln_address_parse(test_sim_get_address(rig->sim, "Spare"), NULL);
    g_autofree char *folder = g_path_get_dirname(test_sim_get_site_path(rig->sim));
    g_autofree char *address = g_strdup_printf("127.0.0.2:%u", spare->port);
    g_autoptr(GSubprocess) server =
        start_ser2net(program ? program : "/usr/sbin/ser2net", folder,
                      test_sim_get_address(rig->sim, "Display 1"), spare->port, mode);

    rig_connect(rig, address, &(MlnLinkOptions){mode->named_baud, 8 * BRIEF_MS, 0});
    test_wait_until(rig_read(rig, "power")->error == NULL);
    for (rig->target.id = 1; rig->target.id <= 3; rig->target.id++) {
        g_autofree char *name = g_strdup_printf("Display %u", rig->target.id);

        assert_writes(rig, name, "volume", "13");
        assert_writes(rig, name, "red-gain", "255"); /* a command byte to telnet */
    }

    rig->target.id = 2;
    test_wait_until(test_sim_count(rig->sim, "Display 1", "open") == 0);
    assert_reads(rig, "volume", "13");
    g_subprocess_force_exit(server);
    g_assert_true(g_subprocess_wait(server, NULL, NULL));
}

static void
test_simulated_telnet(void)
{
    g_autoptr(Rig) rig =
        rig_new("'telnet': true, 'banner': 'Port 1'", "philips-sicp1", 1, PATIENT_MS);

    assert_writes(rig, "all", "red-gain", "255");
    g_assert_cmpint(test_sim_count(rig->sim, "all", "requests"), ==, 4);
}

static void
test_bad_request(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp2", 1, PATIENT_MS);

    test_sim_fault(rig->sim, "all", "bad-request skip=1 count=2");
    assert_reads(rig, "power", "on");
    assert_log(rig, "all", "get power; get power; get power; get power");
}

static void
test_leftover(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp2", 1, PATIENT_MS);

    test_sim_fault(rig->sim, "all", "leftover count=1");
    assert_reads(rig, "power", "on");
    test_sim_run(rig->sim, "drop");
    test_sim_set(rig->sim, "all", "power", "off");
    test_sim_run(rig->sim, "delay all 30");
    assert_reads(rig, "power", "off");
    assert_log(rig, "all", "get power; get power; get power; get power");
}

static void
test_server_text(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp2", 1, PATIENT_MS);

    test_sim_fault(rig->sim, "all", "server-text");
    assert_failed(rig_read(rig, "power"), MLN_ERROR_UNREACHABLE,
                  "said “Device open failure: Value or file not found”");
}

static void
test_silent_socket(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 2, BRIEF_MS);

    assert_reads(rig, "power", "on");
    rig->target.id = 2;
    assert_reads(rig, "power", "on");
    test_sim_fault(rig->sim, "Display 2", "silent-socket count=1");
    assert_reads(rig, "volume", "20");
    g_assert_cmpint(test_sim_count(rig->sim, "all", "opened"), >=, 2);
    rig->target.id = 1;
    assert_writes(rig, "Display 1", "volume", "5");
}

int
main(int argc, char **argv)
{
    static const Mode raw = {"tcp", 19200, 0};
    static const Mode telnet = {"telnet,tcp", 19200, 2400};
    static const Mode own_rate = {"telnet(rfc2217),tcp", 19200, 0};
    static const Mode our_rate = {"telnet(rfc2217),tcp", 2400, 19200};

    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/ser2net/raw", &raw, test_ser2net);
    g_test_add_data_func("/ser2net/telnet", &telnet, test_ser2net);
    g_test_add_data_func("/ser2net/rfc2217/own-rate", &own_rate, test_ser2net);
    g_test_add_data_func("/ser2net/rfc2217/our-rate", &our_rate, test_ser2net);
    g_test_add_func("/servers/telnet", test_simulated_telnet);
    g_test_add_func("/servers/bad-request", test_bad_request);
    g_test_add_func("/servers/leftover", test_leftover);
    g_test_add_func("/servers/text", test_server_text);
    g_test_add_func("/servers/silent-socket", test_silent_socket);
    return g_test_run();
}

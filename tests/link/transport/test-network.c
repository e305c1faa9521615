/* TCP links: how they open, close and heal, and what a bad peer costs. */
#include <gio/gnetworking.h>

#include "rig.h"

#define FD_SEARCH_MAX 256

static guint16
get_port(Rig *rig)
{
    g_autoptr(MlnAddress) address = mln_address_parse(test_sim_get_address(rig->sim, "all"), NULL);

    return address->port;
}

static void
test_host_name(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);
    g_autofree char *address = g_strdup_printf("localhost:%u", get_port(rig));

    rig_connect(rig, address, &(MlnLinkOptions){.timeout_ms = PATIENT_MS});
    assert_writes(rig, "all", "volume", "5");
}

static void
test_no_delay(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);
    int no_delay = 0;

    test_sim_fault(rig->sim, "all", "lost count=1");
    rig_start_read(rig, "power");
    test_sim_wait_for_count(rig->sim, "all", "requests", 1);
    for (int fd = 0; fd < FD_SEARCH_MAX; fd++) {
        struct sockaddr_in peer = {0};
        socklen_t size = sizeof peer;

        if (getpeername(fd, (struct sockaddr *)&peer, &size) == 0 && peer.sin_family == AF_INET &&
            g_ntohs(peer.sin_port) == get_port(rig))
            getsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &no_delay, &(socklen_t){sizeof no_delay});
    }
    g_assert_true(no_delay);
    test_sim_run(rig->sim, "drop");
}

static void
test_idle_close(gconstpointer connection)
{
    g_autoptr(Rig) rig = rig_new(connection, "agneovo-smq", 1, PATIENT_MS);

    assert_writes(rig, "all", "volume", "5");
    test_sim_wait_for_count(rig->sim, "all", "opened", 1);
    test_wait_until(test_sim_count(rig->sim, "all", "open") == 0);
    assert_reads(rig, "volume", "5");
}

static void
test_refused_then_back(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);
    const MlnRequestResult *result;

    assert_reads(rig, "power", "on");
    test_sim_run(rig->sim, "unplug");
    assert_failed(rig_read(rig, "power"), MLN_ERROR_UNREACHABLE, "refused the connection");
    result = rig_write(rig, "volume=5");
    assert_failed(result, MLN_ERROR_UNREACHABLE, test_sim_get_address(rig->sim, "all"));
    g_assert_false(result->written);

    /* A person's request does not wait for the back-off to end. */
    test_sim_run(rig->sim, "replug");
    assert_writes(rig, "all", "volume", "5");
}

static void
test_polls_back_off_and_heal(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);
    gint64 start = g_get_monotonic_time();

    rig->priority = MLN_PRIORITY_POLL;
    test_sim_run(rig->sim, "unplug");
    assert_failed(rig_read(rig, "power"), MLN_ERROR_UNREACHABLE, "refused");
    test_sim_run(rig->sim, "replug");
    test_wait_until(rig_read(rig, "power")->error == NULL);
    g_assert_cmpint(g_get_monotonic_time() - start, >=, 500 * G_TIME_SPAN_MILLISECOND);
}

static void
test_dropped_mid_write(gconstpointer fault)
{
    g_autoptr(Rig) rig = rig_new(TCP, "philips-sicp1", 1, PATIENT_MS);

    test_sim_fault(rig->sim, "all", fault);
    assert_writes(rig, "all", "brightness", "41");
    g_assert_cmpint(test_sim_count(rig->sim, "all", "opened"), >=, 2);
}

static void
test_hangs_up_after_each_reply(void)
{
    g_autoptr(Rig) rig = rig_new("'one-client': true", "a6-signage", 1, PATIENT_MS);

    test_sim_fault(rig->sim, "all", "hang-up");
    assert_writes(rig, "all", "brightness", "41");
    for (int i = 0; i < 3; i++) {
        test_wait_until(test_sim_count(rig->sim, "all", "open") == 0);
        assert_proof(rig_write(rig, "remote-key=volume-up"), MLN_CONFIRMATION_ACKNOWLEDGED);
    }
    assert_reads(rig, "volume", "23");
    assert_writes(rig, "all", "power", "off");
}

static void
test_one_client(void)
{
    g_autoptr(Rig) rig = rig_new("'one-client': true", "agneovo-smq", 1, PATIENT_MS);
    g_autoptr(GSocket) other = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(GSocketAddress) address =
        g_inet_socket_address_new_from_string("127.0.0.1", get_port(rig));

    g_assert_true(g_socket_connect(other, address, NULL, NULL));
    test_sim_wait_for_count(rig->sim, "all", "open", 1);
    assert_failed(rig_read(rig, "power"), MLN_ERROR_UNREACHABLE, "Another controller");
    assert_failed(rig_write(rig, "volume=5"), MLN_ERROR_UNREACHABLE, "Another controller");
    g_socket_close(other, NULL);
    assert_writes(rig, "all", "volume", "5");
}

static void
test_silence(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, BRIEF_MS);

    rig->target.id = 7;
    assert_failed(rig_read(rig, "power"), MLN_ERROR_NO_REPLY, "monitor ID 7");
    assert_failed(rig_write(rig, "volume=5"), MLN_ERROR_NO_REPLY, "monitor ID 7");
}

static void
test_side_by_side(void)
{
    g_autoptr(Rig) stuck = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);
    g_autoptr(Rig) other = rig_new(TCP, "agneovo-smq", 1, PATIENT_MS);
    Call *call;

    test_sim_fault(stuck->sim, "all", "lost count=1");
    call = rig_start_read(stuck, "power");
    test_sim_wait_for_count(stuck->sim, "all", "requests", 1);
    assert_writes(other, "all", "volume", "5");
    g_assert_null(call->result);
    test_sim_run(stuck->sim, "drop");
    assert_held(call_wait(call), "power", "on");
}

static void
check_endless_peer(const char *connection, const char *fault)
{
    g_autoptr(Rig) noisy = rig_new(connection, "philips-sicp1", 1, BRIEF_MS);
    g_autoptr(Rig) other = rig_new(TCP, "philips-sicp1", 1, PATIENT_MS);
    Call *call;

    test_sim_fault(noisy->sim, "all", fault);
    call = rig_start_read(noisy, "volume");
    test_sim_wait_for_count(noisy->sim, "all", "bytes-out", 1);
    assert_writes(other, "all", "volume", "5");
    assert_failed(call_wait(call), MLN_ERROR_GARBLED, "baud rate");
    g_assert_null(call->result->held);
    test_sim_run(noisy->sim, "heal");
    test_wait_until(rig_read(noisy, "power")->error == NULL);
    assert_reads(noisy, "volume", "20");
}

static void
test_flood(gconstpointer connection)
{
    check_endless_peer(connection, "flood");
}

static void
test_dribble(gconstpointer connection)
{
    check_endless_peer(connection, "dribble");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/network/host-name", test_host_name);
    g_test_add_func("/network/no-delay", test_no_delay);
    g_test_add_data_func("/network/idle-close/tcp", TCP, test_idle_close);
    g_test_add_data_func("/network/idle-close/serial", SERIAL, test_idle_close);
    g_test_add_func("/network/refused-then-back", test_refused_then_back);
    g_test_add_func("/network/polls-back-off-and-heal", test_polls_back_off_and_heal);
    g_test_add_data_func("/network/dropped/first", "drop count=1", test_dropped_mid_write);
    g_test_add_data_func("/network/dropped/read", "drop count=1 skip=1", test_dropped_mid_write);
    g_test_add_data_func("/network/dropped/set", "drop count=1 skip=2", test_dropped_mid_write);
    g_test_add_data_func("/network/dropped/read-back", "drop count=1 skip=3",
                         test_dropped_mid_write);
    g_test_add_func("/network/hangs-up-after-each-reply", test_hangs_up_after_each_reply);
    g_test_add_func("/network/one-client", test_one_client);
    g_test_add_func("/network/silence", test_silence);
    g_test_add_func("/network/side-by-side", test_side_by_side);
    g_test_add_data_func("/network/flood/tcp", TCP, test_flood);
    g_test_add_data_func("/network/flood/serial", SERIAL, test_flood);
    g_test_add_data_func("/network/dribble/tcp", TCP, test_dribble);
    g_test_add_data_func("/network/dribble/serial", SERIAL, test_dribble);
    return g_test_run();
}

/* A full neighbor table. All namespaces share the real one, so filling it would cut this computer
 * off. Its figures are made up instead, and a port with a full backlog drops the packets. */
#include "base/posix/network.h"
#include "rig.h"

static int overflows;

MlnNeighborTable read_full_table(void) __asm__("__wrap_mln_network_read_neighbor_table");

MlnNeighborTable
read_full_table(void)
{
    return (MlnNeighborTable){1024, g_atomic_int_add(&overflows, 1)};
}

static void
test_limit_is_named(void)
{
    g_autoptr(Rig) rig = rig_new(TCP, "agneovo-smq", 1, BRIEF_MS);
    g_autoptr(GSocket) port = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(GSocket) filler = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);

    g_socket_set_listen_backlog(port, 0);
    g_assert_true(g_socket_bind(port, any, FALSE, NULL) && g_socket_listen(port, NULL));

    g_autoptr(GSocketAddress) bound = g_socket_get_local_address(port, NULL);
    g_autofree char *address = g_socket_connectable_to_string(G_SOCKET_CONNECTABLE(bound));

    g_assert_true(g_socket_connect(filler, bound, NULL, NULL));
    rig_connect(rig, address, NULL);

    const gint64 start = g_get_monotonic_time();

    assert_failed(rig_read(rig, "power"), MLN_ERROR_UNREACHABLE, "It holds 1024 hosts");
    /* It has tried for longer than Linux needs to make room. */
    g_assert_cmpint(g_get_monotonic_time() - start, >, 6 * G_TIME_SPAN_SECOND);
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/neighbors/limit-is-named", test_limit_is_named);
    return g_test_run();
}

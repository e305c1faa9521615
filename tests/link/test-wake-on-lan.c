/* Wake-on-LAN on a laptop whose Wi-Fi has the default route. The program first moves into a network
 * namespace of its own, where both networks end at sockets of this test. */
#include <net/ethernet.h>
#include <net/if.h>
#include <netinet/in.h>
#include <netpacket/packet.h>
#include <sys/socket.h>
#include <unistd.h>

#include "base/error.h"
#include "base/posix/network.h"
#include "link/wake-on-lan.h"
#include "site/display/wake.h"
#include "support/wait.h"

#define MAC "02:11:22:33:44:55"
#define HEADERS_SIZE 28
#define MAGIC_SIZE 102
#define NETWORKS                                                                                   \
    "ip link set lo up && "                                                                        \
    "for n in wifi wire; do ip link add name $n type veth peer name $n-end && "                    \
    "ip link set $n up && ip link set $n-end up || exit; done && "                                 \
    "ip address add 192.0.2.2/24 dev wifi && ip address add 198.51.100.2/24 dev wire && "          \
    "ip route add default via 192.0.2.1 && ip route add prohibit 203.0.113.0/24"

typedef struct {
    const char *host, *target;
    guint on_wifi, on_wire, on_loopback;
} Case;

static const char *const interfaces[] = {"wifi-end", "wire-end", "lo"};
static gboolean isolated;

static gboolean
skip(void)
{
    if (!isolated)
        g_test_skip("A network namespace with virtual links cannot be made here");
    return !isolated;
}

static int
listen_on(const char *interface)
{
    const struct sockaddr_ll address = {.sll_family = AF_PACKET,
                                        .sll_protocol = g_htons(ETH_P_IP),
                                        .sll_ifindex = (int)if_nametoindex(interface)};
    const int fd = socket(AF_PACKET, SOCK_DGRAM | SOCK_NONBLOCK, 0);

    g_assert_no_errno(bind(fd, (const struct sockaddr *)&address, sizeof address));
    return fd;
}

static guint
count_packets(int fd)
{
    guint8 bytes[ETH_DATA_LEN];
    guint count = 0;

    for (gssize size = 0; (size = recv(fd, bytes, sizeof bytes, 0)) > 0;) {
        if (size != HEADERS_SIZE + MAGIC_SIZE)
            continue;
        g_assert_cmpmem(bytes + HEADERS_SIZE - 6, 2, "\x00\x09", 2);
        g_assert_cmpmem(bytes + HEADERS_SIZE, 6, "\xFF\xFF\xFF\xFF\xFF\xFF", 6);
        for (gsize at = HEADERS_SIZE + 6; at < HEADERS_SIZE + MAGIC_SIZE; at += 6)
            g_assert_cmpmem(bytes + at, 6, "\x02\x11\x22\x33\x44\x55", 6);
        count++;
    }
    return count;
}

static void
on_sent(GObject *source, GAsyncResult *result, gpointer sent)
{
    g_autoptr(GError) error = NULL;

    *(gboolean *)sent = mln_wake_on_lan_finish(result, &error);
    g_assert_no_error(error);
}

static void
test_route(gconstpointer data)
{
    const Case *self = data;
    const guint expected[] = {self->on_wifi, self->on_wire, self->on_loopback};
    g_autoptr(GSocketConnectable) target =
        self->target ? g_network_address_new(self->target, 9) : NULL;
    guint counts[G_N_ELEMENTS(interfaces)] = {0};
    int fds[G_N_ELEMENTS(interfaces)];
    gboolean sent = FALSE;

    if (skip())
        return;
    for (gsize i = 0; i < G_N_ELEMENTS(fds); i++)
        fds[i] = listen_on(interfaces[i]);
    mln_wake_on_lan_async(MAC, self->host, G_NETWORK_ADDRESS(target), NULL, on_sent, &sent);
    test_wait_until(sent);
    for (gsize i = 0; i < G_N_ELEMENTS(fds); i++)
        test_wait_until((counts[i] += count_packets(fds[i])) >= expected[i]);
    for (gsize i = 0; i < G_N_ELEMENTS(fds); i++) {
        g_assert_cmpuint(counts[i] + count_packets(fds[i]), ==, expected[i]);
        close(fds[i]);
    }
}

static gboolean
is_advised(MlnDisplay *display, const char *words)
{
    g_autoptr(GError) error = g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE, "Nothing answers.");

    mln_wake_add_advice(display, &error);
    return strstr(error->message, words) != NULL;
}

static void
test_failure_is_shown(void)
{
    g_autoptr(MlnConnection) connection = mln_connection_new("198.51.100.7", NULL, NULL);
    g_autoptr(MlnDisplay) display = mln_display_new(
        &(MlnDisplayConfig){.name = "A", .id = 1, .mac = MAC, .wake_address = "203.0.113.255"},
        NULL);

    if (skip())
        return;
    mln_connection_insert(connection, 0, display);
    mln_wake_send(display);
    test_wait_until(is_advised(display, "could not be sent to 203.0.113.255"));
    g_assert_true(is_advised(display, "Permission denied"));
}

static void
test_neighbor_limit_is_known(void)
{
    if (!skip())
        g_assert_cmpuint(mln_network_read_neighbor_table().limit, >, 0);
}

/* Returns unless it has started the program anew in a namespace. */
static void
isolate(const char *program)
{
    const char *command[] = {"unshare",
                             "-rn",
                             "sh",
                             "-c",
                             "PATH=$PATH:/usr/sbin:/sbin; " NETWORKS " && exec \"$0\" isolated",
                             "true",
                             NULL};
    int status = 0;

    if (!g_spawn_sync(NULL, (char **)command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, NULL, NULL,
                      &status, NULL) ||
        status != 0)
        return;
    command[G_N_ELEMENTS(command) - 2] = program;
    execvp(command[0], (char **)command);
}

int
main(int argc, char **argv)
{
    /* Nothing answers ARP, so only broadcasts leave. */
    static const struct {
        const char *name;
        Case route;
    } cases[] = {
        {"/wake/by-the-displays-network", {"198.51.100.7", NULL, 0, 1, 0}},
        {"/wake/by-wifi-if-it-is-there", {"192.0.2.7", NULL, 1, 0, 0}},
        {"/wake/given-broadcast", {"198.51.100.7", "255.255.255.255", 0, 1, 0}},
        {"/wake/given-subnet", {"192.0.2.7", "198.51.100.255", 0, 1, 0}},
        {"/wake/network-unknown", {NULL, "255.255.255.255", 1, 1, 0}},
        {"/wake/loopback", {"127.0.0.2", NULL, 0, 0, 1}},
        {"/wake/mapped-loopback", {"::ffff:127.0.0.2", "255.255.255.255", 0, 0, 1}},
        {"/wake/loopback-with-broadcast", {"127.0.0.1", "255.255.255.255", 0, 0, 1}},
    };

    isolated = g_strcmp0(argv[1], "isolated") == 0 && if_nametoindex("wire-end") != 0;
    if (argc == 1)
        isolate(argv[0]);
    g_test_init(&argc, &argv, NULL);
    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++)
        g_test_add_data_func(cases[i].name, &cases[i].route, test_route);
    g_test_add_func("/wake/failure-is-shown", test_failure_is_shown);
    g_test_add_func("/wake/neighbor-limit-is-known", test_neighbor_limit_is_known);
    return g_test_run();
}

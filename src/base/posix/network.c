#include "base/posix/network.h"

#include <ifaddrs.h>
#include <linux/neighbour.h>
#include <linux/rtnetlink.h>
#include <net/if.h>
#include <netinet/in.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#define REPLY_SIZE 8192

GList *
mln_network_list_broadcast_sources(void)
{
    const guint wanted = IFF_UP | IFF_BROADCAST;
    struct ifaddrs *interfaces = NULL;
    GList *sources = NULL;

    if (getifaddrs(&interfaces) != 0)
        return NULL;
    for (const struct ifaddrs *item = interfaces; item != NULL; item = item->ifa_next) {
        const struct sockaddr_in *address = (const struct sockaddr_in *)item->ifa_addr;

        if (address != NULL && address->sin_family == AF_INET &&
            (item->ifa_flags & wanted) == wanted)
            sources = g_list_prepend(
                sources, g_inet_address_new_from_bytes((const guint8 *)&address->sin_addr,
                                                       G_SOCKET_FAMILY_IPV4));
    }
    freeifaddrs(interfaces);
    return sources;
}

static MlnNeighborTable
parse_table(const struct nlmsghdr *message)
{
    const struct rtattr *item =
        (const void *)((const char *)message + NLMSG_SPACE(sizeof(struct ndtmsg)));
    int left = (int)message->nlmsg_len - (int)NLMSG_SPACE(sizeof(struct ndtmsg));
    struct ndt_stats statistics = {0};
    guint32 limit = 0;

    for (; RTA_OK(item, left); item = RTA_NEXT(item, left)) {
        if (item->rta_type == NDTA_THRESH3)
            memcpy(&limit, RTA_DATA(item), MIN(RTA_PAYLOAD(item), sizeof limit));
        else if (item->rta_type == NDTA_STATS)
            memcpy(&statistics, RTA_DATA(item), MIN(RTA_PAYLOAD(item), sizeof statistics));
    }
    return (MlnNeighborTable){limit, statistics.ndts_table_fulls};
}

/* /proc has these figures too, but not inside a network namespace. The first message of the reply
 * is about the whole table, and is there when send() returns. */
MlnNeighborTable
mln_network_read_neighbor_table(void)
{
    const struct {
        struct nlmsghdr header;
        struct ndtmsg body;
    } request = {
        {.nlmsg_len = sizeof request,
         .nlmsg_type = RTM_GETNEIGHTBL,
         .nlmsg_flags = NLM_F_REQUEST | NLM_F_DUMP},
        {.ndtm_family = AF_INET},
    };
    const int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC | SOCK_NONBLOCK, NETLINK_ROUTE);
    g_autofree struct nlmsghdr *reply = g_malloc0(REPLY_SIZE);
    gssize size = -1;

    if (fd < 0)
        return (MlnNeighborTable){0};
    if (send(fd, &request, sizeof request, 0) >= 0)
        size = recv(fd, reply, REPLY_SIZE, 0);
    close(fd);
    if (size < (gssize)reply->nlmsg_len || reply->nlmsg_type != RTM_NEWNEIGHTBL)
        return (MlnNeighborTable){0};
    return parse_table(reply);
}

GSocketAddress *
mln_local_address_new(const char *name)
{
    return g_unix_socket_address_new_with_type(name, -1, G_UNIX_SOCKET_ADDRESS_ABSTRACT);
}

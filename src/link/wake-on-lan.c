#include "link/wake-on-lan.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/hex.h"
#include "base/posix/network.h"

#define BROADCAST_HOST "255.255.255.255"
#define MAPPED_LOOPBACK "::ffff:127."
#define MAC_SIZE 6
#define MAC_REPEATS 16

typedef struct {
    guint8 packet[MAC_SIZE * (MAC_REPEATS + 1)];
    char *host;
    char *target; /* or NULL */
    guint16 port;
    GList *host_addresses; /* GInetAddress */
    guint n_sent;
    GError *error; /* the first */
} Wake;

static void
free_wake(gpointer data)
{
    Wake *self = data;

    g_free(self->host);
    g_free(self->target);
    g_resolver_free_addresses(self->host_addresses);
    g_clear_error(&self->error);
    g_free(self);
}

static void
note_failure(Wake *self, const char *where, const char *cause)
{
    if (self->error == NULL)
        g_set_error(&self->error, MLN_ERROR, MLN_ERROR_UNREACHABLE,
                    _("Wake-on-LAN could not be sent to %s (%s). Check the wake address, and this "
                      "computer's network and firewall."),
                    where, cause);
}

static GSocket *
new_socket(GInetAddress *address, GError **error)
{
    GSocket *socket = g_socket_new(g_inet_address_get_family(address), G_SOCKET_TYPE_DATAGRAM,
                                   G_SOCKET_PROTOCOL_UDP, error);

    if (socket != NULL) {
        g_socket_set_blocking(socket, FALSE);
        g_socket_set_broadcast(socket, TRUE);
    }
    return socket;
}

/* A broadcast leaves by the interface that has the address `from`, which may be NULL. */
static void
send_packet(Wake *self, GInetAddress *from, GInetAddress *to)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(GSocket) socket = new_socket(to, &cause);
    g_autoptr(GSocketAddress) local = from != NULL ? g_inet_socket_address_new(from, 0) : NULL;
    g_autoptr(GSocketAddress) remote = g_inet_socket_address_new(to, self->port);
    g_autofree char *where = g_inet_address_to_string(to);

    if (socket != NULL && (local == NULL || g_socket_bind(socket, local, FALSE, &cause)) &&
        g_socket_send_to(socket, remote, (const char *)self->packet, sizeof self->packet, NULL,
                         &cause) >= 0)
        self->n_sent++;
    else
        note_failure(self, where, cause->message);
}

/* This computer's address on the way to the host, or NULL. Connecting sends nothing. */
static GInetAddress *
find_source(GInetAddress *host)
{
    g_autoptr(GSocket) socket = new_socket(host, NULL);
    g_autoptr(GSocketAddress) remote = g_inet_socket_address_new(host, MLN_WAKE_PORT);
    g_autoptr(GSocketAddress) local = socket != NULL && g_socket_connect(socket, remote, NULL, NULL)
                                          ? g_socket_get_local_address(socket, NULL)
                                          : NULL;

    return local != NULL
               ? g_object_ref(g_inet_socket_address_get_address(G_INET_SOCKET_ADDRESS(local)))
               : NULL;
}

static gboolean
is_on_loopback(const Wake *self)
{
    GInetAddress *address = self->host_addresses != NULL ? self->host_addresses->data : NULL;
    g_autofree char *text = address != NULL ? g_inet_address_to_string(address) : NULL;

    return address != NULL &&
           (g_inet_address_get_is_loopback(address) || g_str_has_prefix(text, MAPPED_LOOPBACK));
}

/* Where the display's network is not known, as when its name has gone to sleep with it, every
 * network gets the packet. */
static void
broadcast(Wake *self)
{
    g_autoptr(GInetAddress) everyone = g_inet_address_new_from_string(BROADCAST_HOST);
    g_autolist(GInetAddress) sources = NULL;

    if (is_on_loopback(self)) {
        g_autoptr(GInetAddress) loopback = g_inet_address_new_loopback(G_SOCKET_FAMILY_IPV4);

        send_packet(self, NULL, loopback);
        return;
    }
    for (const GList *item = self->host_addresses; item != NULL; item = item->next) {
        GInetAddress *source = g_inet_address_get_family(item->data) == G_SOCKET_FAMILY_IPV4
                                   ? find_source(item->data)
                                   : NULL;

        if (source != NULL)
            sources = g_list_prepend(sources, source);
    }
    if (sources == NULL && self->error == NULL)
        sources = mln_network_list_broadcast_sources();
    if (sources == NULL)
        note_failure(self, BROADCAST_HOST, _("no network is connected"));
    for (const GList *item = sources; item != NULL; item = item->next)
        send_packet(self, item->data, everyone);
}

/* A name may have addresses of a family that this computer lacks, so one that works is enough. */
static void
send_to_each(Wake *self, const GList *addresses)
{
    for (const GList *item = addresses; item != NULL; item = item->next)
        send_packet(self, NULL, item->data);
    if (self->n_sent > 0)
        g_clear_error(&self->error);
}

/* Takes the task. */
static void
finish(GTask *task)
{
    Wake *self = g_task_get_task_data(task);

    if (self->error != NULL)
        g_task_return_error(task, g_steal_pointer(&self->error));
    else
        g_task_return_boolean(task, TRUE);
    g_object_unref(task);
}

static void
on_target_found(GObject *resolver, GAsyncResult *result, gpointer task)
{
    Wake *self = g_task_get_task_data(task);
    g_autoptr(GError) cause = NULL;
    g_autolist(GInetAddress) addresses =
        g_resolver_lookup_by_name_finish(G_RESOLVER(resolver), result, &cause);

    if (addresses == NULL)
        note_failure(self, self->target, cause->message);
    send_to_each(self, addresses);
    finish(task);
}

/* The display's own address gets a packet too, which crosses routers for as long as they remember
 * its MAC address. */
static void
on_host_found(GObject *resolver, GAsyncResult *result, gpointer task)
{
    Wake *self = g_task_get_task_data(task);

    self->host_addresses = g_resolver_lookup_by_name_finish(G_RESOLVER(resolver), result, NULL);
    if (self->target == NULL)
        send_to_each(self, self->host_addresses);
    if (!g_cancellable_is_cancelled(g_task_get_cancellable(task)) &&
        (self->target != NULL || !is_on_loopback(self)))
        broadcast(self);
    finish(task);
}

void
mln_wake_on_lan_async(const char *mac, const char *host, GNetworkAddress *target,
                      GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(NULL, cancellable, callback, data);
    g_autoptr(GResolver) resolver = g_resolver_get_default();
    g_autoptr(GBytes) bytes = mln_hex_parse(mac, NULL);
    Wake *self = g_new0(Wake, 1);

    memset(self->packet, G_MAXUINT8, MAC_SIZE);
    for (gsize i = 1; i <= MAC_REPEATS; i++)
        memcpy(self->packet + i * MAC_SIZE, g_bytes_get_data(bytes, NULL), MAC_SIZE);
    /* The resolver takes no IPv6 scope. */
    self->host = host != NULL ? g_strndup(host, strcspn(host, "%")) : NULL;
    self->target = target != NULL ? g_strdup(g_network_address_get_hostname(target)) : NULL;
    self->port = target != NULL ? g_network_address_get_port(target) : MLN_WAKE_PORT;
    g_task_set_task_data(task, self, free_wake);

    if (self->target != NULL && !g_str_equal(self->target, BROADCAST_HOST)) {
        g_resolver_lookup_by_name_async(resolver, self->target, cancellable, on_target_found, task);
    } else if (host != NULL) {
        g_resolver_lookup_by_name_async(resolver, self->host, cancellable, on_host_found, task);
    } else {
        broadcast(self);
        finish(task);
    }
}

gboolean
mln_wake_on_lan_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

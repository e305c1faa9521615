#include <gio/gnetworking.h>
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/posix/network.h"
#include "link/engine/io-thread.h"
#include "link/transport/host-lookup.h"
#include "link/transport/transport.h"

/* Long enough for the resolver to try a second name server. */
#define LOOKUP_TIMEOUT (12 * G_TIME_SPAN_SECOND)
#define NEIGHBORS_FRESH G_TIME_SPAN_SECOND

typedef struct {
    MlnTransport parent;
    char *name;
    GCancellable *lookup; /* NULL once it has ended */
    GList *addresses;     /* GSocketAddress: those that have not been tried */
    gint64 timeout;
    guint64 overflows; /* of the neighbor table, before the attempt */
    MlnDeadline timer;
    GError *cause; /* of a failure that the timer is about to tell */
    gboolean closed;
    GSocket *socket;
} Tcp;

static gssize
tcp_read(MlnTransport *transport, guint8 *bytes, gsize size)
{
    GSocket *socket = ((Tcp *)transport)->socket;
    g_autoptr(GError) error = NULL;
    const gssize count =
        g_socket_receive_with_blocking(socket, (char *)bytes, size, FALSE, NULL, &error);

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK))
        return 0;
    return count > 0 ? count : -1;
}

static gssize
tcp_write(MlnTransport *transport, const guint8 *bytes, gsize size)
{
    GSocket *socket = ((Tcp *)transport)->socket;

    return g_socket_send_with_blocking(socket, (const char *)bytes, size, FALSE, NULL, NULL);
}

static void
drop_socket(Tcp *self)
{
    if (self->socket != NULL)
        mln_poll_set_remove(mln_io_get_sockets(), g_socket_get_fd(self->socket));
    g_clear_object(&self->socket);
}

static void
tcp_close(MlnTransport *transport)
{
    Tcp *self = (Tcp *)transport;

    mln_deadline_set(&self->timer, MLN_NEVER);
    self->closed = TRUE;
    if (self->lookup != NULL) {
        /* on_looked_up() comes back here. */
        g_autoptr(GCancellable) lookup = g_object_ref(self->lookup);

        g_cancellable_cancel(lookup);
        return;
    }
    drop_socket(self);
    g_clear_error(&self->cause);
    g_list_free_full(self->addresses, g_object_unref);
    g_free(self->name);
    g_free(self);
}

static void
on_readable(gpointer data, gint64 now)
{
    const MlnTransport *transport = data;

    transport->events->readable(transport->owner);
}

/* With no cause, there was no address to try. */
static GError *
explain_failure(const char *name, const GError *cause)
{
    if (cause == NULL)
        return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                           _("The host name in %s was not found. Check its spelling, or give the "
                             "IP address."),
                           name);
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CONNECTION_REFUSED))
        return g_error_new(
            MLN_ERROR, MLN_ERROR_UNREACHABLE,
            _("%s refused the connection. Check the port number, that LAN control is "
              "chosen in the display's menu, and that no other controller holds it."),
            name);
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_TIMED_OUT))
        return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                           _("Nothing answers at %s. Check the address and the network cable. Some "
                             "displays switch their network off in standby."),
                           name);
    return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                       _("%s cannot be reached (%s). Check the address and this computer's "
                         "network."),
                       name, cause->message);
}

/* Thousands of attempts may ask at once. */
static const MlnNeighborTable *
get_neighbor_table(void)
{
    static MlnNeighborTable table;
    static gint64 read_at;
    const gint64 now = g_get_monotonic_time();

    if (read_at == 0 || now > read_at + NEIGHBORS_FRESH) {
        table = mln_network_read_neighbor_table();
        read_at = now;
    }
    return &table;
}

/* With that table full, Linux drops the packets to further hosts without a word. It makes room
 * after five seconds, so another try may work. */
static gboolean
may_lack_room(const Tcp *self, const GError *cause)
{
    return cause != NULL && !g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CONNECTION_REFUSED) &&
           get_neighbor_table()->overflows > self->overflows;
}

static void
end_attempt(Tcp *self, const GError *cause)
{
    g_autoptr(GError) error = NULL;
    const gboolean crowded = may_lack_room(self, cause);

    mln_deadline_set(&self->timer, MLN_NEVER);
    if (self->socket != NULL) {
        const int fd = g_socket_get_fd(self->socket);

        g_socket_set_option(self->socket, IPPROTO_TCP, TCP_NODELAY, 1, NULL);
        mln_poll_set_remove(mln_io_get_sockets(), fd);
        mln_poll_set_add(mln_io_get_sockets(), fd, FALSE, on_readable, self);
    } else if (crowded) {
        error = g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                            _("%s may not have been asked at all: this computer's neighbor table "
                              "is full. It holds %u hosts. Raise that limit with “sudo sysctl "
                              "net.ipv4.neigh.default.gc_thresh3=16384”."),
                            self->name, get_neighbor_table()->limit);
    } else {
        error = explain_failure(self->name, cause);
    }
    self->parent.events->opened(self->parent.owner, error, crowded);
}

static void try_next_address(Tcp *self);

static void
fail_address(Tcp *self, const GError *cause)
{
    drop_socket(self);
    if (self->addresses != NULL)
        try_next_address(self);
    else
        end_attempt(self, cause);
}

static void
on_connected(gpointer data, gint64 now)
{
    Tcp *self = data;
    g_autoptr(GError) cause = NULL;

    if (g_socket_check_connect_result(self->socket, &cause))
        end_attempt(self, NULL);
    else
        fail_address(self, cause);
}

/* GSocketClient would add sources and descriptors to the main context for each connection. */
static void
try_next_address(Tcp *self)
{
    g_autoptr(GSocketAddress) remote = self->addresses->data;

    self->addresses = g_list_delete_link(self->addresses, self->addresses);
    self->socket = g_socket_new(g_socket_address_get_family(remote), G_SOCKET_TYPE_STREAM,
                                G_SOCKET_PROTOCOL_DEFAULT, &self->cause);
    if (self->socket != NULL) {
        g_socket_set_blocking(self->socket, FALSE);
        g_socket_connect(self->socket, remote, NULL, &self->cause);
    }
    if (self->cause != NULL && !g_error_matches(self->cause, G_IO_ERROR, G_IO_ERROR_PENDING)) {
        mln_deadline_set(&self->timer, 0);
        return;
    }
    g_clear_error(&self->cause);
    mln_poll_set_add_connecting(mln_io_get_sockets(), g_socket_get_fd(self->socket), on_connected,
                                self);
    mln_deadline_set(&self->timer, g_get_monotonic_time() + self->timeout);
}

static void
on_looked_up(GList *addresses, gpointer data)
{
    Tcp *self = data;

    g_clear_object(&self->lookup);
    self->addresses = addresses;
    if (self->closed)
        tcp_close(&self->parent);
    else if (addresses != NULL)
        try_next_address(self);
    else
        end_attempt(self, NULL);
}

/* A look-up cannot be stopped. Its owner is told now, and closes the transport, which then lasts
 * until the look-up ends. */
static void
on_timeout(gpointer data)
{
    Tcp *self = data;
    g_autoptr(GError) cause = g_steal_pointer(&self->cause);

    if (self->lookup != NULL) {
        end_attempt(self, NULL);
        return;
    }
    if (cause == NULL)
        cause = g_error_new_literal(G_IO_ERROR, G_IO_ERROR_TIMED_OUT, "");
    fail_address(self, cause);
}

MlnTransport *
mln_tcp_open(const MlnAddress *address, guint timeout_ms, const MlnTransportEvents *events,
             gpointer owner)
{
    static const MlnTransportMethods methods = {tcp_read, tcp_write, tcp_close};
    GSocketAddress *literal =
        g_hostname_is_ip_address(address->host)
            ? g_inet_socket_address_new_from_string(address->host, address->port)
            : NULL;
    Tcp *self = g_new(Tcp, 1);

    *self = (Tcp){
        .parent = {.methods = &methods, .events = events, .owner = owner},
        .name = mln_address_to_string(address),
        .lookup = literal == NULL ? g_cancellable_new() : NULL,
        .timeout = timeout_ms * G_TIME_SPAN_MILLISECOND,
        .overflows = get_neighbor_table()->overflows,
        .timer = {on_timeout, self, NULL},
    };
    if (literal != NULL) {
        self->addresses = g_list_prepend(NULL, literal);
        try_next_address(self);
    } else {
        mln_deadline_set(&self->timer, g_get_monotonic_time() + MAX(LOOKUP_TIMEOUT, self->timeout));
        mln_lookup_start(address->host, address->port, self->lookup, on_looked_up, self);
    }
    return &self->parent;
}

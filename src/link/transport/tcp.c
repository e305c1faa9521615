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
    GCancellable *connecting; /* NULL once the attempt has ended */
    gboolean looking_up;
    GList *addresses; /* GSocketAddress: those that have not been tried */
    gint64 timeout;
    guint64 overflows; /* of the neighbor table, before the attempt */
    MlnTimer timer;
    gboolean closed;
    GSocketConnection *connection;
    GSource *watch;
} Tcp;

static gssize
tcp_read(MlnTransport *transport, guint8 *bytes, gsize size)
{
    GSocket *socket = g_socket_connection_get_socket(((Tcp *)transport)->connection);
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
    GSocket *socket = g_socket_connection_get_socket(((Tcp *)transport)->connection);

    return g_socket_send_with_blocking(socket, (const char *)bytes, size, FALSE, NULL, NULL);
}

static void
tcp_close(MlnTransport *transport)
{
    Tcp *self = (Tcp *)transport;

    mln_timer_set(&self->timer, MLN_NEVER);
    self->closed = TRUE;
    if (self->connecting != NULL) {
        /* end_attempt() comes back here. */
        g_autoptr(GCancellable) connecting = g_object_ref(self->connecting);

        g_cancellable_cancel(connecting);
        return;
    }
    if (self->watch != NULL) {
        g_source_destroy(self->watch);
        g_source_unref(self->watch);
    }
    if (self->connection != NULL) {
        g_io_stream_close(G_IO_STREAM(self->connection), NULL, NULL);
        g_object_unref(self->connection);
    }
    g_list_free_full(self->addresses, g_object_unref);
    g_free(self->name);
    g_free(self);
}

static gboolean
on_readable(GSocket *socket, GIOCondition condition, gpointer data)
{
    const MlnTransport *transport = data;

    transport->events->readable(transport->owner);
    return G_SOURCE_CONTINUE;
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
    if (g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_CANCELLED))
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

    g_clear_object(&self->connecting);
    mln_timer_set(&self->timer, MLN_NEVER);
    if (self->closed) {
        tcp_close(&self->parent);
        return;
    }
    if (self->connection != NULL) {
        GSocket *socket = g_socket_connection_get_socket(self->connection);

        g_socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, 1, NULL);
        self->watch = g_socket_create_source(socket, G_IO_IN, NULL);
        g_source_set_callback(self->watch, G_SOURCE_FUNC(on_readable), self, NULL);
        g_source_attach(self->watch, mln_io_get_context());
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
on_connected(GObject *client, GAsyncResult *result, gpointer data)
{
    Tcp *self = data;
    g_autoptr(GError) cause = NULL;

    self->connection = g_socket_client_connect_finish(G_SOCKET_CLIENT(client), result, &cause);
    if (self->connection == NULL && self->addresses != NULL && !self->closed)
        try_next_address(self);
    else
        end_attempt(self, cause);
}

static void
try_next_address(Tcp *self)
{
    g_autoptr(GSocketClient) client = g_socket_client_new();
    g_autoptr(GSocketConnectable) remote = self->addresses->data;

    self->addresses = g_list_delete_link(self->addresses, self->addresses);
    g_object_unref(self->connecting);
    self->connecting = g_cancellable_new();
    mln_timer_set(&self->timer, g_get_monotonic_time() + self->timeout);
    g_socket_client_set_enable_proxy(client, FALSE);
    g_socket_client_connect_async(client, remote, self->connecting, on_connected, self);
}

static void
on_looked_up(GList *addresses, gpointer data)
{
    Tcp *self = data;

    self->looking_up = FALSE;
    self->addresses = addresses;
    if (addresses != NULL && !self->closed)
        try_next_address(self);
    else
        end_attempt(self, NULL);
}

/* A look-up cannot be stopped. Its owner is told now, and closes the transport, which then lasts
 * until the look-up ends. */
static void
on_timeout(gpointer data)
{
    const Tcp *self = data;
    g_autoptr(GCancellable) connecting = g_object_ref(self->connecting);
    g_autoptr(GError) error = self->looking_up ? explain_failure(self->name, NULL) : NULL;

    if (error != NULL)
        self->parent.events->opened(self->parent.owner, error, FALSE);
    else
        g_cancellable_cancel(connecting);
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
        .connecting = g_cancellable_new(),
        .looking_up = literal == NULL,
        .timeout = timeout_ms * G_TIME_SPAN_MILLISECOND,
        .overflows = get_neighbor_table()->overflows,
        .timer = {on_timeout, self, NULL},
    };
    if (literal != NULL) {
        self->addresses = g_list_prepend(NULL, literal);
        try_next_address(self);
    } else {
        mln_timer_set(&self->timer, g_get_monotonic_time() + MAX(LOOKUP_TIMEOUT, self->timeout));
        mln_lookup_start(address->host, address->port, self->connecting, on_looked_up, self);
    }
    return &self->parent;
}

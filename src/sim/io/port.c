#include "sim/io/port.h"

#include <errno.h>
#include <gio/gnetworking.h>
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/posix/file.h"
#include "base/posix/terminal.h"

#define READ_SIZE 4096
#define BACKLOG 64
#define ACCEPT_PAUSE (100 * G_TIME_SPAN_MILLISECOND)
/* RFC 854: a command starts with IAC, and those from WILL on have an option after them. */
#define IAC 0xFF
#define WILL 0xFB
/* As ser2net opens: no go-aheads, the server echoes, and binary in both directions. */
#define TELNET_OPENING "\xFF\xFB\x03\xFF\xFD\x03\xFF\xFB\x01\xFF\xFE\x01\xFF\xFD\x00\xFF\xFB\x00"

enum {
    TELNET_DATA,
    TELNET_COMMAND,
    TELNET_OPTION,
};

static void
close_listener(MlnSimPort *self)
{
    if (self->listener)
        mln_poll_set_remove(self->timeline->polls, g_socket_get_fd(self->listener));
    g_clear_object(&self->listener);
}

MlnSimClient *
mln_sim_client_ref(MlnSimClient *self)
{
    return g_rc_box_acquire(self);
}

static gboolean plug_socket(MlnSimPort *self, GError **error);

static void
disconnect(MlnSimClient *client)
{
    MlnSimPort *port = client->port;

    if (client->fd < 0)
        return;
    mln_poll_set_remove(port->timeline->polls, client->fd);
    if (!client->socket)
        g_close(client->fd, NULL);
    g_clear_object(&client->socket);
    client->fd = -1;
    if (port->frugal && port->plugged && !port->listener)
        port->plugged = plug_socket(port, NULL);
}

static void
clear_client(gpointer data)
{
    MlnSimClient *self = data;

    disconnect(self);
    g_byte_array_unref(self->input);
}

void
mln_sim_client_unref(MlnSimClient *self)
{
    g_rc_box_release_full(self, clear_client);
}

/* This may free the client. */
static void
forget_client(MlnSimClient *client)
{
    g_ptr_array_remove_fast(client->port->clients, client);
}

static void
close_client(MlnSimClient *client)
{
    disconnect(client);
    forget_client(client);
}

void
mln_sim_client_hang_up(MlnSimClient *self)
{
    if (self->port->host)
        close_client(self);
}

void
mln_sim_client_write(MlnSimClient *self, const guint8 *bytes, gsize size)
{
    g_autoptr(GByteArray) doubled = self->port->telnet ? g_byte_array_new() : NULL;

    for (gsize i = 0; doubled && i < size; i++)
        g_byte_array_append(doubled, (guint8[]){bytes[i], IAC}, bytes[i] == IAC ? 2 : 1);
    if (self->fd >= 0 && !self->silent &&
        mln_fd_write(self->fd, doubled ? doubled->data : bytes, doubled ? doubled->len : size) <
            0 &&
        errno != EAGAIN)
        mln_sim_client_hang_up(self);
}

/* Leaves the data, and gives their count. */
static gsize
drop_telnet_commands(MlnSimClient *client, guint8 *bytes, gsize size)
{
    gsize count = 0;

    for (gsize i = 0; i < size; i++) {
        const guint state = client->telnet_state;

        client->telnet_state = TELNET_DATA;
        if (state == TELNET_DATA && bytes[i] == IAC)
            client->telnet_state = TELNET_COMMAND;
        else if (state == TELNET_DATA || (state == TELNET_COMMAND && bytes[i] == IAC))
            bytes[count++] = bytes[i];
        else if (state == TELNET_COMMAND && bytes[i] >= WILL)
            client->telnet_state = TELNET_OPTION;
    }
    return count;
}

/* Gives the count, or -1 with the cause in errno. */
static gssize
receive(MlnSimClient *client, gint64 now)
{
    guint8 bytes[READ_SIZE];
    gssize size = mln_fd_read(client->fd, bytes, sizeof bytes);
    gsize count = MAX(size, 0);

    if (client->port->telnet)
        count = drop_telnet_commands(client, bytes, count);
    if (count > 0 && !client->silent) {
        g_byte_array_append(client->input, bytes, count);
        client->port->receiver(client, count, now, client->port->data);
    }
    return size;
}

static void
on_readable(gpointer data, gint64 now)
{
    MlnSimClient *client = data;
    gssize size = receive(client, now);

    if (size == 0 || (size < 0 && errno != EAGAIN)) {
        mln_poll_set_remove(client->port->timeline->polls, client->fd);
        forget_client(client);
    }
}

static MlnSimClient *
add_client(MlnSimPort *self, GSocket *socket, int fd)
{
    MlnSimClient *client = g_rc_box_new0(MlnSimClient);

    client->port = self;
    client->socket = socket;
    client->fd = fd;
    client->input = g_byte_array_new();
    g_ptr_array_add(self->clients, client);
    return client;
}

static void
greet(MlnSimClient *client)
{
    MlnSimPort *port = client->port;
    g_autoptr(GByteArray) leftover = g_steal_pointer(&port->leftover);

    if (port->telnet)
        mln_fd_write(client->fd, TELNET_OPENING, sizeof TELNET_OPENING - 1);
    if (port->banner)
        mln_fd_write(client->fd, port->banner, strlen(port->banner));
    if (leftover)
        mln_sim_client_write(client, leftover->data, leftover->len);
}

static void on_client(gpointer data, gint64 now);

static void
resume_accepting(gpointer data, gint64 when)
{
    MlnSimPort *self = data;

    if (self->plugged && self->listener)
        mln_poll_set_add(self->timeline->polls, g_socket_get_fd(self->listener), FALSE, on_client,
                         self);
}

static void
on_client(gpointer data, gint64 now)
{
    MlnSimPort *self = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(GSocket) socket = g_socket_accept(self->listener, NULL, &error);
    MlnSimClient *client;
    int fd;

    if (!socket) {
        /* Out of descriptors, most likely. */
        if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_WOULD_BLOCK)) {
            mln_poll_set_remove(self->timeline->polls, g_socket_get_fd(self->listener));
            mln_sim_timeline_schedule(self->timeline, now + ACCEPT_PAUSE, resume_accepting, self,
                                      NULL);
        }
        return;
    }
    /* The client before may have left a moment ago, unnoticed so far. */
    if (self->one_client && self->clients->len > 0)
        on_readable(self->clients->pdata[0], now);
    if (self->one_client && self->clients->len > 0)
        return;
    g_socket_set_option(socket, IPPROTO_TCP, TCP_NODELAY, TRUE, NULL);
    fd = g_socket_get_fd(socket);
    self->n_opened++;
    client = add_client(self, g_steal_pointer(&socket), fd);
    mln_poll_set_add(self->timeline->polls, fd, FALSE, on_readable, client);
    if (self->frugal)
        close_listener(self);
    greet(client);
}

static gboolean
bind_socket(MlnSimPort *self, GError **error)
{
    g_autoptr(GSocketAddress) wanted = g_inet_socket_address_new(self->host, self->number);
    g_autoptr(GSocket) socket = g_socket_new(g_inet_address_get_family(self->host),
                                             G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_TCP, error);
    g_autoptr(GSocketAddress) bound = NULL;

    /* Allowed to reuse an address, Linux looks for a free port in half of the range only, which is
     * slow for thousands. So a new port gets the option afterwards, to be bound again later. */
    if (socket && g_socket_bind(socket, wanted, self->number != 0, error))
        bound = g_socket_get_local_address(socket, error);
    if (!bound)
        return FALSE;
    g_socket_set_option(socket, SOL_SOCKET, SO_REUSEADDR, TRUE, NULL);
    g_socket_set_blocking(socket, FALSE);
    g_socket_set_listen_backlog(socket, BACKLOG);
    self->number = g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
    self->listener = g_steal_pointer(&socket);
    return TRUE;
}

static gboolean
plug_socket(MlnSimPort *self, GError **error)
{
    g_autoptr(GError) cause = NULL;
    gboolean listening =
        (self->listener || bind_socket(self, &cause)) && g_socket_listen(self->listener, &cause);
    g_autofree char *host = g_inet_address_to_string(self->host);

    g_free(self->address);
    self->address = g_strdup_printf(strchr(host, ':') ? "[%s]:%u" : "%s:%u", host, self->number);
    if (!listening)
        return mln_set_invalid_error(error, _("The simulator cannot listen on %s: %s"),
                                     self->address, cause->message);
    mln_poll_set_add(self->timeline->polls, g_socket_get_fd(self->listener), FALSE, on_client,
                     self);
    return TRUE;
}

/* Between clients, reading fails with EIO. */
static void
on_terminal_changed(gpointer data, gint64 now)
{
    MlnSimClient *client = data;
    MlnSimPort *port = client->port;

    while (receive(client, now) > 0) {
        port->n_opened += !port->terminal_in_use;
        port->terminal_in_use = TRUE;
    }
    if (errno == EIO)
        port->terminal_in_use = FALSE;
}

/* Replaces the link that an earlier simulator left, and no other file. */
static gboolean
make_link(const char *link, const char *device, GError **error)
{
    g_autoptr(GFile) file = g_file_new_for_path(link);
    g_autofree char *old = g_file_read_link(link, NULL);

    if (old && g_str_has_prefix(old, MLN_PSEUDO_TERMINAL_FOLDER))
        g_unlink(link);
    return g_file_make_symbolic_link(file, device, NULL, error);
}

/* It starts at no display's rate, so a client has to set its own. */
static gboolean
plug_terminal(MlnSimPort *self, GError **error)
{
    g_autofree char *device = NULL;
    g_autoptr(GError) cause = NULL;
    int master = mln_pseudo_terminal_open(&device);

    if (master < 0 || (self->link && !make_link(self->link, device, &cause))) {
        mln_set_invalid_error(error, _("The simulator cannot make the serial port %s: %s"),
                              self->link ? self->link : MLN_PSEUDO_TERMINAL_FOLDER,
                              cause ? cause->message : g_strerror(errno));
        if (master >= 0)
            g_close(master, NULL);
        return FALSE;
    }
    g_free(self->address);
    self->address = g_strdup(self->link ? self->link : device);
    mln_poll_set_add(self->timeline->polls, master, TRUE, on_terminal_changed,
                     add_client(self, NULL, master));
    return TRUE;
}

void
mln_sim_port_init(MlnSimPort *self, MlnSimTimeline *timeline, MlnSimReceiver receiver,
                  gpointer data)
{
    *self = (MlnSimPort){
        .timeline = timeline,
        .receiver = receiver,
        .data = data,
        .clients = g_ptr_array_new_with_free_func((GDestroyNotify)mln_sim_client_unref),
    };
}

gboolean
mln_sim_port_plug(MlnSimPort *self, GError **error)
{
    if (!self->plugged)
        self->plugged = self->host ? plug_socket(self, error) : plug_terminal(self, error);
    return self->plugged;
}

static void
close_clients(MlnSimPort *self)
{
    for (guint i = self->clients->len; i > 0; i--)
        close_client(self->clients->pdata[i - 1]);
}

static void
close_port(MlnSimPort *self)
{
    if (self->plugged && self->link)
        g_unlink(self->link);
    close_listener(self);
    self->plugged = FALSE;
    close_clients(self);
    self->terminal_in_use = FALSE;
}

void
mln_sim_port_unplug(MlnSimPort *self)
{
    if (!self->plugged)
        return;
    close_port(self);
    /* Bound and not listening, so that nothing else is given the number meanwhile. */
    if (self->host)
        bind_socket(self, NULL);
}

void
mln_sim_port_hang_up(MlnSimPort *self)
{
    if (self->host)
        close_clients(self);
}

void
mln_sim_port_leave_behind(MlnSimPort *self, const GByteArray *bytes)
{
    g_clear_pointer(&self->leftover, g_byte_array_unref);
    if (self->host)
        self->leftover = g_byte_array_append(g_byte_array_new(), bytes->data, bytes->len);
}

void
mln_sim_port_clear(MlnSimPort *self)
{
    close_port(self);
    g_ptr_array_unref(self->clients);
    g_clear_object(&self->host);
    g_clear_pointer(&self->leftover, g_byte_array_unref);
    g_free(self->banner);
    g_free(self->link);
    g_free(self->address);
}

/* Our side of the terminal, or -1. */
static int
get_master(const MlnSimPort *self)
{
    return !self->host && self->clients->len > 0 ? ((MlnSimClient *)self->clients->pdata[0])->fd
                                                 : -1;
}

guint
mln_sim_port_count_clients(const MlnSimPort *self)
{
    const int master = get_master(self);

    return master < 0 ? self->clients->len : (guint)mln_pseudo_terminal_has_client(master);
}

guint
mln_sim_port_get_baud(const MlnSimPort *self)
{
    return mln_terminal_get_baud(get_master(self));
}

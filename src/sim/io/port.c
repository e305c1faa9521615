#include "sim/io/port.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/socket.h>
#include <termios.h>
#include <unistd.h>

#include "base/error.h"

#define READ_SIZE 4096
#define BACKLOG 64
#define DEVICE_NAME_MAX 64
#define TERMINAL_FOLDER "/dev/pts/"
#define ACCEPT_PAUSE (100 * G_TIME_SPAN_MILLISECOND)

static void
close_fd(MlnSimLoop *loop, int *fd)
{
    if (*fd < 0)
        return;
    mln_sim_loop_unwatch(loop, *fd);
    close(*fd);
    *fd = -1;
}

MlnSimClient *
mln_sim_client_ref(MlnSimClient *self)
{
    return g_rc_box_acquire(self);
}

static gboolean plug_socket(MlnSimPort *self, GError **error);

static void
disconnect(MlnSimClient *peer)
{
    MlnSimPort *port = peer->port;

    if (peer->fd < 0)
        return;
    close_fd(port->loop, &peer->fd);
    if (port->frugal && port->plugged && port->fd < 0)
        port->plugged = plug_socket(port, NULL);
}

static void
clear_peer(gpointer data)
{
    MlnSimClient *self = data;

    disconnect(self);
    g_byte_array_unref(self->input);
}

void
mln_sim_client_unref(MlnSimClient *self)
{
    g_rc_box_release_full(self, clear_peer);
}

/* This may free the peer. */
static void
forget_peer(MlnSimClient *peer)
{
    g_ptr_array_remove_fast(peer->port->peers, peer);
}

static void
close_peer(MlnSimClient *peer)
{
    disconnect(peer);
    forget_peer(peer);
}

void
mln_sim_client_hang_up(MlnSimClient *self)
{
    if (self->port->host)
        close_peer(self);
}

void
mln_sim_client_write(MlnSimClient *self, const guint8 *bytes, gsize size)
{
    gssize written;

    if (self->fd < 0)
        return;
    written =
        self->port->host ? send(self->fd, bytes, size, MSG_NOSIGNAL) : write(self->fd, bytes, size);
    if (written < 0 && errno != EAGAIN)
        mln_sim_client_hang_up(self);
}

/* Gives what read() gave. */
static gssize
receive(MlnSimClient *peer, gint64 now)
{
    guint8 bytes[READ_SIZE];
    gssize size = read(peer->fd, bytes, sizeof bytes);

    if (size > 0) {
        g_byte_array_append(peer->input, bytes, size);
        peer->port->receiver(peer, size, now, peer->port->data);
    }
    return size;
}

static void
on_readable(gpointer data, gint64 now)
{
    MlnSimClient *peer = data;
    gssize size = receive(peer, now);

    if (size == 0 || (size < 0 && errno != EAGAIN)) {
        mln_sim_loop_unwatch(peer->port->loop, peer->fd);
        forget_peer(peer);
    }
}

static MlnSimClient *
add_peer(MlnSimPort *self, int fd)
{
    MlnSimClient *peer = g_rc_box_new0(MlnSimClient);

    peer->port = self;
    peer->fd = fd;
    peer->input = g_byte_array_new();
    g_ptr_array_add(self->peers, peer);
    return peer;
}

static void on_client(gpointer data, gint64 now);

static void
resume_accepting(gpointer data, gint64 when)
{
    MlnSimPort *self = data;

    if (self->plugged && self->fd >= 0)
        mln_sim_loop_watch(self->loop, self->fd, on_client, self);
}

static void
on_client(gpointer data, gint64 now)
{
    MlnSimPort *self = data;
    int fd = accept4(self->fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    int yes = 1;

    if (fd < 0) {
        if (errno == EMFILE || errno == ENFILE) {
            mln_sim_loop_unwatch(self->loop, self->fd);
            mln_sim_loop_schedule(self->loop, now + ACCEPT_PAUSE, resume_accepting, self, NULL);
        }
        return;
    }
    /* The client before may have left a moment ago, unnoticed so far. */
    if (self->one_client && self->peers->len > 0)
        on_readable(self->peers->pdata[0], now);
    if (self->one_client && self->peers->len > 0) {
        close(fd);
        return;
    }
    setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &yes, sizeof yes);
    self->n_opened++;
    mln_sim_loop_watch(self->loop, fd, on_readable, add_peer(self, fd));
    if (self->frugal)
        close_fd(self->loop, &self->fd);
}

static gboolean
bind_socket(MlnSimPort *self)
{
    g_autoptr(GSocketAddress) wanted = g_inet_socket_address_new(self->host, self->number);
    g_autoptr(GSocketAddress) bound = NULL;
    struct sockaddr_storage native;
    socklen_t size = g_socket_address_get_native_size(wanted);
    int yes = 1;

    g_socket_address_to_native(wanted, &native, sizeof native, NULL);
    self->fd = socket(native.ss_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
    if (self->fd < 0)
        return FALSE;
    /* Given this option, Linux looks for a free port in half of the range only, which is slow for
     * thousands. So a new port gets it afterwards, to be bound again later. */
    if (self->number != 0)
        setsockopt(self->fd, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    if (bind(self->fd, (struct sockaddr *)&native, size) != 0 ||
        getsockname(self->fd, (struct sockaddr *)&native, &size) != 0) {
        int cause = errno;

        close_fd(self->loop, &self->fd);
        errno = cause;
        return FALSE;
    }
    setsockopt(self->fd, SOL_SOCKET, SO_REUSEADDR, &yes, sizeof yes);
    bound = g_socket_address_new_from_native(&native, size);
    self->number = g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound));
    return TRUE;
}

static gboolean
plug_socket(MlnSimPort *self, GError **error)
{
    gboolean listening = (self->fd >= 0 || bind_socket(self)) && listen(self->fd, BACKLOG) == 0;
    int cause = errno;
    g_autofree char *host = g_inet_address_to_string(self->host);

    g_free(self->address);
    self->address = g_strdup_printf(strchr(host, ':') ? "[%s]:%u" : "%s:%u", host, self->number);
    if (!listening)
        return mln_set_invalid_error(error, _("The simulator cannot listen on %s: %s"),
                                     self->address, g_strerror(cause));
    mln_sim_loop_watch(self->loop, self->fd, on_client, self);
    return TRUE;
}

/* Between clients, reading fails with EIO. */
static void
on_terminal_changed(gpointer data, gint64 now)
{
    MlnSimClient *peer = data;
    MlnSimPort *port = peer->port;

    while (receive(peer, now) > 0) {
        port->n_opened += !port->terminal_in_use;
        port->terminal_in_use = TRUE;
    }
    if (errno == EIO)
        port->terminal_in_use = FALSE;
}

/* Replaces the link that an earlier simulator left, and no other file. */
static gboolean
make_link(const char *link, const char *device)
{
    g_autofree char *old = g_file_read_link(link, NULL);

    if (old && g_str_has_prefix(old, TERMINAL_FOLDER))
        unlink(link);
    return symlink(device, link) == 0;
}

static gboolean
make_raw(int fd)
{
    struct termios settings;

    if (tcgetattr(fd, &settings) != 0)
        return FALSE;
    cfmakeraw(&settings);
    /* No display's rate, so a client has to set its own. */
    return cfsetspeed(&settings, B300) == 0 && tcsetattr(fd, TCSANOW, &settings) == 0;
}

static gboolean
plug_terminal(MlnSimPort *self, GError **error)
{
    int flags = O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC;
    int master = posix_openpt(flags);
    char device[DEVICE_NAME_MAX] = "";
    int client = -1;
    gboolean made;

    if (master >= 0 && unlockpt(master) == 0 && ptsname_r(master, device, sizeof device) == 0)
        client = open(device, flags);
    made = client >= 0 && make_raw(client) && (!self->link || make_link(self->link, device));
    if (!made) {
        mln_set_invalid_error(error, _("The simulator cannot make the serial port %s: %s"),
                              self->link ? self->link : device, g_strerror(errno));
        close_fd(self->loop, &master);
    }
    close_fd(self->loop, &client);
    if (!made)
        return FALSE;

    g_free(self->address);
    self->address = g_strdup(self->link ? self->link : device);
    mln_sim_loop_watch_changes(self->loop, master, on_terminal_changed, add_peer(self, master));
    return TRUE;
}

void
mln_sim_port_init(MlnSimPort *self, MlnSimLoop *loop, MlnSimReceiver receiver, gpointer data)
{
    *self = (MlnSimPort){
        .loop = loop,
        .receiver = receiver,
        .data = data,
        .fd = -1,
        .peers = g_ptr_array_new_with_free_func((GDestroyNotify)mln_sim_client_unref),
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
close_peers(MlnSimPort *self)
{
    for (guint i = self->peers->len; i > 0; i--)
        close_peer(self->peers->pdata[i - 1]);
}

static void
close_port(MlnSimPort *self)
{
    if (self->plugged && self->link)
        unlink(self->link);
    close_fd(self->loop, &self->fd);
    self->plugged = FALSE;
    close_peers(self);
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
        bind_socket(self);
}

void
mln_sim_port_hang_up(MlnSimPort *self)
{
    if (self->host)
        close_peers(self);
}

void
mln_sim_port_clear(MlnSimPort *self)
{
    close_port(self);
    g_ptr_array_unref(self->peers);
    g_clear_object(&self->host);
    g_free(self->link);
    g_free(self->address);
}

/* Our side of the terminal, or -1. */
static int
get_master(const MlnSimPort *self)
{
    return !self->host && self->peers->len > 0 ? ((MlnSimClient *)self->peers->pdata[0])->fd : -1;
}

guint
mln_sim_port_count_clients(const MlnSimPort *self)
{
    struct pollfd hang_up = {.fd = get_master(self)};

    return hang_up.fd < 0 ? self->peers->len : poll(&hang_up, 1, 0) == 0;
}

guint
mln_sim_port_get_baud(const MlnSimPort *self)
{
    static const struct {
        speed_t speed;
        guint baud;
    } rates[] = {
        {B1200, 1200},   {B2400, 2400},   {B4800, 4800},   {B9600, 9600},
        {B19200, 19200}, {B38400, 38400}, {B57600, 57600}, {B115200, 115200},
    };
    struct termios settings;

    if (tcgetattr(get_master(self), &settings) != 0)
        return 0;
    for (gsize i = 0; i < G_N_ELEMENTS(rates); i++) {
        if (rates[i].speed == cfgetospeed(&settings))
            return rates[i].baud;
    }
    return 0;
}

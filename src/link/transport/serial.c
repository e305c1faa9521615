/* Real ports are opened and configured with libserialport. It refuses pseudo-terminals, so those
 * are opened as raw terminals. This file and sockets.c hold the calls that only POSIX has. */

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <glib/gi18n.h>
#include <libserialport.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>

#include "base/error.h"
#include "link/engine/io-thread.h"
#include "link/transport/transport.h"

#define DATA_BITS 8

typedef struct {
    MlnTransport parent;
    struct sp_port *port; /* NULL for a virtual port */
    int fd;
    GSource *watch;
    gboolean hung_up;
    MlnTimer announce;
    GError *error;
    gboolean busy;
} Serial;

static gssize
count_or_failure(gssize count)
{
    return count < 0 && (errno == EAGAIN || errno == EINTR) ? 0 : MAX(count, -1);
}

static gssize
serial_read(MlnTransport *transport, guint8 *bytes, gsize size)
{
    const Serial *self = (Serial *)transport;
    const gssize count =
        count_or_failure(self->port != NULL ? sp_nonblocking_read(self->port, bytes, size)
                                            : read(self->fd, bytes, size));

    /* A terminal reads as empty both when it is idle and when its adapter has been pulled. */
    return count == 0 && self->hung_up ? -1 : count;
}

static gssize
serial_write(MlnTransport *transport, const guint8 *bytes, gsize size)
{
    const Serial *self = (Serial *)transport;

    return count_or_failure(self->port != NULL ? sp_nonblocking_write(self->port, bytes, size)
                                               : write(self->fd, bytes, size));
}

static void
serial_close(MlnTransport *transport)
{
    Serial *self = (Serial *)transport;

    mln_timer_set(&self->announce, MLN_NEVER);
    if (self->watch != NULL) {
        g_source_destroy(self->watch);
        g_source_unref(self->watch);
    }
    if (self->port != NULL) {
        if (self->error == NULL)
            ioctl(self->fd, TIOCNXCL);
        sp_close(self->port);
        sp_free_port(self->port);
    } else if (self->fd >= 0) {
        close(self->fd);
    }
    g_clear_error(&self->error);
    g_free(self);
}

static GError *
explain_failure(const char *path, int code)
{
    switch (code) {
    case ENOENT:
    case ENODEV:
    case ENXIO:
        return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                           _("There is no serial port %s. Check that the adapter is plugged in; "
                             "“mullionctl ports” lists the ports."),
                           path);
    case EACCES:
    case EPERM:
        return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                           _("You may not use %s. Join the dialout group with “sudo adduser $USER "
                             "dialout”, then log out and in again."),
                           path);
    case EBUSY:
    case EWOULDBLOCK:
        return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                           _("%s is busy. Close the other program that uses it, such as a "
                             "terminal, ModemManager or another Mullion."),
                           path);
    case ENOTTY:
        return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                           _("%s is not a serial port. “mullionctl ports” lists the ports."), path);
    default:
        return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                           _("%s cannot be opened (%s). Unplug the adapter and plug it in again."),
                           path, g_strerror(code));
    }
}

static speed_t
to_speed(guint baud)
{
    /* In the order of mln_baud_get_rates(). */
    static const speed_t speeds[] = {B1200, B2400, B4800, B9600, B19200, B38400, B57600, B115200};

    for (gsize i = 0; i < G_N_ELEMENTS(speeds); i++) {
        if (mln_baud_get_rates()[i] == baud)
            return speeds[i];
    }
    return B9600;
}

/* Fully raw: 0A, 0D, 11 and 13 are all source codes. */
static gboolean
configure_terminal(int fd, guint baud)
{
    struct termios settings;

    if (tcgetattr(fd, &settings) != 0)
        return FALSE;
    cfmakeraw(&settings);
    settings.c_iflag &= ~(tcflag_t)(IXOFF | IXANY);
    settings.c_cflag &= ~(tcflag_t)(CSTOPB | CRTSCTS);
    settings.c_cflag |= CLOCAL | CREAD;
    return cfsetspeed(&settings, to_speed(baud)) == 0 && tcsetattr(fd, TCSANOW, &settings) == 0 &&
           tcflush(fd, TCIFLUSH) == 0;
}

static gboolean
configure_port(struct sp_port *port, guint baud)
{
    return sp_set_baudrate(port, (int)baud) == SP_OK && sp_set_bits(port, DATA_BITS) == SP_OK &&
           sp_set_parity(port, SP_PARITY_NONE) == SP_OK && sp_set_stopbits(port, 1) == SP_OK &&
           sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE) == SP_OK &&
           sp_flush(port, SP_BUF_INPUT) == SP_OK;
}

/* Changes our own descriptor for libserialport's, if that takes the port. Newer versions of it
 * lock the port themselves, so our lock goes first. */
static gboolean
hand_over(Serial *self, const char *device)
{
    if (sp_get_port_by_name(device, &self->port) != SP_OK) {
        self->port = NULL;
        return FALSE;
    }
    if (flock(self->fd, LOCK_UN) != 0 || sp_open(self->port, SP_MODE_READ_WRITE) != SP_OK) {
        g_clear_pointer(&self->port, sp_free_port);
        return FALSE;
    }
    close(self->fd);
    sp_get_port_handle(self->port, &self->fd);
    return TRUE;
}

/* Leaves the cause of a failure in errno. */
static gboolean
open_port(Serial *self, const char *path, guint baud)
{
    char device[PATH_MAX];
    struct stat status;

    if (realpath(path, device) == NULL || stat(device, &status) != 0)
        return FALSE;
    if (!S_ISCHR(status.st_mode)) {
        errno = ENOTTY;
        return FALSE;
    }

    /* sp_open() resets a port's settings, so first see that no other program has it. */
    self->fd = open(device, O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (self->fd < 0 || !isatty(self->fd) || flock(self->fd, LOCK_EX | LOCK_NB) != 0)
        return FALSE;

    const gboolean real = hand_over(self, device);

    if (flock(self->fd, LOCK_EX | LOCK_NB) != 0)
        return FALSE;
    /* On a pseudo-terminal TIOCEXCL would outlive this program, and lock the next one out. */
    if (!real)
        return configure_terminal(self->fd, baud);
    return fcntl(self->fd, F_SETFD, FD_CLOEXEC) == 0 && configure_port(self->port, baud) &&
           ioctl(self->fd, TIOCEXCL) == 0;
}

static gboolean
on_readable(int fd, GIOCondition condition, gpointer data)
{
    Serial *self = data;

    self->hung_up = (condition & (G_IO_HUP | G_IO_ERR | G_IO_NVAL)) != 0;
    self->parent.events->readable(self->parent.owner);
    return G_SOURCE_CONTINUE;
}

static void
on_announce(gpointer data)
{
    Serial *self = data;
    g_autoptr(GError) error = self->error != NULL ? g_error_copy(self->error) : NULL;

    mln_timer_set(&self->announce, MLN_NEVER);
    if (error == NULL) {
        self->watch = g_unix_fd_source_new(self->fd, G_IO_IN | G_IO_HUP | G_IO_ERR);
        g_source_set_callback(self->watch, G_SOURCE_FUNC(on_readable), self, NULL);
        g_source_attach(self->watch, mln_io_get_context());
    }
    self->parent.events->opened(self->parent.owner, error, self->busy);
}

MlnTransport *
mln_serial_open(const char *path, guint baud, const MlnTransportEvents *events, gpointer owner)
{
    static const MlnTransportMethods methods = {serial_read, serial_write, serial_close};
    Serial *self = g_new(Serial, 1);

    *self = (Serial){
        .parent = {&methods, events, owner},
        .fd = -1,
        .announce = {on_announce, self, NULL},
    };
    if (!open_port(self, path, baud)) {
        self->busy = errno == EBUSY || errno == EWOULDBLOCK;
        self->error = explain_failure(path, errno);
    }
    mln_timer_set(&self->announce, 0);
    return &self->parent;
}

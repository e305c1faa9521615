/* Real ports are opened and configured with libserialport. It refuses pseudo-terminals, so those
 * are opened as raw terminals. */

#include <errno.h>
#include <glib/gi18n.h>
#include <libserialport.h>

#include "base/error.h"
#include "base/posix/file.h"
#include "base/posix/terminal.h"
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
                                            : mln_fd_read(self->fd, bytes, size));

    /* A terminal reads as empty both when it is idle and when its adapter has been pulled. */
    return count == 0 && self->hung_up ? -1 : count;
}

static gssize
serial_write(MlnTransport *transport, const guint8 *bytes, gsize size)
{
    const Serial *self = (Serial *)transport;

    return count_or_failure(self->port != NULL ? sp_nonblocking_write(self->port, bytes, size)
                                               : mln_fd_write(self->fd, bytes, size));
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
            mln_terminal_set_exclusive(self->fd, FALSE);
        sp_close(self->port);
        sp_free_port(self->port);
    } else if (self->fd >= 0) {
        g_close(self->fd, NULL);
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
    if (!mln_fd_unlock(self->fd) || sp_open(self->port, SP_MODE_READ_WRITE) != SP_OK) {
        g_clear_pointer(&self->port, sp_free_port);
        return FALSE;
    }
    g_close(self->fd, NULL);
    sp_get_port_handle(self->port, &self->fd);
    return TRUE;
}

/* Leaves the cause of a failure in errno. */
static gboolean
open_port(Serial *self, const char *path, guint baud)
{
    g_autofree char *device = mln_path_resolve(path);

    if (device == NULL)
        return FALSE;

    /* sp_open() resets a port's settings, so first see that no other program has it. */
    self->fd = mln_terminal_open(device);
    if (self->fd < 0 || !mln_fd_try_lock(self->fd))
        return FALSE;

    const gboolean real = hand_over(self, device);

    if (!mln_fd_try_lock(self->fd))
        return FALSE;
    /* On a pseudo-terminal exclusive use would outlive this program, and lock the next one out. */
    if (!real)
        return mln_terminal_configure(self->fd, baud);
    return configure_port(self->port, baud) && mln_terminal_set_exclusive(self->fd, TRUE);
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
    if (error == NULL)
        self->watch = mln_fd_watch(self->fd, mln_io_get_context(), on_readable, self);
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

/* Real ports are opened and configured with libserialport. It refuses pseudo-terminals, so those
 * are opened as raw terminals. */
#include "link/transport/serial-device.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <libserialport.h>
#include <stdlib.h>

#include "base/error.h"
#include "base/posix/file.h"
#include "base/posix/terminal.h"
#include "link/serial-ports.h"
#include "link/transport/port-lock.h"
#include "protocol/vocabulary/vocabulary.h"

#define DATA_BITS 8

struct MlnSerialDevice {
    struct sp_port *port; /* NULL for a virtual port */
    int fd;
    gboolean exclusive;
    char *lock_file;
};

static GList *open_devices;
G_LOCK_DEFINE_STATIC(open_devices);

static gssize
count_or_failure(gssize count)
{
    return count < 0 && (errno == EAGAIN || errno == EINTR) ? 0 : MAX(count, -1);
}

static GError *
explain_failure(const char *path, int code)
{
    const char *ports = mln_vocabulary_messages_use_labels()
                            ? _("Edit the connection to choose from this computer's ports.")
                            : _("“mullionctl ports” lists the ports.");

    switch (code) {
    case ENOENT:
    case ENODEV:
    case ENXIO:
        return g_error_new(
            MLN_ERROR, MLN_ERROR_UNREACHABLE,
            _("There is no serial port %s. Check that the adapter is plugged in. %s"), path, ports);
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
        return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE, _("%s is not a serial port. %s"), path,
                           ports);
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
hand_over(MlnSerialDevice *self, const char *device)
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
open_port(MlnSerialDevice *self, const char *device, guint baud)
{
    /* sp_open() resets a port's settings, so first see that no other program has it. */
    self->fd = mln_terminal_open(device);
    if (self->fd < 0 || !mln_fd_try_lock(self->fd))
        return FALSE;

    const gboolean real = hand_over(self, device);

    if (!mln_fd_try_lock(self->fd))
        return FALSE;
    /* A pseudo-terminal's number is soon another's, whom a forgotten lock would shut out. */
    if (real || !g_str_has_prefix(device, MLN_PSEUDO_TERMINAL_FOLDER))
        self->lock_file = mln_port_lock_create(device);
    if (real) {
        self->exclusive =
            configure_port(self->port, baud) && mln_terminal_set_exclusive(self->fd, TRUE);
        if (!self->exclusive)
            return FALSE;
    }
    /* A converter may draw its power from those lines. */
    return (real || mln_terminal_configure(self->fd, baud)) && mln_terminal_keep_lines_up(self->fd);
}

/* Undoes what would outlast the descriptor, or keep its closing waiting. */
static void
release(gpointer data, gpointer unused)
{
    MlnSerialDevice *self = data;

    if (self->exclusive)
        mln_terminal_set_exclusive(self->fd, FALSE);
    if (self->exclusive || self->lock_file != NULL)
        mln_terminal_drop_output(self->fd);
    if (self->lock_file != NULL)
        g_unlink(self->lock_file);
    self->exclusive = FALSE;
    g_clear_pointer(&self->lock_file, g_free);
}

static void
release_all(void)
{
    G_LOCK(open_devices);
    g_list_foreach(open_devices, release, NULL);
    G_UNLOCK(open_devices);
}

static void
remember(MlnSerialDevice *self)
{
    static gboolean registered;

    G_LOCK(open_devices);
    registered = registered || atexit(release_all) == 0;
    open_devices = g_list_prepend(open_devices, self);
    G_UNLOCK(open_devices);
}

MlnSerialDevice *
mln_serial_device_open(const char *path, guint baud, gboolean *busy, GError **error)
{
    g_autofree char *device = mln_path_resolve(path);

    *busy = FALSE;
    if (device == NULL) {
        g_propagate_error(error, explain_failure(path, errno));
        return NULL;
    }
    if (!mln_port_check_unambiguous(path, error))
        return NULL;
    *busy = !mln_port_lock_check(path, device, error);
    if (*busy)
        return NULL;

    MlnSerialDevice *self = g_new0(MlnSerialDevice, 1);

    if (open_port(self, device, baud)) {
        remember(self);
        return self;
    }
    *busy = errno == EBUSY || errno == EWOULDBLOCK;
    g_propagate_error(error, explain_failure(path, errno));
    mln_serial_device_close(self);
    return NULL;
}

void
mln_serial_device_close(MlnSerialDevice *self)
{
    G_LOCK(open_devices);
    open_devices = g_list_remove(open_devices, self);
    release(self, NULL);
    G_UNLOCK(open_devices);

    if (self->port != NULL) {
        sp_close(self->port);
        sp_free_port(self->port);
    } else if (self->fd >= 0) {
        g_close(self->fd, NULL);
    }
    g_free(self);
}

int
mln_serial_device_get_fd(const MlnSerialDevice *self)
{
    return self->fd;
}

gssize
mln_serial_device_read(MlnSerialDevice *self, guint8 *bytes, gsize size)
{
    return count_or_failure(self->port != NULL ? sp_nonblocking_read(self->port, bytes, size)
                                               : mln_fd_read(self->fd, bytes, size));
}

gssize
mln_serial_device_write(MlnSerialDevice *self, const guint8 *bytes, gsize size)
{
    return count_or_failure(self->port != NULL ? sp_nonblocking_write(self->port, bytes, size)
                                               : mln_fd_write(self->fd, bytes, size));
}

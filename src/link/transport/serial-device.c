/* Real ports are opened and configured with libserialport. It refuses pseudo-terminals, so those
 * are opened as raw terminals.
 *
 * A real port is exclusive, so that no other user's program can open it; but one must open it to
 * join its queue. So a Mullion knocks, and the holder lifts the exclusion for a moment. */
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
#include "link/transport/port-queue.h"
#include "protocol/vocabulary/vocabulary.h"

#define DATA_BITS 8
/* How long the exclusion stays lifted after a knock. */
#define DOOR_TIME (4 * MLN_SERIAL_TICK)
/* Knocks, a tick apart, before the holder counts as foreign; or as stopped, if it is a Mullion. */
#define KNOCKS_FOREIGN (2 * G_TIME_SPAN_SECOND / MLN_SERIAL_TICK)
#define KNOCKS_STALLED (MLN_PORT_STALL / MLN_SERIAL_TICK)

struct MlnSerialDevice {
    char *path;
    char *device; /* what the path led to when it was opened */
    guint baud;
    MlnPortPlace place; /* its descriptor is the first to open and the last to close */
    MlnPortState state;
    guint knocks;

    struct sp_port *port; /* NULL for a virtual port */
    int fd;               /* the port's, or else the place's */
    gboolean exclusive;
    gint64 last_knock;
    gint64 door_shuts_at; /* 0 unless the exclusion is lifted */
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
                             "terminal or ModemManager, or a Mullion that has been stopped."),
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

static GError *
explain_stall(const char *path, int holder)
{
    g_autofree char *name = mln_port_lock_dup_holder_name(holder);

    return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                       _("%s is busy: %s (process %d) has it and does not give way. If it was "
                         "stopped with Ctrl+Z, resume it with “fg”; otherwise end it."),
                       path, name, holder);
}

static gboolean
configure_port(struct sp_port *port, guint baud)
{
    return sp_set_baudrate(port, (int)baud) == SP_OK && sp_set_bits(port, DATA_BITS) == SP_OK &&
           sp_set_parity(port, SP_PARITY_NONE) == SP_OK && sp_set_stopbits(port, 1) == SP_OK &&
           sp_set_flowcontrol(port, SP_FLOWCONTROL_NONE) == SP_OK &&
           sp_flush(port, SP_BUF_INPUT) == SP_OK;
}

/* Goes on with libserialport's descriptor, if that takes the port. Newer versions of it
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
    sp_get_port_handle(self->port, &self->fd);
    return TRUE;
}

/* We kept the port open while we waited, so exclusive mode has not stopped us. It is either what a
 * killed holder left, or that of a foreign program that came between two turns. */
static gboolean
check_exclusion(const MlnSerialDevice *self)
{
    if (!mln_port_lock_was_released(self->device))
        mln_terminal_set_exclusive(self->place.fd, FALSE);

    const int fd = mln_terminal_open(self->device);

    return fd >= 0 && g_close(fd, NULL);
}

/* Leaves the cause of a failure in errno. */
static gboolean
open_port(MlnSerialDevice *self)
{
    const char *device = self->device;
    const guint baud = self->baud;

    self->fd = self->place.fd;
    if (self->place.waited && !check_exclusion(self))
        return FALSE;
    /* sp_open() resets a port's settings, so first see that no other program has it. */
    if (!mln_fd_try_lock(self->fd))
        return FALSE;
    self->last_knock = mln_terminal_get_last_knock(self->fd);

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
mln_serial_device_new(const char *path, guint baud)
{
    MlnSerialDevice *self = g_new(MlnSerialDevice, 1);

    *self = (MlnSerialDevice){
        .path = g_strdup(path),
        .baud = baud,
        .place = {.fd = -1},
        .state = MLN_PORT_WAIT,
        .fd = -1,
    };
    return self;
}

static MlnOpening
fail(const MlnSerialDevice *self, int code, GError **error)
{
    g_propagate_error(error, explain_failure(self->path, code));
    return code == EBUSY || code == EWOULDBLOCK ? MLN_OPENING_BUSY : MLN_OPENING_FAILED;
}

static MlnOpening
knock(MlnSerialDevice *self, GError **error)
{
    const int holder = mln_port_lock_find_mullion(self->device);

    self->place.waited = TRUE;
    if (!mln_terminal_knock(self->device))
        return fail(self, EBUSY, error);
    if (++self->knocks < (holder != 0 ? KNOCKS_STALLED : KNOCKS_FOREIGN))
        return MLN_OPENING_WAITS;
    g_propagate_error(error, holder != 0 ? explain_stall(self->path, holder)
                                         : explain_failure(self->path, EBUSY));
    return MLN_OPENING_FAILED;
}

/* Gets the descriptor with which to join the queue. */
static MlnOpening
enter(MlnSerialDevice *self, GError **error)
{
    g_free(self->device);
    self->device = mln_path_resolve(self->path);
    if (self->device == NULL)
        return fail(self, errno, error);
    if (!mln_port_check_unambiguous(self->path, error))
        return MLN_OPENING_FAILED;
    if (!mln_port_lock_check(self->path, self->device, error))
        return MLN_OPENING_BUSY;
    self->place.fd = mln_terminal_open(self->device);
    if (self->place.fd >= 0)
        return MLN_OPENING_DONE;
    return errno == EBUSY ? knock(self, error) : fail(self, errno, error);
}

gboolean
mln_serial_device_may_advance(MlnSerialDevice *self)
{
    if (self->place.fd >= 0 && self->state == MLN_PORT_WAIT)
        self->state = mln_port_queue_advance(&self->place);
    return self->place.fd < 0 || self->state != MLN_PORT_WAIT;
}

MlnOpening
mln_serial_device_open(MlnSerialDevice *self, GError **error)
{
    const MlnOpening entry = self->place.fd < 0 ? enter(self, error) : MLN_OPENING_DONE;

    if (entry != MLN_OPENING_DONE)
        return entry;
    if (!mln_serial_device_may_advance(self))
        return MLN_OPENING_WAITS;
    if (self->state == MLN_PORT_FOREIGN)
        return fail(self, EBUSY, error);
    if (self->state == MLN_PORT_STALLED) {
        g_propagate_error(error, explain_stall(self->path, self->place.holder));
        return MLN_OPENING_FAILED;
    }
    if (self->place.waited && !mln_port_lock_check(self->path, self->device, error))
        return MLN_OPENING_BUSY;
    if (!open_port(self))
        return fail(self, errno, error);
    remember(self);
    return MLN_OPENING_DONE;
}

gboolean
mln_serial_device_has_waited(const MlnSerialDevice *self)
{
    return self->place.waited;
}

static void
answer_knocks(MlnSerialDevice *self)
{
    const gint64 last_knock = mln_terminal_get_last_knock(self->fd);
    const gint64 now = g_get_monotonic_time();

    if (last_knock != self->last_knock) {
        self->last_knock = last_knock;
        self->door_shuts_at = now + DOOR_TIME;
        mln_terminal_set_exclusive(self->fd, FALSE);
    } else if (self->door_shuts_at != 0 && now >= self->door_shuts_at) {
        self->door_shuts_at = 0;
        mln_terminal_set_exclusive(self->fd, TRUE);
    }
}

gboolean
mln_serial_device_hold(MlnSerialDevice *self)
{
    G_LOCK(open_devices);
    if (self->exclusive)
        answer_knocks(self);
    G_UNLOCK(open_devices);
    return mln_port_queue_hold(&self->place);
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
    }
    if (self->place.fd >= 0)
        g_close(self->place.fd, NULL);
    g_free(self->path);
    g_free(self->device);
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

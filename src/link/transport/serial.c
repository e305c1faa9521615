/* The serial transport. Ports are opened and closed on other threads, so that a driver that waits
 * holds up no other connection. The wait for another program's turn to end takes no thread. */
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/posix/file.h"
#include "link/engine/io-thread.h"
#include "link/transport/serial-device.h"
#include "link/transport/transport.h"

#define OPEN_TIMEOUT (10 * G_TIME_SPAN_SECOND)

typedef struct {
    MlnTransport parent;
    char *path;
    char *key; /* the device, which has one errand at a time */
    GSource *watch;
    MlnDeadline timer, tick;
    gboolean hung_up, away, closed;

    /* The errand's thread has these while it is away. */
    MlnSerialDevice *device;
    GError *error;
    MlnOpening opening;
    gboolean closing;
} Serial;

/* Those that have an errand, which is to close the device or to go on opening it.
 * The first of each key is away. */
static GQueue errands;

static void on_errand_done(gpointer data);

static gpointer
run_errand(gpointer data)
{
    Serial *self = data;

    if (!self->closing)
        self->opening = mln_serial_device_open(self->device, &self->error);
    if (self->closing || self->error != NULL)
        g_clear_pointer(&self->device, mln_serial_device_close);
    mln_io_post(on_errand_done, self);
    return NULL;
}

static int
compare_key(gconstpointer serial, gconstpointer key)
{
    return g_strcmp0(((const Serial *)serial)->key, key);
}

static void
start_next_errand(const char *key)
{
    const GList *first = g_queue_find_custom(&errands, key, compare_key);
    Serial *next = first != NULL ? first->data : NULL;

    if (next != NULL && !next->away) {
        next->away = TRUE;
        g_thread_unref(g_thread_new("mullion-serial", run_errand, next));
    }
}

static void
serial_close(MlnTransport *transport)
{
    Serial *self = (Serial *)transport;

    self->closed = TRUE;
    mln_deadline_set(&self->timer, MLN_NEVER);
    mln_deadline_set(&self->tick, MLN_NEVER);
    if (self->watch != NULL)
        g_source_destroy(self->watch);
    g_clear_pointer(&self->watch, g_source_unref);
    /* on_errand_done() comes back here. */
    if (self->away)
        return;

    g_queue_remove(&errands, self);
    /* It goes before whoever has asked meanwhile for the port that it holds. */
    if (self->device != NULL) {
        GList *first = g_queue_find_custom(&errands, self->key, compare_key);

        self->closing = TRUE;
        if (first != NULL && ((Serial *)first->data)->away)
            g_queue_insert_after(&errands, first, self);
        else
            g_queue_push_head(&errands, self);
        start_next_errand(self->key);
        return;
    }
    g_clear_error(&self->error);
    g_free(self->path);
    g_free(self->key);
    g_free(self);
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
set_tick(Serial *self)
{
    mln_deadline_set(&self->tick, g_get_monotonic_time() + MLN_SERIAL_TICK);
}

static void
on_errand_done(gpointer data)
{
    Serial *self = data;
    g_autofree char *key = g_strdup(self->key);
    g_autoptr(GError) error = g_steal_pointer(&self->error);

    self->away = FALSE;
    g_queue_remove(&errands, self);
    mln_deadline_set(&self->timer, MLN_NEVER);
    if (self->closed) {
        serial_close(&self->parent);
    } else if (self->opening == MLN_OPENING_WAITS) {
        set_tick(self);
    } else {
        if (self->device != NULL) {
            self->watch = mln_fd_watch(mln_serial_device_get_fd(self->device), mln_io_get_context(),
                                       on_readable, self);
            self->parent.waited = mln_serial_device_has_waited(self->device);
            set_tick(self);
        }
        self->parent.events->opened(self->parent.owner, error, self->opening == MLN_OPENING_BUSY);
    }
    start_next_errand(key);
}

static void
go_on_opening(Serial *self)
{
    mln_deadline_set(&self->timer, g_get_monotonic_time() + OPEN_TIMEOUT);
    g_queue_push_tail(&errands, self);
    start_next_errand(self->key);
}

static void
on_tick(gpointer data)
{
    Serial *self = data;
    const gboolean waiting = self->opening == MLN_OPENING_WAITS;
    const gboolean was_wanted = self->parent.wanted;

    if (!waiting)
        self->parent.wanted = mln_serial_device_hold(self->device);
    if (waiting && mln_serial_device_may_advance(self->device))
        go_on_opening(self);
    else
        set_tick(self);
    if (waiting || self->parent.wanted != was_wanted)
        self->parent.events->contested(self->parent.owner);
}

static void
on_timeout(gpointer data)
{
    const Serial *self = data;
    g_autoptr(GError) error =
        g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                    _("%s is stuck: its driver does not finish opening or closing it. Unplug the "
                      "adapter and plug it in again."),
                    self->path);

    self->parent.events->opened(self->parent.owner, error, FALSE);
}

static gssize
serial_read(MlnTransport *transport, guint8 *bytes, gsize size)
{
    const Serial *self = (Serial *)transport;
    const gssize count = mln_serial_device_read(self->device, bytes, size);

    /* A terminal reads as empty both when it is idle and when its adapter has been pulled. */
    return count == 0 && self->hung_up ? -1 : count;
}

static gssize
serial_write(MlnTransport *transport, const guint8 *bytes, gsize size)
{
    return mln_serial_device_write(((Serial *)transport)->device, bytes, size);
}

MlnTransport *
mln_serial_open(const char *path, guint baud, const MlnTransportEvents *events, gpointer owner)
{
    static const MlnTransportMethods methods = {serial_read, serial_write, serial_close};
    char *device = mln_path_resolve(path);
    Serial *self = g_new(Serial, 1);

    *self = (Serial){
        .parent = {.methods = &methods, .events = events, .owner = owner},
        .path = g_strdup(path),
        .key = device != NULL ? device : g_strdup(path),
        .device = mln_serial_device_new(path, baud),
        .timer = {on_timeout, self, NULL},
        .tick = {on_tick, self, NULL},
    };
    go_on_opening(self);
    return &self->parent;
}

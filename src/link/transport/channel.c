#include "link/transport/channel.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "link/noise.h"
#include "link/traffic-log.h"

#define READ_SIZE 1024
#define BITS_PER_BYTE 10 /* 8N1 */
/* Long enough for TCP to send its first packet a second time. */
#define CONNECT_TIMEOUT_MIN_MS 3000
#define CONNECT_TIMEOUTS 3
/* A display that takes one client needs a moment to see that the last one has gone. */
#define QUICK_TRIES 3
#define QUICK_RETRY_DELAY (100 * G_TIME_SPAN_MILLISECOND)
#define RECENTLY_OPEN G_TIME_SPAN_SECOND
#define BACK_OFF_MIN (500 * G_TIME_SPAN_MILLISECOND)
#define BACK_OFF_MAX (8 * G_TIME_SPAN_SECOND)
#define HANG_UP_WAIT (100 * G_TIME_SPAN_MILLISECOND)
/* The room's control system may need the display's one socket. */
#define SOCKET_IDLE G_TIME_SPAN_SECOND
#define SERIAL_IDLE (3 * G_TIME_SPAN_SECOND)
/* A device server opens with what it has: a Telnet negotiation, a banner, replies that its last
 * client left behind. Nothing is sent until it has been quiet for this long. */
#define SETTLE_QUIET (40 * G_TIME_SPAN_MILLISECOND)
/* The first of that takes a round trip, as connecting did. */
#define SETTLE_TRIP_MAX (100 * G_TIME_SPAN_MILLISECOND)
#define SETTLE_MAX (500 * G_TIME_SPAN_MILLISECOND)
/* Timeouts in a row after which a socket is opened anew: with one try left for a display that has
 * been answering, and else after a whole request. */
#define SILENCES_UNEXPECTED 2
#define SILENCES_MAX 3

static gboolean
is_serial(const MlnChannel *self)
{
    return self->address->path != NULL;
}

void
mln_channel_close(MlnChannel *self)
{
    if (self->transport != NULL)
        self->transport->methods->close(self->transport);
    if (self->open)
        self->closed_at = g_get_monotonic_time();
    self->transport = NULL;
    self->open = FALSE;
    self->replies = self->silences = 0;
    mln_deadline_set(&self->settle, MLN_NEVER);
    g_clear_pointer(&self->greeting, g_byte_array_unref);
    mln_socket_budget_release(&self->claim);
}

void
mln_channel_give_up(MlnChannel *self, const GError *error)
{
    mln_channel_close(self);
    g_clear_error(&self->error);
    self->error = g_error_copy(error);
    self->back_off = CLAMP(self->back_off * 2, BACK_OFF_MIN, BACK_OFF_MAX);
    self->back_off_until = g_get_monotonic_time() + self->back_off;
}

static void
end_opening(MlnChannel *self, const GError *error, gboolean passing)
{
    const gint64 now = g_get_monotonic_time();

    if (error == NULL) {
        self->open = TRUE;
        self->quick_tries = 0;
        g_clear_error(&self->error);
        if (is_serial(self))
            self->events->turn_began(self->owner, self->transport->waited);
    } else if ((passing || (self->closed_at > 0 && now < self->closed_at + RECENTLY_OPEN)) &&
               ++self->quick_tries < QUICK_TRIES) {
        mln_channel_close(self);
        self->retry_at = now + QUICK_RETRY_DELAY;
    } else {
        self->quick_tries = 0;
        self->closed_at = 0;
        mln_channel_give_up(self, error);
        self->events->failed(self->owner, error);
        return;
    }
    self->events->ready(self->owner);
}

static void
on_opened(gpointer data, const GError *error, gboolean passing)
{
    MlnChannel *self = data;
    const gint64 now = g_get_monotonic_time();
    const gint64 trip = MIN(now - self->connecting_at, SETTLE_TRIP_MAX);

    if (error != NULL || is_serial(self)) {
        end_opening(self, error, passing);
        return;
    }
    self->settle_until = now + SETTLE_MAX;
    /* A server that spoke Telnet last time is given longer to begin. */
    mln_deadline_set(&self->settle,
                     self->telnet.active ? self->settle_until : now + trip + SETTLE_QUIET);
    self->telnet = (MlnTelnet){.baud = self->named_baud};
}

static void
forget_noise(MlnChannel *self)
{
    g_clear_pointer(&self->text, g_free);
    self->filler = FALSE;
}

gboolean
mln_channel_note_noise(MlnChannel *self, const GByteArray *bytes)
{
    char *text = mln_noise_dup_text(bytes->data, bytes->len);

    if (text != NULL) {
        g_free(self->text);
        self->text = text;
        return TRUE;
    }
    if (!mln_noise_is_filler(bytes->data, bytes->len))
        return FALSE;
    self->filler = TRUE;
    return TRUE;
}

GError *
mln_channel_explain_hang_up(const MlnChannel *self)
{
    if (is_serial(self))
        return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                           _("%s has gone. Check that the adapter is plugged in."), self->name);
    if (self->text != NULL)
        return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                           _("%s said “%s” and closed the connection. Check the port number, and "
                             "the device server's settings and serial port."),
                           self->name, self->text);
    return g_error_new(MLN_ERROR, MLN_ERROR_UNREACHABLE,
                       _("%s closed the connection without an answer. Another controller may "
                         "hold its only connection."),
                       self->name);
}

/* Gives the count of the bytes that came, or -1, and in `size` that of the data among them. */
static gssize
receive(MlnChannel *self, guint8 bytes[READ_SIZE], gsize *size)
{
    const gssize count = self->transport->methods->read(self->transport, bytes, READ_SIZE);

    *size = MAX(count, 0);
    if (count <= 0 || is_serial(self))
        return count;

    g_autoptr(GByteArray) answers = g_byte_array_new();

    self->silences = 0;
    *size = mln_telnet_decode(&self->telnet, bytes, count, answers);
    if (answers->len > 0)
        self->transport->methods->write(self->transport, answers->data, answers->len);
    return count;
}

/* Reads once from a socket that is settling. Returns whether it was quiet. */
static gboolean
hear_greeting(MlnChannel *self)
{
    guint8 bytes[READ_SIZE];
    gsize size = 0;
    const gssize count = receive(self, bytes, &size);

    if (count < 0) {
        g_autoptr(GError) error = mln_channel_explain_hang_up(self);

        end_opening(self, error, TRUE);
    } else if (count > 0) {
        mln_traffic_record(MLN_TRAFFIC_IGNORED, self->name, bytes, size, NULL, NULL);
        if (self->greeting == NULL)
            self->greeting = g_byte_array_new();
        g_byte_array_append(self->greeting, bytes, MIN(size, READ_SIZE - self->greeting->len));
        mln_channel_note_noise(self, self->greeting);
        mln_deadline_set(&self->settle,
                         MIN(g_get_monotonic_time() + SETTLE_QUIET, self->settle_until));
    }
    return count == 0;
}

/* On a busy machine the timer may run before bytes that have long been there are read. */
static void
on_settled(gpointer data)
{
    MlnChannel *self = data;
    const gboolean quiet = hear_greeting(self);

    if (quiet || (self->transport != NULL && g_get_monotonic_time() >= self->settle_until)) {
        mln_deadline_set(&self->settle, MLN_NEVER);
        end_opening(self, NULL, FALSE);
    }
}

static void
lose(MlnChannel *self)
{
    if (self->replies == 0)
        self->retry_at = g_get_monotonic_time() + QUICK_RETRY_DELAY;
    if (self->replies == 1 && !is_serial(self))
        self->hangs_up = TRUE;
    mln_channel_close(self);
}

/* One read a turn, so that a peer that floods cannot keep the other connections waiting. */
static void
on_readable(gpointer data)
{
    MlnChannel *self = data;
    guint8 bytes[READ_SIZE];
    const gboolean used = self->replies > 0;
    gsize size = 0;

    if (!self->open) {
        hear_greeting(self);
    } else if (receive(self, bytes, &size) >= 0) {
        if (size > 0)
            self->events->received(self->owner, bytes, size);
    } else {
        lose(self);
        self->events->lost(self->owner, used);
    }
}

static void
on_contested(gpointer data)
{
    const MlnChannel *self = data;

    self->events->ready(self->owner);
}

void
mln_channel_init(MlnChannel *self, const MlnAddress *address, const MlnChannelEvents *events,
                 gpointer owner)
{
    *self = (MlnChannel){
        .address = mln_address_copy(address),
        .name = mln_address_to_string(address),
        .options = {MLN_DEFAULT_BAUD, MLN_DEFAULT_TIMEOUT_MS, 0},
        .events = events,
        .owner = owner,
        .claim = {.granted = events->ready, .data = owner},
        .settle = {on_settled, self, NULL},
    };
}

void
mln_channel_clear(MlnChannel *self)
{
    mln_channel_close(self);
    mln_address_free(self->address);
    g_free(self->name);
    g_free(self->text);
    g_clear_error(&self->error);
}

void
mln_channel_set_options(MlnChannel *self, const MlnLinkOptions *options)
{
    const guint baud = options->baud != 0 ? options->baud : MLN_DEFAULT_BAUD;

    if (is_serial(self) ? baud != self->options.baud
                        : self->telnet.active && options->baud != self->named_baud)
        mln_channel_close(self);
    self->named_baud = options->baud;
    self->options = (MlnLinkOptions){
        .baud = baud,
        .timeout_ms = options->timeout_ms != 0 ? options->timeout_ms : MLN_DEFAULT_TIMEOUT_MS,
        .gap_ms = options->gap_ms,
    };
}

gint64
mln_channel_get_timeout(const MlnChannel *self)
{
    return self->options.timeout_ms * G_TIME_SPAN_MILLISECOND;
}

gint64
mln_channel_prepare(MlnChannel *self, gboolean not_repeatable)
{
    static const MlnTransportEvents events = {on_opened, on_readable, on_contested};

    /* A frame sent into a socket that is about to close is lost. Until a second reply has shown
     * that this one stays open, leave time for the hang-up where that matters. */
    if (self->open)
        return self->replies == 1 && !is_serial(self) && (self->hangs_up || not_repeatable)
                   ? self->replied_at + HANG_UP_WAIT
                   : 0;
    if (self->transport != NULL)
        return MLN_NEVER;
    if (self->retry_at > g_get_monotonic_time())
        return self->retry_at;

    forget_noise(self);
    self->connecting_at = g_get_monotonic_time();
    if (is_serial(self))
        self->transport = mln_serial_open(self->address->path, self->options.baud, &events, self);
    else if (mln_socket_budget_claim(&self->claim))
        self->transport = mln_tcp_open(
            self->address, MAX(CONNECT_TIMEOUT_MIN_MS, CONNECT_TIMEOUTS * self->options.timeout_ms),
            &events, self);
    return MLN_NEVER;
}

const GError *
mln_channel_get_back_off(const MlnChannel *self)
{
    return self->transport == NULL && g_get_monotonic_time() < self->back_off_until ? self->error
                                                                                    : NULL;
}

gint64
mln_channel_send(MlnChannel *self, const guint8 *bytes, gsize size)
{
    g_autoptr(GByteArray) wire = g_byte_array_new();

    mln_telnet_encode(&self->telnet, bytes, size, wire);
    /* Frames are tiny. A buffer too full for one means that nothing reads the other end. */
    if (size > 0 && self->transport->methods->write(self->transport, wire->data, wire->len) !=
                        (gssize)wire->len) {
        lose(self);
        return 0;
    }

    const gint64 bits = is_serial(self) ? (gint64)size * BITS_PER_BYTE : 0;

    return g_get_monotonic_time() + bits * G_TIME_SPAN_SECOND / self->options.baud;
}

void
mln_channel_note_reply(MlnChannel *self)
{
    forget_noise(self);
    g_clear_pointer(&self->greeting, g_byte_array_unref);
    self->back_off = 0;
    self->replied_at = g_get_monotonic_time();
    if (self->open && ++self->replies > 1) {
        self->hangs_up = FALSE;
    } else if (!self->open && !is_serial(self)) {
        /* The reply was taken only as the socket closed. */
        self->hangs_up = TRUE;
        self->retry_at = 0;
    }
}

/* After the other end has rebooted, or a router has forgotten it, a socket looks open from here
 * for a long time. */
void
mln_channel_note_silence(MlnChannel *self, gboolean expected)
{
    if (!is_serial(self) && self->open &&
        ++self->silences >= (expected ? SILENCES_UNEXPECTED : SILENCES_MAX))
        mln_channel_close(self);
}

gboolean
mln_channel_is_new(const MlnChannel *self)
{
    return !is_serial(self) && self->replies == 0 && !self->hangs_up;
}

gboolean
mln_channel_is_wanted(const MlnChannel *self)
{
    return self->open && self->transport->wanted;
}

void
mln_channel_take_greeting(MlnChannel *self, GByteArray *bytes)
{
    g_autoptr(GByteArray) greeting = g_steal_pointer(&self->greeting);

    if (greeting != NULL && self->text != NULL)
        g_byte_array_append(bytes, greeting->data, greeting->len);
}

gint64
mln_channel_close_if_idle(MlnChannel *self, gint64 idle_since)
{
    const gint64 until = idle_since + (is_serial(self) ? SERIAL_IDLE : SOCKET_IDLE);

    if (self->open && g_get_monotonic_time() < until &&
        (is_serial(self) || !mln_socket_budget_is_spent()))
        return until;
    mln_channel_close(self);
    return MLN_NEVER;
}

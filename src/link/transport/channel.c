#include "link/transport/channel.h"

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
    self->replies = 0;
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
on_opened(gpointer data, const GError *error, gboolean passing)
{
    MlnChannel *self = data;
    const gint64 now = g_get_monotonic_time();

    if (error == NULL) {
        self->open = TRUE;
        self->quick_tries = 0;
        g_clear_error(&self->error);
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
    const gssize count = self->transport->methods->read(self->transport, bytes, sizeof bytes);
    const gboolean used = self->replies > 0;

    if (count > 0) {
        self->events->received(self->owner, bytes, count);
    } else if (count < 0) {
        lose(self);
        self->events->lost(self->owner, used);
    }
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
    };
}

void
mln_channel_clear(MlnChannel *self)
{
    mln_channel_close(self);
    mln_address_free(self->address);
    g_free(self->name);
    g_clear_error(&self->error);
}

void
mln_channel_set_options(MlnChannel *self, const MlnLinkOptions *options)
{
    const guint baud = options->baud != 0 ? options->baud : MLN_DEFAULT_BAUD;

    if (baud != self->options.baud && is_serial(self))
        mln_channel_close(self);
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
    static const MlnTransportEvents events = {on_opened, on_readable};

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
    /* Frames are tiny. A buffer too full for one means that nothing reads the other end. */
    if (size > 0 && self->transport->methods->write(self->transport, bytes, size) != (gssize)size) {
        lose(self);
        return 0;
    }

    const gint64 bits = is_serial(self) ? (gint64)size * BITS_PER_BYTE : 0;

    return g_get_monotonic_time() + bits * G_TIME_SPAN_SECOND / self->options.baud;
}

void
mln_channel_note_reply(MlnChannel *self)
{
    self->back_off = 0;
    self->replied_at = g_get_monotonic_time();
    if (self->open && ++self->replies > 1)
        self->hangs_up = FALSE;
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

#include "sim/io/chain.h"

#define BITS_PER_BYTE 10 /* with the start and stop bits */
#define FLOOD_CHUNK 16384
/* A display forgets the start of a request whose rest does not follow. */
#define PARTIAL_PATIENCE (250 * G_TIME_SPAN_MILLISECOND)
/* A client that is this far ahead of a paced wire has overrun it. */
#define LEAD_MAX (2 * G_TIME_SPAN_MINUTE)

/* A request on its way in. Both SICP framings may make sense of the same bytes. */
typedef struct {
    MlnSimChain *chain;
    MlnSimClient *client;
    MlnFrame frames[MLN_N_FRAMINGS];
    guint framings; /* a mask of those that are filled in */
    gboolean sound;
} Arrival;

/* A reply on its way out. */
typedef struct {
    MlnSimDisplay *unit;
    MlnSimClient *client;
    MlnSimAnswer answer;
    gsize sent;
    gsize piece; /* how much goes with the next write */
} Reply;

static GTimeSpan
time_bytes(const MlnSimChain *self, gsize size)
{
    if (!self->paced)
        return 0;
    return (GTimeSpan)((size * BITS_PER_BYTE * G_USEC_PER_SEC + self->baud - 1) / self->baud);
}

gboolean
mln_sim_chain_update_port(MlnSimChain *self, GError **error)
{
    const MlnSimDisplay *first = self->units->len > 0 ? self->units->pdata[0] : NULL;
    gboolean asleep = first && first->network_sleeps && self->port.host &&
                      !mln_sim_state_is_on(&first->panel) &&
                      !mln_sim_state_stays_awake(&first->panel);

    if (!self->unplugged && !asleep)
        return mln_sim_port_plug(&self->port, error);
    mln_sim_port_unplug(&self->port);
    return TRUE;
}

static void
clear_reply(gpointer data)
{
    Reply *reply = data;

    mln_sim_client_unref(reply->client);
    g_clear_pointer(&reply->answer.wire, g_byte_array_unref);
}

static void
release_reply(gpointer reply)
{
    g_rc_box_release_full(reply, clear_reply);
}

static void
schedule_reply(Reply *reply, gint64 when, MlnPollFunc func)
{
    mln_sim_timeline_schedule(reply->client->port->timeline, when, func, g_rc_box_acquire(reply),
                              release_reply);
}

static void
write_bytes(Reply *reply, const guint8 *bytes, gsize size)
{
    reply->unit->chain->n_bytes_out += size;
    mln_sim_client_write(reply->client, bytes, size);
}

/* Goes on until the client leaves or the display's faults are cleared. */
static void
stream(gpointer data, gint64 when)
{
    Reply *reply = data;
    const GByteArray *wire = reply->answer.wire;
    gsize size = reply->answer.fault.kind == MLN_FAULT_FLOOD ? FLOOD_CHUNK : 1;
    guint8 bytes[FLOOD_CHUNK];

    if (reply->client->fd < 0 || reply->unit->rules->len == 0)
        return;
    for (gsize i = 0; i < size; i++)
        bytes[i] = wire->data[reply->sent++ % wire->len];
    write_bytes(reply, bytes, size);
    schedule_reply(reply, g_get_monotonic_time() + reply->answer.fault.span, stream);
}

/* The pause between the pieces of a reply, or 0 if it goes in one. */
static GTimeSpan
get_pause(const MlnSimAnswer *answer)
{
    return answer->fault.kind == MLN_FAULT_SPLIT || answer->front > 0 ? answer->fault.span : 0;
}

static void
finish_reply(Reply *reply)
{
    MlnFaultKind kind = reply->answer.fault.kind;

    if (kind == MLN_FAULT_HANG_UP || kind == MLN_FAULT_DROP || kind == MLN_FAULT_SERVER_TEXT)
        mln_sim_client_hang_up(reply->client);
    mln_sim_chain_update_port(reply->unit->chain, NULL);
}

/* Runs when the last byte of a piece has crossed the wire. */
static void
deliver(gpointer data, gint64 when)
{
    Reply *reply = data;
    const MlnSimAnswer *answer = &reply->answer;

    write_bytes(reply, answer->wire->data + reply->sent, reply->piece);
    reply->sent += reply->piece;
    if (reply->sent == answer->wire->len) {
        finish_reply(reply);
        return;
    }
    reply->piece = answer->fault.kind == MLN_FAULT_SPLIT ? 1 : answer->wire->len - reply->sent;
    schedule_reply(reply, when + get_pause(answer) + time_bytes(reply->unit->chain, reply->piece),
                   deliver);
}

/* Runs when the display is ready to speak. It takes the wire once that is free. */
static void
speak(gpointer data, gint64 when)
{
    Reply *reply = data;
    const MlnSimAnswer *answer = &reply->answer;
    MlnSimChain *chain = reply->unit->chain;
    gint64 start = MAX(when, chain->sending_until);
    gsize n_pauses = 0;

    if (answer->fault.kind == MLN_FAULT_SILENT_SOCKET)
        reply->client->silent = chain->port.host != NULL;
    if (answer->fault.kind == MLN_FAULT_LEFTOVER && answer->wire)
        mln_sim_port_leave_behind(&chain->port, answer->wire);
    if (!answer->wire) {
        finish_reply(reply);
        return;
    }
    if (answer->fault.kind == MLN_FAULT_FLOOD || answer->fault.kind == MLN_FAULT_DRIBBLE) {
        stream(reply, when);
        return;
    }
    reply->piece = answer->wire->len;
    if (get_pause(answer) > 0) {
        gboolean split = answer->fault.kind == MLN_FAULT_SPLIT;

        reply->piece = split ? 1 : answer->front;
        n_pauses = split ? answer->wire->len - 1 : 1;
    }
    /* Each piece's time is rounded up by itself, hence the microsecond a pause. */
    chain->sending_until = start + time_bytes(chain, answer->wire->len) +
                           (GTimeSpan)n_pauses * (get_pause(answer) + 1);
    schedule_reply(reply, start + time_bytes(chain, reply->piece), deliver);
}

static void
queue_reply(MlnSimDisplay *unit, MlnSimClient *client, const MlnSimAnswer *answer, gint64 now)
{
    Reply *reply = g_rc_box_new0(Reply);
    GTimeSpan lateness = answer->fault.kind == MLN_FAULT_LATE ? answer->fault.span : 0;

    *reply = (Reply){.unit = unit, .client = mln_sim_client_ref(client), .answer = *answer};
    /* A display answers in order, so a late reply holds up those behind it. */
    unit->busy_until = MAX(unit->busy_until, now + unit->delay + lateness);
    schedule_reply(reply, unit->busy_until, speak);
    release_reply(reply);
}

static void
arrive(gpointer data, gint64 when)
{
    Arrival *arrival = data;
    GPtrArray *units = arrival->chain->units;
    GByteArray *spoken = NULL;

    for (guint i = 0; i < units->len; i++) {
        MlnSimDisplay *unit = units->pdata[i];
        MlnFraming framing = unit->panel.profile->framing;
        const MlnFrame *frame = &arrival->frames[framing];
        MlnSimAnswer answer;

        if (!(arrival->framings & 1U << framing) ||
            !mln_sim_state_is_addressed(&unit->panel, frame))
            continue;
        answer = mln_sim_display_answer(unit, frame, arrival->sound, when);
        if (spoken && answer.wire) {
            mln_fault_collide(spoken, answer.wire);
            g_clear_pointer(&answer.wire, g_byte_array_unref);
        }
        if (answer.wire)
            spoken = answer.wire;
        queue_reply(unit, arrival->client, &answer, when);
    }
}

static void
free_arrival(gpointer data)
{
    Arrival *arrival = data;

    mln_sim_client_unref(arrival->client);
    g_free(arrival);
}

/* Returns the size of the request at the start of the bytes, 0 if more must come first, or 1 with
 * no framing in `arrival` for a byte that starts none. */
static gsize
parse_request(const guint8 *bytes, gsize size, Arrival *arrival)
{
    gboolean partial = FALSE;
    gsize taken = 1;

    for (guint framing = 0; framing < MLN_N_FRAMINGS; framing++) {
        gsize frame_size = 0;
        MlnParse parse = mln_frame_parse(framing, MLN_DIRECTION_REQUEST, bytes, size,
                                         &arrival->frames[framing], &frame_size);

        if (parse == MLN_PARSE_OK || parse == MLN_PARSE_BAD_CHECKSUM) {
            arrival->framings |= 1U << framing;
            arrival->sound = parse == MLN_PARSE_OK;
            taken = frame_size;
        }
        partial |= parse == MLN_PARSE_PARTIAL || parse == MLN_PARSE_HEADER;
    }
    return partial && !arrival->framings ? 0 : taken;
}

static void
receive(MlnSimClient *client, gsize size, gint64 now, gpointer data)
{
    MlnSimChain *self = data;
    GByteArray *input = client->input;
    gint64 start = MAX(now, self->receiving_until);
    gsize at = 0;
    gsize n_old;

    self->n_bytes_in += size;
    if ((self->strict_baud && mln_sim_port_get_baud(&self->port) != self->baud) ||
        start - now > LEAD_MAX) {
        g_byte_array_set_size(input, 0);
        return;
    }
    if (start - client->heard_at > PARTIAL_PATIENCE)
        g_byte_array_remove_range(input, 0, input->len - size);
    n_old = input->len - size;
    self->receiving_until = client->heard_at = start + time_bytes(self, size);

    while (at < input->len) {
        Arrival arrival = {.chain = self};
        gsize taken = parse_request(input->data + at, input->len - at, &arrival);

        if (taken == 0)
            break;
        at += taken;
        if (arrival.framings) {
            arrival.client = mln_sim_client_ref(client);
            mln_sim_timeline_schedule(self->port.timeline,
                                      start + time_bytes(self, at - MIN(at, n_old)), arrive,
                                      g_memdup2(&arrival, sizeof arrival), free_arrival);
        }
    }
    g_byte_array_remove_range(input, 0, at);
}

MlnSimChain *
mln_sim_chain_new(MlnSimTimeline *timeline)
{
    MlnSimChain *self = g_new0(MlnSimChain, 1);

    mln_sim_port_init(&self->port, timeline, receive, self);
    self->units = g_ptr_array_new_with_free_func((GDestroyNotify)mln_sim_display_free);
    return self;
}

void
mln_sim_chain_free(MlnSimChain *self)
{
    mln_sim_port_clear(&self->port);
    g_ptr_array_unref(self->units);
    g_free(self);
}

void
mln_sim_chain_add(MlnSimChain *self, MlnSimDisplay *unit)
{
    unit->chain = self;
    g_ptr_array_add(self->units, unit);
}

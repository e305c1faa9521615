#include "link/engine/engine.h"

#include "link/engine/error-messages.h"
#include "link/engine/port-share.h"
#include "link/engine/request-queue.h"
#include "link/traffic-log.h"
#include "protocol/reassembler.h"

/* Bytes that answer nothing, from one send to the next. Past this the link is closed. */
#define JUNK_MAX 4096
/* Nothing says when the displays have dealt with a broadcast; they get this part of the timeout. */
#define BROADCAST_REST_PART 5
/* A display may take bytes of another framing for the start of a frame, and needs a pause to drop
 * them: this part of the timeout, up to a limit. */
#define FRAMING_PAUSE_PART 10
#define FRAMING_PAUSE_MAX (50 * G_TIME_SPAN_MILLISECOND)
/* A probe has no profile to bring a new socket in step with. If its reply comes sooner than a
 * serial line could bring it, it may be an old one, which a device server held until it was spoken
 * to. The true one is awaited for this part of the timeout, up to a limit. */
#define TOO_SOON (10 * G_TIME_SPAN_MILLISECOND)
#define DOUBT_PART 5
#define DOUBT_MAX (100 * G_TIME_SPAN_MILLISECOND)
#define ALL_FRAMINGS ((1U << MLN_N_FRAMINGS) - 1)

struct MlnEngine {
    MlnChannel channel;
    MlnLinkOptions options; /* as last asked for; the channel takes them between exchanges */
    MlnRequestQueue queue;
    MlnPortShare share;
    MlnDeadline timer;
    gint64 quiet_since;
    gint64 answered_at; /* by any monitor ID */

    MlnTurn turn;        /* in flight, unless its request is NULL */
    gboolean prolonged;  /* its reply had begun when the time ran out */
    gint64 doubt_before; /* a reply before then is doubted */
    gboolean doubting;
    MlnReply doubted;   /* the latest, while doubting */
    gboolean listening; /* the last exchange was a raw one, so bytes are kept as they come */
    guint framings;     /* those that have been sent */
    guint last_framing; /* one of those bits, or all of them after raw bytes; 0 at first */
    MlnReassembler input;
    GByteArray *junk;
};

static void pump(MlnEngine *self);

/* The exchange that a frame with this header may answer: the one in flight, an overdue one, or
 * one whose report is provisional. */
static const MlnExchange *
find_question(const MlnEngine *self, const MlnFrame *header)
{
    if (self->turn.request != NULL && mln_exchange_matches(&self->turn.exchange, header))
        return &self->turn.exchange;

    const MlnPeer *peer = mln_request_queue_find_peer(&self->queue, header->framing, header->id);
    const MlnExchange *owed = peer != NULL ? mln_peer_get_owed(peer) : NULL;

    if (owed != NULL && mln_exchange_matches(owed, header))
        return owed;

    const MlnRequest *deferred = peer != NULL ? mln_request_queue_find_deferred(peer) : NULL;

    return deferred != NULL && header->opcode == deferred->exchange.frame.opcode
               ? &deferred->exchange
               : NULL;
}

static gboolean
is_wanted(const MlnFrame *header, gpointer data)
{
    return find_question(data, header) != NULL;
}

/* A display that ignores one command is given another chance with the power state. One that does
 * not tell even that is dead, and its other reads need not each wait to find out. */
static void
judge_peer(MlnEngine *self, const MlnTurn *turn, MlnPriority priority, const MlnReply *reply)
{
    MlnPeer *peer = turn->peer;
    const MlnProfile *profile = turn->exchange.profile;

    if (profile == NULL)
        return;
    if (peer->has_answered && turn->exchange.command != profile->power) {
        peer->needs_liveness_check = TRUE;
        return;
    }

    g_autoptr(GError) error = mln_link_error_new_silence(&self->channel, profile, peer->id, reply);

    peer->has_answered = peer->needs_liveness_check = FALSE;
    peer->dead = TRUE;
    mln_request_queue_fail_reads(peer, priority, error);
}

/* A code that may also mean "not now" gets one more try, unless the display is refusing everything
 * or that could do harm: a second power-off has been seen to wake one. */
static gboolean
should_resend(const MlnTurn *turn, const MlnReply *reply)
{
    const MlnExchange *exchange = &turn->exchange;
    const MlnRequest *request = turn->request;

    if (reply->kind != MLN_REPLY_REFUSAL || (exchange->expect == MLN_EXPECT_STATUS &&
                                             (exchange->command->flags & MLN_COMMAND_ONCE) != 0))
        return FALSE;

    const MlnDamage damage = mln_exchange_judge_refusal(exchange, &reply->frame);

    if (damage == MLN_DAMAGE_YES)
        return request->resends + 1 < MLN_TRIES;
    if (exchange->not_repeatable &&
        reply->frame.payload.data[0] == exchange->profile->status_codes[MLN_STATUS_NOT_NOW])
        return FALSE;
    return damage == MLN_DAMAGE_MAYBE && request->resends == 0 && !turn->peer->refusing &&
           !turn->fence && request->priority != MLN_PRIORITY_POLL;
}

/* Whether the request is none the wiser, and says the same again. */
static gboolean
judge_reply(const MlnTurn *turn, const MlnReply *reply)
{
    MlnPeer *peer = turn->peer;
    const gboolean resend = should_resend(turn, reply);
    const gboolean in_step =
        turn->fence && (reply->kind == MLN_REPLY_REPORT ||
                        (reply->kind == MLN_REPLY_REFUSAL && peer->out_of_step));

    if (!mln_reply_is_frame(reply))
        return FALSE;
    if (in_step)
        return TRUE;
    peer->refusing = reply->kind == MLN_REPLY_REFUSAL && !resend &&
                     (peer->refusing || turn->request->resends > 0);
    turn->request->resends = resend ? turn->request->resends + 1 : 0;
    return resend;
}

/* Adds the reply to the evidence, and the evidence to the reply. */
static MlnReply
weigh(MlnEngine *self, const MlnReply *heard)
{
    MlnEvidence *evidence = &self->turn.peer->evidence;
    MlnReply reply = *heard;

    mln_evidence_note(evidence, &self->turn.exchange, heard);
    self->answered_at = MAX(self->answered_at, evidence->answered_at);
    evidence->line_answered_at = self->answered_at;
    reply.evidence = evidence;
    return reply;
}

/* A display answers in order, so no other report is on its way now. */
static void
settle_deferred(MlnEngine *self, const MlnTurn *turn)
{
    MlnRequest *deferred = mln_request_queue_find_deferred(turn->peer);
    g_autofree MlnReply *report = deferred != NULL ? g_steal_pointer(&deferred->provisional) : NULL;

    if (report == NULL || deferred == turn->request)
        return;
    mln_request_hear(deferred, report, &self->channel);
    mln_request_queue_retire(turn->peer, deferred);
}

static void
end_exchange(MlnEngine *self, const MlnReply *heard)
{
    const MlnTurn turn = self->turn;
    const MlnReply weighed = weigh(self, heard);
    const MlnReply *reply = &weighed;
    MlnRequest *request = turn.request;
    const gboolean expected = turn.peer->has_answered;

    self->turn.request = NULL;
    self->doubting = FALSE;
    self->quiet_since = g_get_monotonic_time();
    mln_peer_note_reply(turn.peer, &turn.exchange, reply, mln_channel_get_timeout(&self->channel));
    mln_port_share_note_reply(&self->share, &turn, reply);
    if (mln_reply_is_frame(reply))
        mln_channel_note_reply(&self->channel);

    settle_deferred(self, &turn);
    if (judge_reply(&turn, reply)) {
        mln_request_note_unsent(request);
        if (turn.fence && turn.peer->out_of_step)
            mln_request_queue_defer(turn.peer, request, reply);
    } else {
        mln_request_hear(request, reply, &self->channel);
    }

    const gboolean unanswered = request->done && request->unanswered;
    const MlnPriority priority = request->priority;

    mln_request_queue_retire(turn.peer, request);
    if (unanswered)
        judge_peer(self, &turn, priority, reply);
    if (reply->kind == MLN_REPLY_SILENCE && turn.exchange.profile != NULL)
        mln_channel_note_silence(&self->channel, expected);
}

static void
take_reply(MlnEngine *self, const MlnReply *reply)
{
    const gint64 now = g_get_monotonic_time();

    if (!self->doubting && now >= self->doubt_before) {
        end_exchange(self, reply);
        return;
    }
    if (!self->doubting)
        mln_deadline_set(&self->timer,
                         now +
                             MIN(mln_channel_get_timeout(&self->channel) / DOUBT_PART, DOUBT_MAX));
    self->doubting = TRUE;
    self->doubted = *reply;
}

static void
take_frame(MlnEngine *self, const MlnFrame *frame)
{
    const MlnExchange *question = find_question(self, frame);
    guint8 bytes[MLN_FRAME_MAX];
    const gsize size = mln_frame_encode(frame, bytes);
    MlnReply reply;

    if (!mln_exchange_judge(question, frame, &reply)) {
        mln_traffic_record(MLN_TRAFFIC_IGNORED, self->channel.name, bytes, size, NULL, NULL);
        g_byte_array_append(self->junk, bytes, size);
        return;
    }
    mln_traffic_record(MLN_TRAFFIC_RECEIVED, self->channel.name, bytes, size, question->profile,
                       question->command);

    MlnPeer *peer = mln_request_queue_find_peer(&self->queue, frame->framing, frame->id);
    MlnRequest *deferred = peer != NULL ? mln_request_queue_find_deferred(peer) : NULL;

    if (deferred != NULL && frame->opcode == deferred->exchange.frame.opcode) {
        deferred->provisional->frame = *frame;
        mln_evidence_note(&peer->evidence, &deferred->exchange, &reply);
    }
    if (question == &self->turn.exchange)
        take_reply(self, &reply);
    else if (deferred == NULL || question != &deferred->exchange)
        mln_peer_note_late_reply(peer, &reply, mln_channel_get_timeout(&self->channel));
}

static gboolean
is_crowded(const MlnEngine *self)
{
    for (guint i = 0; i < self->queue.peers->len; i++) {
        if (mln_peer_is_behind(g_ptr_array_index(self->queue.peers, i)))
            return TRUE;
    }
    return FALSE;
}

static void
parse_input(MlnEngine *self, gboolean final)
{
    const MlnFrameSearch search = {self->framings, MLN_DIRECTION_REPLY, is_wanted, self, final};
    gboolean found = TRUE;

    self->input.may_overlap = is_crowded(self);
    while (found) {
        const guint known = self->junk->len;
        MlnFrame frame;

        found = mln_reassembler_pop(&self->input, &search, &frame, self->junk);
        if (self->junk->len > known)
            mln_traffic_record(MLN_TRAFFIC_IGNORED, self->channel.name, self->junk->data + known,
                               self->junk->len - known, NULL, NULL);
        if (found)
            take_frame(self, &frame);
    }
}

/* Whether the junk is more than echoes, other displays' frames, text and filler. */
static gboolean
judge_junk(MlnEngine *self)
{
    const GByteArray *junk = self->junk;
    g_autoptr(GByteArray) rest = g_byte_array_new();

    if (mln_channel_note_noise(&self->channel, junk))
        return FALSE;
    g_byte_array_append(rest, junk->data, junk->len);
    for (MlnDirection direction = 0; direction <= MLN_DIRECTION_REPLY; direction++) {
        const MlnFrameSearch search = {ALL_FRAMINGS, direction, NULL, NULL, TRUE};
        MlnReassembler reassembler = {0};
        MlnFrame frame;

        mln_reassembler_push(&reassembler, rest->data, rest->len);
        g_byte_array_set_size(rest, 0);
        while (mln_reassembler_pop(&reassembler, &search, &frame, rest))
            continue;
        mln_reassembler_clear(&reassembler);
    }
    return rest->len > 0 && !mln_channel_note_noise(&self->channel, rest);
}

static void
end_listening(MlnEngine *self)
{
    end_exchange(self, &(MlnReply){.kind = MLN_REPLY_END, .bytes = self->junk});
    g_byte_array_set_size(self->junk, 0);
}

/* When to give way to another program; MLN_NEVER while none waits. */
static gint64
get_end_of_share(const MlnEngine *self)
{
    return mln_channel_is_wanted(&self->channel)
               ? mln_port_share_get_end(&self->share, &self->queue, self->quiet_since)
               : MLN_NEVER;
}

static void
time_out(MlnEngine *self)
{
    const MlnExpect expect = self->turn.exchange.expect;
    const gint64 now = g_get_monotonic_time();
    const gint64 raw_owed_until = mln_port_share_get_raw_owed_time(&self->share);

    /* A sweep's probes do not wait for their replies, so the last of a turn listens for all. */
    if (expect == MLN_EXPECT_BYTES && now >= get_end_of_share(self) && now < raw_owed_until) {
        mln_deadline_set(&self->timer, raw_owed_until);
        return;
    }
    if (expect == MLN_EXPECT_NOTHING || expect == MLN_EXPECT_BYTES) {
        end_listening(self);
        return;
    }
    /* At 1200 baud a long reply takes most of the timeout. */
    if (mln_reassembler_get_size(&self->input) > 0 && !self->prolonged && !self->doubting) {
        self->prolonged = TRUE;
        mln_deadline_set(&self->timer, now + mln_channel_get_timeout(&self->channel));
        return;
    }
    /* Junk that looked like the start of a long frame may hide the reply. */
    parse_input(self, TRUE);
    if (self->doubting)
        end_exchange(self, &self->doubted);
    else if (self->turn.request != NULL)
        end_exchange(self,
                     &(MlnReply){.kind = judge_junk(self) ? MLN_REPLY_GARBLE : MLN_REPLY_SILENCE});
}

static void
on_timer(gpointer data)
{
    MlnEngine *self = data;

    if (self->turn.request != NULL)
        time_out(self);
    pump(self);
}

static void
on_ready(gpointer data)
{
    pump(data);
}

/* Nothing tells what the other program sent last, or what it changed. */
static void
on_turn_began(gpointer data, gboolean waited)
{
    MlnEngine *self = data;

    mln_port_share_begin(&self->share, waited);
    if (!waited)
        return;
    mln_request_queue_forget_blocks(&self->queue);
    self->last_framing = ALL_FRAMINGS;
    self->quiet_since = g_get_monotonic_time();
}

static void
on_failed(gpointer data, const GError *error)
{
    MlnEngine *self = data;

    self->turn.request = NULL;
    self->doubting = FALSE;
    mln_request_queue_fail_all(&self->queue, error);
    pump(self);
}

static void
on_received(gpointer data, const guint8 *bytes, gsize size)
{
    MlnEngine *self = data;

    if (self->listening) {
        mln_traffic_record(MLN_TRAFFIC_RECEIVED, self->channel.name, bytes, size,
                           self->turn.exchange.profile, NULL);
        g_byte_array_append(self->junk, bytes, size);
    } else {
        mln_reassembler_push(&self->input, bytes, size);
        parse_input(self, FALSE);
    }
    if (self->junk->len <= JUNK_MAX) {
        pump(self);
        return;
    }

    g_autoptr(GError) error = mln_link_error_new_flood(&self->channel);

    /* An emptied array would keep the room that the flood took. */
    g_byte_array_unref(self->junk);
    self->junk = g_byte_array_new();
    mln_reassembler_clear(&self->input);
    mln_channel_give_up(&self->channel, error);
    on_failed(self, error);
}

/* A socket that had served before may have been closing already when the frame went into it. */
static void
hang_up(MlnEngine *self, gboolean used)
{
    const MlnExchange *exchange = &self->turn.exchange;

    parse_input(self, TRUE);
    if (self->turn.request == NULL)
        return;
    judge_junk(self);
    if (self->doubting)
        end_exchange(self, &self->doubted);
    else if (exchange->expect == MLN_EXPECT_BYTES)
        end_listening(self);
    else if (used && !exchange->not_repeatable)
        mln_request_note_unsent(g_steal_pointer(&self->turn.request));
    else
        end_exchange(self, &(MlnReply){.kind = MLN_REPLY_HANG_UP});
}

static void
on_lost(gpointer data, gboolean used)
{
    hang_up(data, used);
    pump(data);
}

static void
send_turn(MlnEngine *self, const MlnTurn *turn)
{
    const MlnExchange *exchange = &turn->exchange;
    const gboolean raw = exchange->expect == MLN_EXPECT_BYTES;
    const gboolean used = self->channel.replies > 0;
    const gint64 timeout = mln_channel_get_timeout(&self->channel);
    guint8 buffer[MLN_FRAME_MAX];
    const guint8 *bytes = buffer;
    gsize size = 0;

    if (!raw)
        size = mln_frame_encode(&exchange->frame, buffer);
    else if (exchange->raw != NULL)
        bytes = g_bytes_get_data(exchange->raw, &size);

    /* What began to arrive before a question is not its answer. */
    parse_input(self, TRUE);
    if (!raw || !self->listening)
        g_byte_array_set_size(self->junk, 0);
    if (raw && (size > 0 || exchange->listen_ms > 0))
        mln_channel_take_greeting(&self->channel, self->junk);
    self->listening = raw;
    self->prolonged = FALSE;
    self->doubt_before = turn->peer->out_of_step && exchange->profile == NULL
                             ? g_get_monotonic_time() + TOO_SOON
                             : 0;
    self->framings |= raw ? 0 : 1U << exchange->frame.framing;
    if (size > 0)
        self->last_framing = raw ? ALL_FRAMINGS : 1U << exchange->frame.framing;
    self->turn = *turn;
    if (turn->request->write != NULL)
        turn->peer->active = turn->request;
    mln_peer_note_sent(turn->peer, exchange, timeout);
    mln_request_note_sent(turn->request, exchange);
    mln_traffic_record(MLN_TRAFFIC_SENT, self->channel.name, bytes, size, exchange->profile, NULL);

    const gint64 sent_at = mln_channel_send(&self->channel, bytes, size);

    if (raw && size > 0)
        mln_port_share_note_raw(&self->share, sent_at + timeout);
    if (sent_at == 0)
        hang_up(self, used);
    else if (raw)
        mln_deadline_set(&self->timer, sent_at + exchange->listen_ms * G_TIME_SPAN_MILLISECOND);
    else if (exchange->expect == MLN_EXPECT_NOTHING)
        mln_deadline_set(&self->timer, sent_at + timeout / BROADCAST_REST_PART);
    else
        mln_deadline_set(&self->timer, sent_at + timeout);
}

static gint64
get_pause(const MlnEngine *self, const MlnExchange *exchange)
{
    const gint64 gap = self->channel.options.gap_ms * G_TIME_SPAN_MILLISECOND;
    const gint64 part = mln_channel_get_timeout(&self->channel) / FRAMING_PAUSE_PART;

    if (exchange->expect == MLN_EXPECT_BYTES ||
        (self->last_framing & ~(1U << exchange->frame.framing)) == 0)
        return gap;
    return MAX(gap, MIN(part, FRAMING_PAUSE_MAX));
}

/* Closes the port for the program that waits, once no reply is owed. */
static gint64
give_way(MlnEngine *self)
{
    const gint64 clear_at = mln_port_share_get_clear_time(&self->share, &self->queue);

    if (clear_at > g_get_monotonic_time())
        return clear_at;
    parse_input(self, TRUE);
    mln_request_queue_forget_blocks(&self->queue);
    mln_channel_close(&self->channel);
    return 0;
}

/* Gives the time to look again, which is 0 for at once. */
static gint64
take_turn(MlnEngine *self)
{
    const gint64 now = g_get_monotonic_time();
    /* While a sweep is owed replies, its next send must be there to hear them. */
    const gboolean sweeping =
        self->listening && now < mln_port_share_get_raw_owed_time(&self->share);
    const gboolean leaving = !sweeping && now >= get_end_of_share(self);
    gint64 wake_at = MLN_NEVER;
    MlnTurn turn;

    for (guint i = 0; i < self->queue.peers->len; i++) {
        MlnPeer *peer = g_ptr_array_index(self->queue.peers, i);

        peer->out_of_step = mln_channel_is_new(&self->channel) ||
                            mln_port_share_is_out_of_step(&self->share, peer->id);
    }
    if (!mln_channel_is_wanted(&self->channel))
        mln_port_share_stay(&self->share);
    if (leaving && !mln_port_share_pick_last(&self->share, &self->queue, &turn, &wake_at))
        return wake_at != MLN_NEVER ? wake_at : give_way(self);
    if (!leaving && !mln_request_queue_pick(&self->queue, &turn, &wake_at)) {
        self->listening = FALSE;
        if (wake_at == MLN_NEVER)
            wake_at = mln_channel_close_if_idle(&self->channel, self->quiet_since);
        return MIN(wake_at, get_end_of_share(self));
    }
    if (!leaving && !sweeping && mln_channel_is_wanted(&self->channel) &&
        mln_port_share_end_before(&self->share, &turn))
        return 0;

    mln_channel_set_options(&self->channel,
                            turn.request->has_options ? &turn.request->options : &self->options);

    const GError *back_off = mln_channel_get_back_off(&self->channel);

    if (back_off != NULL && turn.request->priority == MLN_PRIORITY_POLL) {
        mln_request_fail(turn.request, back_off);
        mln_request_queue_retire(turn.peer, turn.request);
        return 0;
    }

    const gint64 open_at = mln_channel_prepare(&self->channel, turn.exchange.not_repeatable);

    wake_at = MAX(open_at, self->quiet_since + get_pause(self, &turn.exchange));
    if (wake_at > g_get_monotonic_time() || !self->channel.open)
        return wake_at;
    send_turn(self, &turn);
    return 0;
}

static void
pump(MlnEngine *self)
{
    while (self->turn.request == NULL) {
        const gint64 wake_at = take_turn(self);

        if (wake_at > 0) {
            mln_deadline_set(&self->timer, wake_at);
            return;
        }
    }
}

MlnEngine *
mln_engine_new(const MlnAddress *address, const MlnLinkOptions *options)
{
    static const MlnChannelEvents events = {on_ready, on_turn_began, on_failed, on_received,
                                            on_lost};
    MlnEngine *self = g_new0(MlnEngine, 1);

    mln_channel_init(&self->channel, address, &events, self);
    mln_request_queue_init(&self->queue);
    self->options = *options;
    self->timer = (MlnDeadline){on_timer, self, NULL};
    self->junk = g_byte_array_new();
    return self;
}

void
mln_engine_free(MlnEngine *self)
{
    mln_deadline_set(&self->timer, MLN_NEVER);
    mln_channel_clear(&self->channel);
    mln_request_queue_clear(&self->queue);
    mln_reassembler_clear(&self->input);
    g_byte_array_unref(self->junk);
    g_free(self);
}

void
mln_engine_set_options(MlnEngine *self, const MlnLinkOptions *options)
{
    self->options = *options;
    pump(self);
}

void
mln_engine_keep_port(MlnEngine *self)
{
    mln_port_share_keep(&self->share, self->channel.open);
}

void
mln_engine_submit(MlnEngine *self, MlnRequest *request)
{
    request->on_network = self->channel.address->path == NULL;
    mln_request_queue_add(&self->queue, request);
    pump(self);
}

#include "link/engine/peer.h"

/* How many timeouts to go on waiting for a reply that has not come at all. */
#define OWED_TIMEOUTS 2
/* The gap starts at this part of the timeout, and doubles up to the whole of it. */
#define GAP_FIRST_PART 10
/* After so many exchanges without a loss, the gap is halved again. */
#define CLEAN_RUN 32

MlnPeer *
mln_peer_new(MlnFraming framing, guint8 id)
{
    MlnPeer *self = g_new0(MlnPeer, 1);

    self->framing = framing;
    self->id = id;
    return self;
}

/* A status names nothing at all, so one key's would pass for the next one's. On a new socket, any
 * reply may be one that another program left behind, so the first only clears the way. A set that
 * is read back does that by itself. */
gboolean
mln_peer_needs_fence(const MlnPeer *self, const MlnExchange *exchange)
{
    const MlnCommand *command = exchange->command;

    if (exchange->expect == MLN_EXPECT_STATUS && exchange->unverifiable)
        return self->out_of_step || self->overdue || g_get_monotonic_time() < self->doubles_until;
    if (exchange->expect != MLN_EXPECT_REPORT || command == NULL)
        return FALSE;
    return self->out_of_step || mln_late_replies_is_ambiguous(&self->late_replies, command) ||
           (self->needs_liveness_check && command != exchange->profile->power);
}

gint64
mln_peer_get_ready_time(const MlnPeer *self, const MlnExchange *exchange)
{
    const gint64 after_gap = self->extra_gap > 0 ? self->replied_at + self->extra_gap : 0;

    /* A late reply to the very same question is as good as a new one. */
    if (self->owed == 0 ||
        (!exchange->not_repeatable && mln_frame_equal(&exchange->frame, &self->owed_for.frame)))
        return after_gap;
    return MAX(after_gap, self->owed_until);
}

void
mln_peer_note_sent(MlnPeer *self, const MlnExchange *exchange, gint64 timeout)
{
    const gint64 now = g_get_monotonic_time();

    self->last_report.command = NULL;
    if (now >= self->owed_until)
        self->owed = 0;
    if (self->owed == 0) {
        self->first_sent_at = now;
        self->lateness = 0;
        self->sent_soon_after_reply = self->has_answered && now < self->replied_at + timeout;
    }
    mln_late_replies_add(&self->late_replies, exchange);
}

void
mln_peer_note_broadcast(MlnPeer *self)
{
    mln_late_replies_outdate(&self->late_replies);
}

/* If this reply was a late one, those still owed may each take as long again. */
static void
expect_the_rest(MlnPeer *self, gint64 timeout)
{
    const gint64 now = g_get_monotonic_time();

    if (self->lateness == 0)
        self->lateness = MIN(now - self->first_sent_at, (OWED_TIMEOUTS + 1) * timeout);
    self->owed_until = now + self->lateness + timeout / 2;
}

static void
adjust_gap(MlnPeer *self, gint64 timeout)
{
    if (self->timed_out && self->sent_soon_after_reply) {
        self->extra_gap = CLAMP(self->extra_gap * 2, timeout / GAP_FIRST_PART, timeout);
        self->clean_run = 0;
    } else if (++self->clean_run == CLEAN_RUN) {
        self->extra_gap = self->extra_gap > timeout / GAP_FIRST_PART ? self->extra_gap / 2 : 0;
        self->clean_run = 0;
    }
}

static gboolean
is_power_read(const MlnExchange *exchange)
{
    return exchange->expect == MLN_EXPECT_REPORT && exchange->profile != NULL &&
           exchange->command == exchange->profile->power;
}

void
mln_peer_note_reply(MlnPeer *self, const MlnExchange *exchange, const MlnReply *reply,
                    gint64 timeout)
{
    if (reply->kind == MLN_REPLY_SILENCE || reply->kind == MLN_REPLY_GARBLE) {
        self->timed_out = self->overdue = TRUE;
        self->owed++;
        self->owed_for = *exchange;
        self->owed_until = g_get_monotonic_time() + OWED_TIMEOUTS * timeout;
    }
    if (!mln_reply_is_frame(reply))
        return;

    if (reply->kind == MLN_REPLY_REPORT && exchange->command != NULL && !self->out_of_step &&
        !mln_peer_is_behind(self) && !is_power_read(exchange) &&
        !mln_codec_is_ambiguous(exchange->command, &reply->frame.payload) &&
        !mln_exchange_is_misfit(exchange->command, reply))
        self->last_report =
            (MlnLastReport){exchange->command, reply->frame.payload, g_get_monotonic_time()};
    if (self->owed > 0)
        expect_the_rest(self, timeout);
    if (reply->kind == MLN_REPLY_REPORT)
        mln_late_replies_note_report(&self->late_replies, reply->frame.opcode);
    else if (!self->overdue)
        mln_late_replies_note_status(&self->late_replies);
    adjust_gap(self, timeout);
    self->replied_at = g_get_monotonic_time();
    if (reply->kind == MLN_REPLY_REPORT || is_power_read(exchange)) {
        self->overdue =
            reply->kind == MLN_REPLY_REPORT && mln_late_replies_owes_status(&self->late_replies);
        self->doubles_until = 0;
    } else {
        self->doubles_until = self->replied_at + timeout;
    }
    self->has_answered = TRUE;
    self->timed_out = self->needs_liveness_check = self->dead = FALSE;
}

gboolean
mln_peer_is_behind(const MlnPeer *self)
{
    return self->owed > 0 || self->overdue;
}

const MlnExchange *
mln_peer_get_owed(const MlnPeer *self)
{
    return self->owed > 0 ? &self->owed_for : NULL;
}

void
mln_peer_note_late_reply(MlnPeer *self, const MlnReply *reply, gint64 timeout)
{
    if (reply->kind == MLN_REPLY_REPORT)
        mln_late_replies_note_report(&self->late_replies, reply->frame.opcode);
    self->owed--;
    self->sent_soon_after_reply = FALSE;
    expect_the_rest(self, timeout);
}

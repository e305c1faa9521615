#include "link/peer.h"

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

void
mln_peer_free(MlnPeer *self)
{
    g_slist_free(self->unfenced);
    g_free(self);
}

/* A report does not repeat its selector, so a late or doubled "model" would pass for "firmware".
 * A status names nothing at all, so one key's would pass for the next one's. A display answers in
 * order: once a report with another opcode has come, the old ones are gone. */
gboolean
mln_peer_needs_fence(const MlnPeer *self, const MlnExchange *exchange)
{
    const MlnCommand *command = exchange->command;

    if (exchange->expect == MLN_EXPECT_STATUS && exchange->unverifiable)
        return self->overdue || g_get_monotonic_time() < self->doubles_until;
    if (exchange->expect != MLN_EXPECT_REPORT || command == NULL ||
        command == exchange->profile->power)
        return FALSE;
    for (const GSList *item = self->unfenced; item != NULL; item = item->next) {
        const MlnCommand *earlier = item->data;

        if (earlier != command && earlier->get.opcode == command->get.opcode)
            return TRUE;
    }
    return self->doubted;
}

static void
lift_fences(MlnPeer *self, guint8 opcode)
{
    for (GSList *item = self->unfenced, *next = NULL; item != NULL; item = next) {
        next = item->next;
        if (((const MlnCommand *)item->data)->get.opcode != opcode)
            self->unfenced = g_slist_delete_link(self->unfenced, item);
    }
}

gint64
mln_peer_get_ready_time(const MlnPeer *self, const MlnExchange *exchange)
{
    const gint64 after_gap = self->extra_gap > 0 ? self->replied_at + self->extra_gap : 0;

    /* A late reply to the very same question is as good as a new one. */
    if (self->owed == 0 ||
        (!exchange->careful && mln_frame_equal(&exchange->frame, &self->owed_for.frame)))
        return after_gap;
    return MAX(after_gap, self->owed_until);
}

void
mln_peer_note_sent(MlnPeer *self, const MlnExchange *exchange, gint64 timeout)
{
    const gint64 now = g_get_monotonic_time();

    if (now >= self->owed_until)
        self->owed = 0;
    if (self->owed == 0) {
        self->first_sent_at = now;
        self->lateness = 0;
        self->hurried = self->heard && now < self->replied_at + timeout;
    }
    if (exchange->expect == MLN_EXPECT_REPORT && exchange->command != NULL &&
        exchange->command->shares_opcode && g_slist_find(self->unfenced, exchange->command) == NULL)
        self->unfenced = g_slist_prepend(self->unfenced, (gpointer)exchange->command);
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
    if (self->missing && self->hurried) {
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
mln_peer_note_heard(MlnPeer *self, const MlnExchange *exchange, const MlnHeard *heard,
                    gint64 timeout)
{
    if (heard->kind == MLN_HEARD_SILENCE || heard->kind == MLN_HEARD_GARBLE) {
        self->missing = self->overdue = TRUE;
        self->owed++;
        self->owed_for = *exchange;
        self->owed_until = g_get_monotonic_time() + OWED_TIMEOUTS * timeout;
    }
    if (!mln_heard_is_reply(heard))
        return;

    if (self->owed > 0)
        expect_the_rest(self, timeout);
    if (heard->kind == MLN_HEARD_REPORT)
        lift_fences(self, heard->frame.opcode);
    adjust_gap(self, timeout);
    self->replied_at = g_get_monotonic_time();
    if (heard->kind == MLN_HEARD_REPORT || is_power_read(exchange)) {
        self->overdue = FALSE;
        self->doubles_until = 0;
    } else {
        self->doubles_until = self->replied_at + timeout;
    }
    self->heard = TRUE;
    self->missing = self->doubted = self->dead = FALSE;
}

const MlnExchange *
mln_peer_get_owed(const MlnPeer *self)
{
    return self->owed > 0 ? &self->owed_for : NULL;
}

void
mln_peer_note_late_reply(MlnPeer *self, gint64 timeout)
{
    self->owed--;
    self->hurried = FALSE;
    expect_the_rest(self, timeout);
}

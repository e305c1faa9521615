#include "link/engine/port-share.h"

#include <string.h>

#include "link/engine/write-request.h"

#define TURN (400 * G_TIME_SPAN_MILLISECOND)
/* A program that has just come, and had to wait, is mostly done within this. */
#define FIRST_TURN G_TIME_SPAN_SECOND
/* One that found the port free, as between two polls, has lost no time to the others. */
#define FREE_TURN (100 * G_TIME_SPAN_MILLISECOND)
#define KEPT_TURN (5 * G_TIME_SPAN_SECOND)
/* A job needs a moment between a reply and its next request. */
#define IDLE (100 * G_TIME_SPAN_MILLISECOND)
#define KEPT_IDLE G_TIME_SPAN_SECOND
/* How long read-backs may prolong a turn. One that came after another program's set would fail. */
#define READ_BACK_TIME (500 * G_TIME_SPAN_MILLISECOND)

static gint64
get_turn_length(const MlnPortShare *self, gboolean waited)
{
    if (self->has_had_turn)
        return waited ? TURN : FREE_TURN;
    return waited ? FIRST_TURN : TURN;
}

void
mln_port_share_begin(MlnPortShare *self, gboolean waited)
{
    self->ends_at = g_get_monotonic_time() + get_turn_length(self, waited);
    self->has_had_turn = TRUE;
    self->progressed = self->keeping = FALSE;
    self->leaving_since = 0;
    if (self->keep_next)
        mln_port_share_keep(self, TRUE);
    if (waited)
        memset(self->out_of_step, G_MAXUINT8, sizeof self->out_of_step);
}

void
mln_port_share_keep(MlnPortShare *self, gboolean is_open)
{
    self->keep_next = !is_open;
    if (is_open && !self->keeping) {
        self->keeping = TRUE;
        self->ends_at = g_get_monotonic_time() + KEPT_TURN;
        self->leaving_since = 0;
    }
}

gboolean
mln_port_share_is_out_of_step(const MlnPortShare *self, guint8 id)
{
    return (self->out_of_step[id / 8] & (1U << (id % 8))) != 0;
}

/* Each turn may start with a fence. If that counted, a slow display would get nothing else. */
void
mln_port_share_note_reply(MlnPortShare *self, const MlnTurn *turn, const MlnReply *reply)
{
    if (mln_reply_is_frame(reply))
        self->out_of_step[turn->peer->id / 8] &= ~(1U << (turn->peer->id % 8));
    self->progressed |= !turn->fence || !mln_reply_is_frame(reply);
}

void
mln_port_share_note_raw(MlnPortShare *self, gint64 owed_until)
{
    self->raw_owed_until = owed_until;
}

gint64
mln_port_share_get_raw_owed_time(const MlnPortShare *self)
{
    return self->raw_owed_until;
}

void
mln_port_share_stay(MlnPortShare *self)
{
    self->leaving_since = 0;
    self->keeping = self->keeping && g_get_monotonic_time() < self->ends_at;
}

static gboolean
has_requests(const MlnRequestQueue *queue)
{
    for (guint i = 0; i < queue->peers->len; i++) {
        if (((const MlnPeer *)queue->peers->pdata[i])->requests.length > 0)
            return TRUE;
    }
    return FALSE;
}

gint64
mln_port_share_get_end(const MlnPortShare *self, const MlnRequestQueue *queue, gint64 quiet_since)
{
    if (self->leaving_since != 0)
        return self->leaving_since;
    if (!has_requests(queue))
        return MIN(self->ends_at, quiet_since + (self->keeping ? KEPT_IDLE : IDLE));
    return self->progressed ? self->ends_at : MLN_NEVER;
}

/* Its silence takes three timeouts, which would come on top of the turn so far. */
gboolean
mln_port_share_end_before(MlnPortShare *self, const MlnTurn *turn)
{
    if (!turn->peer->dead || !self->progressed || self->keeping)
        return FALSE;
    self->ends_at = g_get_monotonic_time();
    return TRUE;
}

/* A batch is left to the whole queue, which knows when its sets may go. */
static gboolean
is_before_set(const MlnRequest *request)
{
    const MlnWriteProgress progress = mln_write_request_get_progress(request);

    return progress == MLN_WRITE_MIDWAY ||
           (progress == MLN_WRITE_HAS_BLOCK && request->batch == NULL);
}

static gboolean
is_before_read_back(const MlnRequest *request)
{
    return mln_write_request_get_progress(request) == MLN_WRITE_JUST_SET;
}

/* Picks among the displays whose next request is a write of that kind. */
static gboolean
pick_among(const MlnRequestQueue *queue, gboolean (*is_wanted)(const MlnRequest *request),
           MlnTurn *turn, gint64 *wake_at)
{
    g_autoptr(GPtrArray) peers = g_ptr_array_new();
    MlnRequestQueue part = *queue;

    for (guint i = 0; i < queue->peers->len; i++) {
        const MlnRequest *request = mln_request_queue_get_front(queue->peers->pdata[i]);

        if (request != NULL && request->write != NULL && is_wanted(request))
            g_ptr_array_add(peers, queue->peers->pdata[i]);
    }
    part.peers = peers;
    return mln_request_queue_pick(&part, turn, wake_at);
}

gboolean
mln_port_share_pick_last(MlnPortShare *self, MlnRequestQueue *queue, MlnTurn *turn, gint64 *wake_at)
{
    const gint64 now = g_get_monotonic_time();

    if (self->leaving_since == 0)
        self->leaving_since = now;
    if (pick_among(queue, is_before_set, turn, wake_at))
        return TRUE;
    if (*wake_at != MLN_NEVER)
        return FALSE;
    if (mln_request_queue_is_mid_write(queue))
        return mln_request_queue_pick(queue, turn, wake_at);
    return now < self->leaving_since + READ_BACK_TIME &&
           pick_among(queue, is_before_read_back, turn, wake_at);
}

gint64
mln_port_share_get_clear_time(const MlnPortShare *self, const MlnRequestQueue *queue)
{
    gint64 clear_at = self->raw_owed_until;

    for (guint i = 0; i < queue->peers->len; i++) {
        const MlnPeer *peer = g_ptr_array_index(queue->peers, i);

        if (mln_peer_get_owed(peer) != NULL)
            clear_at = MAX(clear_at, peer->owed_until);
    }
    return clear_at;
}

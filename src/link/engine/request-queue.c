#include "link/engine/request-queue.h"

#include "link/engine/batch-gate.h"
#include "link/engine/broadcast.h"
#include "link/engine/write-request.h"

#define BATCH_KEEPS_WIRE (1500 * G_TIME_SPAN_MILLISECOND)

void
mln_request_queue_init(MlnRequestQueue *self)
{
    *self = (MlnRequestQueue){.peers = g_ptr_array_new_with_free_func(g_free)};
}

void
mln_request_queue_clear(MlnRequestQueue *self)
{
    g_ptr_array_unref(self->peers);
}

MlnPeer *
mln_request_queue_find_peer(const MlnRequestQueue *self, MlnFraming framing, guint8 id)
{
    for (guint i = 0; i < self->peers->len; i++) {
        MlnPeer *peer = g_ptr_array_index(self->peers, i);

        if (peer->id == id && peer->framing == framing)
            return peer;
    }
    return NULL;
}

static void
enqueue(MlnPeer *peer, MlnRequest *request)
{
    GList *before = peer->requests.tail;

    while (before != NULL && ((const MlnRequest *)before->data)->priority > request->priority)
        before = before->prev;
    g_queue_insert_after(&peer->requests, before, request);
}

/* Only the last write of a command may take in a newer one, or an older value would land last. */
static MlnRequest *
find_last_write(const MlnPeer *peer, const MlnCommand *command)
{
    MlnRequest *last = NULL;

    for (const GList *item = peer->requests.head; item != NULL; item = item->next) {
        MlnRequest *request = item->data;

        if (request->write != NULL && request->exchange.command == command &&
            (last == NULL || request->sequence > last->sequence))
            last = request;
    }
    return last;
}

/* A follower is not in the queue, where a newer value could replace it. So it goes early only while
 * its leader is the display's one write. */
static void
dismiss_followers(const MlnPeer *peer, MlnRequest *newer)
{
    for (const GList *item = peer->requests.head; item != NULL; item = item->next) {
        if (((const MlnRequest *)item->data)->write != NULL) {
            mln_request_dismiss_follower(item->data);
            mln_request_dismiss_follower(newer);
        }
    }
}

void
mln_request_queue_add(MlnRequestQueue *self, MlnRequest *request)
{
    const MlnFrame *frame = &request->exchange.frame;
    MlnPeer *peer = mln_request_queue_find_peer(self, frame->framing, frame->id);

    if (peer == NULL) {
        peer = mln_peer_new(frame->framing, frame->id);
        g_ptr_array_add(self->peers, peer);
    }
    request->sequence = self->sequence++;
    if (request->priority == MLN_PRIORITY_POLL && peer->dead)
        request->tries = 1;
    if (request->write != NULL)
        dismiss_followers(peer, request);
    if (request->write != NULL && g_queue_is_empty(&peer->requests))
        mln_write_request_take_report(request, &peer->last_report);

    MlnRequest *older =
        request->write != NULL ? find_last_write(peer, request->exchange.command) : NULL;

    if (older != NULL && mln_write_request_absorb(older, request)) {
        mln_request_free(request);
        g_queue_remove(&peer->requests, older);
        request = older;
    }
    enqueue(peer, request);
}

void
mln_request_queue_retire(MlnPeer *peer, MlnRequest *request)
{
    if (!request->done)
        return;
    if (peer->active == request)
        peer->active = NULL;
    if (peer->leader == request)
        peer->leader = NULL;
    if (peer->follower == request)
        peer->follower = NULL;
    g_queue_remove(&peer->requests, request);
    mln_request_free(request);
}

void
mln_request_queue_defer(MlnPeer *peer, MlnRequest *request, const MlnReply *reply)
{
    const MlnRequest *next = g_queue_peek_nth(&peer->requests, 1);

    if (request != g_queue_peek_head(&peer->requests) || request->kind != MLN_REQUEST_READ ||
        request->exchange.command != request->exchange.profile->power ||
        reply->kind != MLN_REPLY_REPORT || next == NULL || next->kind != MLN_REQUEST_READ ||
        next->priority != request->priority || next->exchange.frame.opcode == reply->frame.opcode)
        return;
    g_free(request->provisional);
    request->provisional = g_memdup2(reply, sizeof *reply);
    g_queue_push_nth(&peer->requests, g_queue_pop_head(&peer->requests), 1);
}

MlnRequest *
mln_request_queue_find_deferred(const MlnPeer *peer)
{
    for (const GList *item = peer->requests.head; item != NULL; item = item->next) {
        if (((const MlnRequest *)item->data)->provisional != NULL)
            return item->data;
    }
    return NULL;
}

/* A follower passes its leader for its set alone. */
MlnRequest *
mln_request_queue_get_front(const MlnPeer *peer)
{
    if (peer->follower != NULL &&
        (peer->leader == NULL ||
         (mln_write_request_get_progress(peer->leader) == MLN_WRITE_JUST_SET &&
          mln_write_request_get_progress(peer->follower) == MLN_WRITE_UNSENT)))
        return peer->follower;
    if (peer->leader != NULL)
        return peer->leader;
    if (peer->active != NULL)
        return peer->active;
    return peer->requests.head != NULL ? peer->requests.head->data : NULL;
}

/* A write that has begun borrows the urgency of whatever waits behind it. */
static MlnPriority
get_priority(const MlnPeer *peer)
{
    return ((const MlnRequest *)peer->requests.head->data)->priority;
}

/* Among equally urgent requests, those for a display that has just timed out go last, so that its
 * retries hold nobody up. */
static int
compare_peers(gconstpointer a, gconstpointer b)
{
    const MlnPeer *first = *(const MlnPeer *const *)a;
    const MlnPeer *second = *(const MlnPeer *const *)b;

    if (get_priority(first) != get_priority(second))
        return (int)get_priority(first) - (int)get_priority(second);
    if (first->timed_out != second->timed_out)
        return first->timed_out - second->timed_out;
    if (mln_batch_gate_get_rank(first) != mln_batch_gate_get_rank(second))
        return mln_batch_gate_get_rank(first) - mln_batch_gate_get_rank(second);
    return mln_request_queue_get_front(first)->sequence <
                   mln_request_queue_get_front(second)->sequence
               ? -1
               : 1;
}

/* FALSE if the peer's front request turned out to be done. */
static gboolean
plan(MlnRequestQueue *self, MlnPeer *peer, MlnTurn *turn)
{
    *turn = (MlnTurn){.peer = peer, .request = mln_request_queue_get_front(peer)};
    if (mln_broadcast_plan(self, turn->request, &turn->exchange))
        return !mln_broadcast_end_dry_run(turn->request, &turn->exchange);
    if (!mln_request_plan(turn->request, &turn->exchange)) {
        mln_request_queue_retire(peer, turn->request);
        return FALSE;
    }
    turn->fence = mln_peer_needs_fence(peer, &turn->exchange);
    if (turn->fence) {
        const MlnTarget target = {turn->exchange.profile, peer->id, 0};

        turn->exchange = (MlnExchange){
            .expect = MLN_EXPECT_REPORT,
            .profile = target.profile,
            .command = target.profile->power,
        };
        mln_codec_encode_get(&target, turn->exchange.command, &turn->exchange.frame);
    }
    return TRUE;
}

static guint
find_first(const GPtrArray *peers)
{
    guint best = 0;

    for (guint i = 1; i < peers->len; i++) {
        if (compare_peers(&peers->pdata[i], &peers->pdata[best]) < 0)
            best = i;
    }
    return best;
}

typedef enum {
    PICK_NONE,
    PICK_FOUND,
    PICK_AGAIN, /* a request has ended, which changes what a batch waits for */
} Pick;

static Pick
pick(MlnRequestQueue *self, gint64 now, MlnTurn *turn, gint64 *wake_at)
{
    g_autoptr(GPtrArray) waiting = g_ptr_array_new();
    MlnPriority pausing = MLN_PRIORITY_POLL; /* the most urgent request that is not ready yet */

    *wake_at = mln_batch_gate_update(self, now);

    const gboolean holding = *wake_at != MLN_NEVER;

    for (guint i = 0; i < self->peers->len; i++) {
        MlnPeer *peer = g_ptr_array_index(self->peers, i);

        if (!g_queue_is_empty(&peer->requests))
            g_ptr_array_add(waiting, peer);
    }

    while (waiting->len > 0) {
        const guint first = find_first(waiting);
        MlnPeer *peer = g_ptr_array_index(waiting, first);
        const MlnPriority priority = get_priority(peer);

        const gboolean batched = mln_request_queue_get_front(peer)->batch != NULL;

        if ((peer->timed_out && priority > pausing) ||
            (holding && (peer->timed_out || priority == MLN_PRIORITY_POLL))) {
            /* It would take the wire for a whole timeout, in a short pause of someone's click; or
             * the sets that are held would wait for it. */
        } else if (mln_batch_gate_holds(mln_request_queue_get_front(peer))) {
            if (mln_request_queue_get_front(peer)->held_since == 0)
                return PICK_AGAIN;
        } else if (plan(self, peer, turn)) {
            const gint64 ready_at =
                MAX(turn->request->not_before, mln_peer_get_ready_time(peer, &turn->exchange));

            if (ready_at <= now)
                return PICK_FOUND;
            *wake_at = MIN(*wake_at, ready_at);
            pausing = MIN(pausing, priority);
        } else if (batched) {
            return PICK_AGAIN;
        } else if (!g_queue_is_empty(&peer->requests)) {
            continue;
        }
        g_ptr_array_remove_index_fast(waiting, first);
    }
    return PICK_NONE;
}

/* Whether the write has read its block for a batch, or has been released, and is yet to be set. */
static gboolean
is_due_in_batch(const MlnRequest *request)
{
    if (request == NULL || request->batch == NULL)
        return FALSE;

    const MlnWriteProgress progress = mln_write_request_get_progress(request);

    return progress == MLN_WRITE_HAS_BLOCK || (request->released && progress == MLN_WRITE_UNSENT);
}

static gboolean
has_due_batch(const MlnRequestQueue *self)
{
    for (guint i = 0; i < self->peers->len; i++) {
        if (is_due_in_batch(mln_request_queue_get_front(self->peers->pdata[i])))
            return TRUE;
    }
    return FALSE;
}

static void
forget_last_reports(const MlnRequestQueue *self)
{
    for (guint i = 0; i < self->peers->len; i++)
        ((MlnPeer *)self->peers->pdata[i])->last_report.command = NULL;
}

gboolean
mln_request_queue_pick(MlnRequestQueue *self, MlnTurn *turn, gint64 *wake_at)
{
    const gint64 now = g_get_monotonic_time();
    Pick outcome = PICK_AGAIN;

    if (self->picked)
        self->busy_at = now;
    while (outcome == PICK_AGAIN)
        outcome = pick(self, now, turn, wake_at);
    self->picked = outcome == PICK_FOUND;
    /* A broadcast or raw bytes may change any display. */
    if (self->picked &&
        (turn->exchange.expect == MLN_EXPECT_NOTHING || turn->exchange.expect == MLN_EXPECT_BYTES))
        forget_last_reports(self);
    if (!has_due_batch(self))
        self->batch_since = 0;
    else if (self->batch_since == 0)
        self->batch_since = now;
    return self->picked;
}

gboolean
mln_request_queue_is_mid_write(const MlnRequestQueue *self)
{
    for (guint i = 0; i < self->peers->len; i++) {
        const MlnRequest *request = mln_request_queue_get_front(self->peers->pdata[i]);

        if (request == NULL || request->write == NULL)
            continue;

        const MlnWriteProgress progress = mln_write_request_get_progress(request);

        if (progress == MLN_WRITE_MIDWAY ||
            (progress == MLN_WRITE_HAS_BLOCK && request->batch == NULL))
            return TRUE;
    }
    return has_due_batch(self) && (self->batch_since == 0 ||
                                   g_get_monotonic_time() < self->batch_since + BATCH_KEEPS_WIRE);
}

/* If they gathered again, a program that keeps asking could keep them from ever being set. */
void
mln_request_queue_forget_blocks(MlnRequestQueue *self)
{
    for (guint i = 0; i < self->peers->len; i++) {
        MlnRequest *request = mln_request_queue_get_front(self->peers->pdata[i]);

        if (request != NULL && request->write != NULL && mln_write_request_forget_block(request)) {
            mln_request_join_batch(request, NULL, 0);
            request->released = FALSE;
        }
    }
    forget_last_reports(self);
    self->batch_since = 0;
}

static void
fail_requests(MlnPeer *peer, gboolean reads_only, MlnPriority from, const GError *error)
{
    for (GList *item = peer->requests.head, *next = NULL; item != NULL; item = next) {
        MlnRequest *request = item->data;

        next = item->next;
        if (request->priority >= from && (!reads_only || request->kind == MLN_REQUEST_READ)) {
            mln_request_fail(request, error);
            mln_request_queue_retire(peer, request);
        }
    }
}

void
mln_request_queue_fail_reads(MlnPeer *peer, MlnPriority from, const GError *error)
{
    fail_requests(peer, TRUE, from, error);
}

void
mln_request_queue_fail_all(MlnRequestQueue *self, const GError *error)
{
    for (guint i = 0; i < self->peers->len; i++)
        fail_requests(g_ptr_array_index(self->peers, i), FALSE, MLN_PRIORITY_USER, error);
}

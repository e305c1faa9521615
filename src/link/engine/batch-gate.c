#include "link/engine/batch-gate.h"

#include "link/engine/write-request.h"

/* However busy the wire is. On a very long chain the sets then go in waves, so that the blocks
 * that were read for them stay fresh. */
#define HOLD_MAX (4 * G_TIME_SPAN_SECOND)

enum {
    RANK_SET,
    RANK_FOLLOWER,
    RANK_OTHER
};

gboolean
mln_batch_gate_holds(MlnRequest *request)
{
    return request->batch != NULL && !request->released &&
           mln_write_request_is_at_first_set(request);
}

int
mln_batch_gate_get_rank(const MlnPeer *peer)
{
    const MlnRequest *request = mln_request_queue_get_front(peer);

    if (!request->released || mln_write_request_get_progress(request) > MLN_WRITE_MIDWAY)
        return RANK_OTHER;
    return request == peer->follower ? RANK_FOLLOWER : RANK_SET;
}

/* A follower that needs a read would read what the first set may be about to change. */
static void
launch_follower(MlnPeer *peer, MlnRequest *leader)
{
    MlnRequest *follower = leader->follower;

    if (follower == NULL || mln_write_request_get_progress(leader) != MLN_WRITE_JUST_SET)
        return;
    if (!mln_write_request_is_at_first_set(follower)) {
        mln_request_dismiss_follower(leader);
        return;
    }
    mln_request_join_batch(follower, leader->batch, leader->listeners);
    follower->released = TRUE;
    follower->sequence = leader->sequence;
    follower->on_network = leader->on_network;
    follower->has_options = leader->has_options;
    follower->options = leader->options;
    g_queue_insert_after(&peer->requests, g_queue_find(&peer->requests, leader), follower);
    peer->leader = leader;
    peer->follower = g_steal_pointer(&leader->follower);
}

/* When the batch is to be released. `accounted` has the monitor IDs that need not be waited for. */
static gint64
get_release_time(const MlnRequestQueue *queue, const GPtrArray *held, const MlnBatch *batch,
                 const gboolean *accounted)
{
    gint64 time = queue->busy_at + mln_batch_get_patience(batch);
    gboolean complete = TRUE;

    for (guint id = 0; complete && id <= MLN_ID_MAX; id++)
        complete = accounted[id] || !mln_batch_has_member(batch, id);
    for (guint i = 0; i < held->len; i++) {
        const MlnRequest *request = held->pdata[i];

        if (request->batch == batch)
            time = MIN(time, request->held_since + HOLD_MAX);
    }
    return complete ? 0 : time;
}

/* Takes the batch's requests off the list. */
static void
take_batch(GPtrArray *held, const MlnBatch *batch, gboolean release)
{
    for (guint i = held->len; i-- > 0;) {
        MlnRequest *request = held->pdata[i];

        if (request->batch != batch)
            continue;
        if (release) {
            request->released = TRUE;
            request->held_since = 0;
        }
        g_ptr_array_remove_index_fast(held, i);
    }
}

gint64
mln_batch_gate_update(MlnRequestQueue *queue, gint64 now)
{
    g_autoptr(GPtrArray) held = g_ptr_array_new();
    gboolean accounted[MLN_ID_MAX + 1] = {0};
    gint64 wake_at = MLN_NEVER;

    for (guint i = 0; i < queue->peers->len; i++) {
        MlnPeer *peer = queue->peers->pdata[i];
        MlnRequest *request = mln_request_queue_get_front(peer);

        if (request == NULL)
            continue;
        launch_follower(peer, request);
        if (mln_batch_gate_holds(request)) {
            if (request->held_since == 0)
                request->held_since = queue->busy_at = now;
            accounted[peer->id] = TRUE;
            g_ptr_array_add(held, request);
        } else if (peer->timed_out && request->priority != MLN_PRIORITY_POLL) {
            accounted[peer->id] = TRUE;
        }
    }
    while (held->len > 0) {
        const MlnBatch *batch = ((const MlnRequest *)held->pdata[0])->batch;
        const gint64 time = get_release_time(queue, held, batch, accounted);

        take_batch(held, batch, time <= now);
        if (time > now)
            wake_at = MIN(wake_at, time);
    }
    return wake_at;
}

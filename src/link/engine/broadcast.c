#include "link/engine/broadcast.h"

#include "link/engine/write-request.h"

/* While the frame is in flight nothing is planned, and only a failure of all requests frees one. */
typedef struct {
    MlnPeer *peer;
    MlnRequest *request;
} Rider;

static const Rider *
rider_at(const GArray *riders, guint index)
{
    return &g_array_index(riders, Rider, index);
}

static gboolean
is_due(const MlnRequest *request)
{
    return request->released && request->listeners > 0 &&
           mln_write_request_get_progress(request) <= MLN_WRITE_HAS_BLOCK;
}

gboolean
mln_broadcast_plan(MlnRequestQueue *queue, MlnRequest *request, MlnExchange *exchange)
{
    MlnFrame frame;
    MlnFrame other;

    g_clear_pointer(&request->riders, g_array_unref);
    if (!is_due(request) || !mln_write_request_plan_broadcast(request, &frame))
        return FALSE;

    g_autoptr(GArray) riders = g_array_new(FALSE, FALSE, sizeof(Rider));

    for (guint i = 0; i < queue->peers->len; i++) {
        MlnPeer *peer = queue->peers->pdata[i];
        const Rider rider = {peer, mln_request_queue_get_front(peer)};

        if (rider.request == NULL || rider.request->batch != request->batch)
            continue;
        if (!is_due(rider.request) || rider.request->listeners != request->listeners ||
            !mln_write_request_plan_broadcast(rider.request, &other) ||
            !mln_frame_equal(&frame, &other))
            return FALSE;
        g_array_append_val(riders, rider);
    }
    if (riders->len != request->listeners)
        return FALSE;
    request->riders = g_steal_pointer(&riders);
    *exchange = request->exchange;
    exchange->frame = frame;
    exchange->expect = MLN_EXPECT_NOTHING;
    exchange->not_repeatable = TRUE;
    return TRUE;
}

gboolean
mln_broadcast_end_dry_run(MlnRequest *request, const MlnExchange *exchange)
{
    g_autoptr(GArray) riders = g_array_ref(request->riders);

    /* The writes of a batch are all dry runs, or none is. */
    for (guint i = 0; i < riders->len; i++) {
        if (!mln_write_request_end_dry_run(rider_at(riders, i)->request, &exchange->frame))
            return FALSE;
        mln_request_queue_retire(rider_at(riders, i)->peer, rider_at(riders, i)->request);
    }
    return TRUE;
}

void
mln_broadcast_note_sent(MlnRequest *request, const MlnExchange *exchange)
{
    for (guint i = 0; i < request->riders->len; i++) {
        const Rider *rider = rider_at(request->riders, i);

        rider->peer->active = rider->request;
        mln_peer_note_broadcast(rider->peer);
        mln_write_request_note_sent(rider->request, exchange);
    }
}

void
mln_broadcast_hear(MlnRequest *request, const MlnReply *reply, const MlnChannel *channel)
{
    g_autoptr(GArray) riders = g_steal_pointer(&request->riders);
    /* After a hang-up too, only the read-back tells who heard it. That ends no request here. */
    const MlnReply end = {.kind = MLN_REPLY_END};

    for (guint i = 0; i < riders->len; i++) {
        MlnRequest *rider = rider_at(riders, i)->request;

        g_clear_pointer(&rider->riders, g_array_unref);
        if (reply != NULL)
            mln_write_request_hear(rider, &end, channel);
        else
            mln_write_request_note_unsent(rider);
    }
}

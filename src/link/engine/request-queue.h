/* The requests that wait on one connection, by monitor ID, and whose turn it is. The queue owns its
 * peers and their requests. For the I/O thread alone. */
#pragma once

#include "link/engine/peer.h"
#include "link/engine/request.h"

typedef struct {
    GPtrArray *peers; /* MlnPeer */
    guint64 sequence;
    gboolean picked;    /* the last pick found something to send */
    gint64 busy_at;     /* when that was last over, or a set of a batch last came */
    gint64 batch_since; /* when the batch that has sets to send took the wire; else 0 */
} MlnRequestQueue;

/* The next thing to send. */
typedef struct {
    MlnPeer *peer;
    MlnRequest *request;
    MlnExchange exchange;
    gboolean fence; /* a power read that goes before the request's own exchange */
} MlnTurn;

void mln_request_queue_init(MlnRequestQueue *self);
void mln_request_queue_clear(MlnRequestQueue *self);
MlnPeer *mln_request_queue_find_peer(const MlnRequestQueue *self, MlnFraming framing, guint8 id);

/* Takes the request. */
void mln_request_queue_add(MlnRequestQueue *self, MlnRequest *request);
/* Finds the most urgent request that may go now. If there is none, `wake_at` says when there will
 * be, or is MLN_NEVER because nothing waits. */
gboolean mln_request_queue_pick(MlnRequestQueue *self, MlnTurn *turn, gint64 *wake_at);
/* The request that has the peer's next turn, or NULL. */
MlnRequest *mln_request_queue_get_front(const MlnPeer *peer);
/* Frees the request if it is done. */
void mln_request_queue_retire(MlnPeer *peer, MlnRequest *request);

/* Whether no other program should have the wire now: a write is between its block's read and its
 * set, or a batch has sets to send. A batch counts for its first 1.5 s, and then can give way. */
gboolean mln_request_queue_is_mid_write(const MlnRequestQueue *self);
/* Another program may have had the wire. Each write that had read its block reads it again, and
 * sets it right after that. Call it with nothing in flight. */
void mln_request_queue_forget_blocks(MlnRequestQueue *self);

/* Fails the peer's reads of this priority or a less urgent one. */
void mln_request_queue_fail_reads(MlnPeer *peer, MlnPriority from, const GError *error);
void mln_request_queue_fail_all(MlnRequestQueue *self, const GError *error);

/* The first report on a new socket may be an old one. If the request is a read of the power state,
 * and another read waits behind it, that one goes next and this one keeps the report as
 * `provisional`: a truer one would come before the other's reply. Otherwise nothing changes. */
void mln_request_queue_defer(MlnPeer *peer, MlnRequest *request, const MlnReply *reply);
/* The request that has a provisional report, or NULL. */
MlnRequest *mln_request_queue_find_deferred(const MlnPeer *peer);

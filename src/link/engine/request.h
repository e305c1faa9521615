/* One request's conversation: what to say next, and what to make of each reply. It does no I/O,
 * and completes each of its callers' tasks exactly once. The worker makes it on the caller's
 * thread. From then on the request queue owns it, and only the I/O thread touches it. */
#pragma once

#include "link/batch.h"
#include "link/engine/exchange.h"
#include "link/transport/channel.h"

#define MLN_TRIES 3

typedef enum {
    MLN_REQUEST_READ,
    MLN_REQUEST_WRITE,
    MLN_REQUEST_PROBE,
    MLN_REQUEST_RAW,
} MlnRequestKind;

typedef struct MlnWriteRequest MlnWriteRequest;
typedef struct MlnRequest MlnRequest;

struct MlnRequest {
    MlnRequestKind kind;
    MlnPriority priority;
    guint64 sequence; /* among equals, the lower goes first */
    gint64 not_before;
    guint tries, misses;
    guint resends; /* of the present exchange, which the display took for damaged */
    /* A request that another worker carries brings the options of its own. */
    gboolean has_options;
    MlnLinkOptions options;
    gboolean on_network;
    gboolean done;
    gboolean unanswered; /* it ended in silence */

    MlnExchange exchange; /* all there is to say, but for a write */
    GTask *task;          /* but for a write */
    MlnWriteRequest *write;
    MlnReply *provisional; /* see mln_request_queue_defer(); owned, or NULL */

    /* Of a write; see MlnWriteOptions. It holds its batch and owns its follower, or they are NULL.
     */
    gboolean wary;
    MlnBatch *batch;
    guint listeners;
    MlnRequest *follower; /* until that is queued */
    gint64 held_since;    /* its set has waited for the others of the batch; else 0 */
    gboolean released;    /* and need wait no longer */
    GArray *riders;       /* see link/engine/broadcast.h; NULL unless its turn is a broadcast */
};

/* Takes the task's reference. */
MlnRequest *mln_request_new(MlnRequestKind kind, const MlnExchange *exchange, MlnPriority priority,
                            GTask *task);
void mln_request_free(MlnRequest *self);
/* Leaves the batch that it was in. `batch` may be NULL. */
void mln_request_join_batch(MlnRequest *self, MlnBatch *batch, guint listeners);
/* Ends a follower that has not been queued, as cancelled. */
void mln_request_dismiss_follower(MlnRequest *self);

/* Works out the next exchange, as often as asked. FALSE if the request turns out to be done:
 * cancelled, impossible, or a dry run. */
gboolean mln_request_plan(MlnRequest *self, MlnExchange *exchange);
/* The planned exchange is going out. */
void mln_request_note_sent(MlnRequest *self, const MlnExchange *exchange);
/* It went into a socket that had closed, or a fence took its place. It is planned anew, at no
 * cost in tries. */
void mln_request_note_unsent(MlnRequest *self);
void mln_request_hear(MlnRequest *self, const MlnReply *reply, const MlnChannel *channel);
/* Ends it, because the link or the display has gone. */
void mln_request_fail(MlnRequest *self, const GError *error);

/* Completes the task with the result, taking both. */
void mln_request_result_deliver(MlnRequestResult *self, GTask *task);

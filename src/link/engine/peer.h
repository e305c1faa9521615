/* What a worker knows about one monitor ID: which replies it still owes, how fast it can be
 * spoken to, and whether it is alive. The request queue owns it. For the I/O thread alone. */
#pragma once

#include "link/engine/evidence.h"
#include "link/engine/late-replies.h"

typedef struct MlnRequest MlnRequest;

/* A sound report that was a display's last word. */
typedef struct {
    const MlnCommand *command; /* NULL if there is none, or it may no longer hold */
    MlnPayload payload;
    gint64 at;
} MlnLastReport;

typedef struct {
    MlnFraming framing;
    guint8 id;

    GQueue requests;    /* MlnRequest, the most urgent first */
    MlnRequest *active; /* a write that has begun, which nothing may pass */
    /* A write and its follower (link/batch.h) that have both begun, each until it is done. */
    MlnRequest *leader, *follower;

    gboolean has_answered;         /* it has answered, and has not been given up on since */
    gboolean timed_out;            /* its last exchange timed out */
    gboolean needs_liveness_check; /* a request went unanswered, so see first that it is alive */
    gboolean dead;
    gboolean out_of_step; /* the connection is new, and may bring a reply to another program */
    gboolean refusing;    /* it has refused a request twice, and taken none since */
    MlnEvidence evidence;
    MlnLastReport last_report;

    /*< private >*/
    guint owed;
    MlnExchange owed_for;
    gint64 first_sent_at, lateness, owed_until;
    MlnLateReplies late_replies;
    gboolean overdue;     /* a status may still come for an earlier exchange */
    gint64 doubles_until; /* the last reply was a status, and may come again until then */
    gint64 replied_at, extra_gap;
    gboolean sent_soon_after_reply; /* the exchange that timed out came close after a reply */
    guint clean_run;
} MlnPeer;

/* Free it with g_free(). */
MlnPeer *mln_peer_new(MlnFraming framing, guint8 id);

/* Whether the power state must be read before this exchange. */
gboolean mln_peer_needs_fence(const MlnPeer *self, const MlnExchange *exchange);
/* The earliest time at which the exchange may be sent. */
gint64 mln_peer_get_ready_time(const MlnPeer *self, const MlnExchange *exchange);

void mln_peer_note_sent(MlnPeer *self, const MlnExchange *exchange, gint64 timeout);
void mln_peer_note_reply(MlnPeer *self, const MlnExchange *exchange, const MlnReply *reply,
                         gint64 timeout);

void mln_peer_note_broadcast(MlnPeer *self);
/* Whether a reply that timed out may still come. */
gboolean mln_peer_is_behind(const MlnPeer *self);
/* The exchange whose replies are overdue, or NULL. */
const MlnExchange *mln_peer_get_owed(const MlnPeer *self);
void mln_peer_note_late_reply(MlnPeer *self, const MlnReply *reply, gint64 timeout);

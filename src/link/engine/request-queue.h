/* The requests that wait on one connection, by monitor ID, and whose turn it is. */
#pragma once

#include "link/engine/peer.h"
#include "link/engine/request.h"

typedef struct {
    GPtrArray *peers; /* MlnPeer */
    guint64 sequence;
} MlnSchedule;

/* The next thing to send. */
typedef struct {
    MlnPeer *peer;
    MlnRequest *request;
    MlnExchange exchange;
    gboolean fence; /* a power read that goes before the request's own exchange */
} MlnTurn;

void mln_schedule_init(MlnSchedule *self);
void mln_schedule_clear(MlnSchedule *self);
MlnPeer *mln_schedule_find_peer(const MlnSchedule *self, MlnFraming framing, guint8 id);

/* Takes the request. */
void mln_schedule_add(MlnSchedule *self, MlnRequest *request);
/* Finds the most urgent request that may go now. If there is none, `wake_at` says when there will
 * be, or is MLN_NEVER because nothing waits. */
gboolean mln_schedule_pick(MlnSchedule *self, MlnTurn *turn, gint64 *wake_at);
/* Frees the request if it is done. */
void mln_schedule_retire(MlnPeer *peer, MlnRequest *request);

/* Fails the peer's reads of this priority or a less urgent one. */
void mln_schedule_fail_reads(MlnPeer *peer, MlnPriority from, const GError *error);
void mln_schedule_fail_all(MlnSchedule *self, const GError *error);

/* When the sets of a batch (link/batch.h) may go. This is part of the request queue. For the I/O
 * thread alone. */
#pragma once

#include "link/engine/request-queue.h"

/* Holds the sets that are ready, and releases those of each batch that is complete or has waited
 * long enough. Gives the time at which to look again, or MLN_NEVER if no set is held. */
gint64 mln_batch_gate_update(MlnRequestQueue *queue, gint64 now);
/* Whether the request is a set that has to wait for the others. */
gboolean mln_batch_gate_holds(MlnRequest *request);
/* Among equally urgent requests the lowest goes first: sets, their followers, and then the rest. */
int mln_batch_gate_get_rank(const MlnPeer *peer);

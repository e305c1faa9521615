/* One frame in place of the same set to every display of a chain. The request whose turn it is
 * carries the others as its riders, and each then reads its own display back. For the I/O thread
 * alone. */
#pragma once

#include "link/engine/request-queue.h"

/* Whether the request's next exchange can be a broadcast, which is then its `exchange`. */
gboolean mln_broadcast_plan(MlnRequestQueue *queue, MlnRequest *request, MlnExchange *exchange);
/* If the broadcast that has just been planned is a dry run, ends and retires all its riders. */
gboolean mln_broadcast_end_dry_run(MlnRequest *request, const MlnExchange *exchange);
void mln_broadcast_note_sent(MlnRequest *request, const MlnExchange *exchange);
/* A NULL `reply` says that the frame did not go out after all. */
void mln_broadcast_hear(MlnRequest *request, const MlnReply *reply, const MlnChannel *channel);

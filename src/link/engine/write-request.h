/* The conversation of a write: read the block afresh, set it, read it back. Several callers can
 * share one, and a newer value takes the place of an older.
 *
 * worker.c makes the request on the caller's thread; all else happens on the I/O thread. The
 * MlnRequest owns its MlnWriteRequest, and request.c passes the calls of request.h on to here. */
#pragma once

#include "link/engine/request.h"

/* Takes the task's reference. */
MlnRequest *mln_write_request_new(const MlnTarget *target, const MlnCommand *command,
                                  const MlnValues *values, MlnWriteFlags flags,
                                  MlnPriority priority, GTask *task);
void mln_write_request_free(MlnWriteRequest *self);

/* Takes over the caller of `newer`, if both are writes that one set can serve. */
gboolean mln_write_request_absorb(MlnRequest *request, MlnRequest *newer);

gboolean mln_write_request_plan(MlnRequest *request, MlnExchange *exchange);
void mln_write_request_note_sent(MlnRequest *request, const MlnExchange *exchange);
/* The exchange told nothing, and is to be planned anew. */
void mln_write_request_note_unsent(MlnRequest *request);
void mln_write_request_hear(MlnRequest *request, const MlnReply *reply, const MlnChannel *channel);
void mln_write_request_fail(MlnRequest *request, const GError *error);

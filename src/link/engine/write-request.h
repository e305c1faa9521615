/* The conversation of a write: read the block afresh, set it, read it back. Several callers can
 * share one, and a newer value takes the place of an older.
 *
 * worker.c makes the request on the caller's thread; all else happens on the I/O thread. The
 * MlnRequest owns its MlnWriteRequest, and request.c passes the calls of request.h on to here. */
#pragma once

#include "link/engine/peer.h"
#include "link/engine/request.h"

/* Takes the task's reference. */
MlnRequest *mln_write_request_new(const MlnTarget *target, const MlnCommand *command,
                                  const MlnValues *values, MlnWriteFlags flags,
                                  MlnPriority priority, GTask *task);
void mln_write_request_free(MlnWriteRequest *self);

/* Takes over the caller of `newer`, if both are writes that one set can serve. */
gboolean mln_write_request_absorb(MlnRequest *request, MlnRequest *newer);
/* Has a new write of a batch build on a block that its job has just read. */
void mln_write_request_take_report(MlnRequest *request, const MlnLastReport *report);

gboolean mln_write_request_plan(MlnRequest *request, MlnExchange *exchange);
void mln_write_request_note_sent(MlnRequest *request, const MlnExchange *exchange);
/* The exchange told nothing, and is to be planned anew. */
void mln_write_request_note_unsent(MlnRequest *request);
void mln_write_request_hear(MlnRequest *request, const MlnReply *reply, const MlnChannel *channel);
void mln_write_request_fail(MlnRequest *request, const GError *error);

/* How far a write has come with its newest values. */
typedef enum {
    MLN_WRITE_UNSENT,
    MLN_WRITE_HAS_BLOCK, /* unsent, and it has read what its set is built on */
    MLN_WRITE_MIDWAY,    /* a frame has gone out, and another that depends on it is next */
    MLN_WRITE_JUST_SET,  /* acknowledged or broadcast, and not read back yet */
    MLN_WRITE_CHECKING,
} MlnWriteProgress;

MlnWriteProgress mln_write_request_get_progress(const MlnRequest *request);
/* Whether it needs no further read, and has set nothing yet. */
gboolean mln_write_request_is_at_first_set(MlnRequest *request);
/* Has it read again what its next set is built on. FALSE if there is no such thing. */
gboolean mln_write_request_forget_block(MlnRequest *request);
/* Gives the first set as a frame for all displays. FALSE if it must not go that way. */
gboolean mln_write_request_plan_broadcast(MlnRequest *request, MlnFrame *frame);
/* Ends a dry run with this frame as its result. FALSE for a real write, which it leaves alone. */
gboolean mln_write_request_end_dry_run(MlnRequest *request, const MlnFrame *frame);

/* What the parts of a write share: what it says next (write-request.c), what it makes of each reply
 * (write-replies.c), and what it tells its callers (write-verdict.c). */
#pragma once

#include "link/engine/write-request.h"

typedef enum {
    PHASE_START,
    PHASE_READ,
    PHASE_SET,
    PHASE_READ_BACK,
} Phase;

typedef struct {
    GTask *task;
    MlnValues *values; /* less those that a newer caller has replaced */
    gboolean replaced;
} Caller;

struct MlnWriteRequest {
    MlnTarget target;
    const MlnCommand *command; /* in the form of the display's edition */
    MlnWriteFlags flags;
    GArray *callers;

    Phase phase;
    gboolean in_flight;
    gboolean fencing;   /* what is in flight is a read that goes before the set */
    gboolean restart;   /* newer values came while a frame was in flight */
    gboolean primed;    /* the command's "first" write is done */
    char *first_target; /* what the setting of the "first" write must be in the end */
    gboolean priming;   /* the set in flight is that write */
    guint part;         /* of a command with parts, how many have been acknowledged */
    gboolean unshaped;  /* the set as long as the report was refused, so the manual's goes out */

    gboolean has_report; /* and no set has gone out since */
    MlnPayload report;
    gboolean has_basis; /* a report, perhaps older, that a set is built on */
    gint64 basis_at;
    gboolean refreshed; /* the basis had grown old in a batch, and was read again */
    gboolean misfit;    /* a report did not fit the profile */
    gboolean was_ambiguous;
    gboolean written, heard, answered;
    guint sets, read_backs;
    MlnReply status; /* what the last set drew */
    gint64 settled_at;
};

static inline Caller *
caller_at(const MlnWriteRequest *self, guint index)
{
    return &g_array_index(self->callers, Caller, index);
}

static inline gboolean
is_once(const MlnWriteRequest *self)
{
    return (self->command->flags & MLN_COMMAND_ONCE) != 0;
}

static inline gboolean
is_power(const MlnWriteRequest *self)
{
    return self->command == self->target.profile->power;
}

/* Whether the next set only queues a value in the display, for a later part to put into effect. */
static inline gboolean
is_queuing(const MlnWriteRequest *self)
{
    return self->command->parts != NULL && self->part + 1 < self->command->parts->len;
}

static inline void
enter(MlnRequest *request, Phase phase)
{
    request->write->phase = phase;
    request->misses = 0;
    request->not_before = 0;
}

/* write-request.c */
void mln_write_start_again(MlnRequest *request);

/* write-verdict.c */
MlnValues *mln_write_dup_wanted(const MlnWriteRequest *self);
guint mln_write_count_readable(const MlnWriteRequest *self, const MlnValues *values);
gboolean mln_write_holds_wanted(const MlnWriteRequest *self, const MlnValues *wanted);
void mln_write_answer(MlnWriteRequest *self, guint index, MlnRequestResult result);
void mln_write_answer_all(MlnRequest *request, const GError *error, MlnConfirmation proof);
GError *mln_write_explain_refusal(const MlnWriteRequest *self, const MlnReply *reply,
                                  gboolean is_set);
void mln_write_conclude(MlnRequest *request, const MlnChannel *channel);

/* One thing said on the wire, and what came back. A request is a short series of these. Both are
 * plain values that borrow what they point to. */
#pragma once

#include "protocol/codec.h"

typedef enum {
    MLN_EXPECT_REPORT,
    MLN_EXPECT_STATUS,
    MLN_EXPECT_NOTHING, /* a broadcast */
    MLN_EXPECT_BYTES,   /* a raw send */
} MlnExpect;

typedef struct {
    MlnExpect expect;
    MlnFrame frame;
    const MlnProfile *profile; /* NULL for a probe */
    const MlnCommand *command; /* NULL for a probe */
    gboolean not_repeatable;   /* must not be sent again without thought */
    gboolean unverifiable;     /* a set whose status is its only proof */
    guint8 new_id;             /* that a set gives the display, which may answer from there; or 0 */
    GBytes *raw;               /* borrowed; instead of the frame */
    guint listen_ms;
} MlnExchange;

typedef enum {
    MLN_REPLY_REPORT,
    MLN_REPLY_ACK,
    MLN_REPLY_REFUSAL,
    MLN_REPLY_END, /* of an exchange that expects no reply */
    MLN_REPLY_SILENCE,
    MLN_REPLY_GARBLE,
    MLN_REPLY_HANG_UP,
} MlnReplyKind;

typedef struct MlnEvidence MlnEvidence;

typedef struct {
    MlnReplyKind kind;
    MlnFrame frame;              /* of a report, an acknowledgement or a refusal */
    const GByteArray *bytes;     /* of a raw send */
    const MlnEvidence *evidence; /* what else is known of the display, or NULL */
} MlnReply;

static inline gboolean
mln_reply_is_frame(const MlnReply *self)
{
    return self->kind <= MLN_REPLY_REFUSAL;
}

/* Whether a frame with this header could answer the exchange. */
gboolean mln_exchange_matches(const MlnExchange *self, const MlnFrame *header);
/* FALSE for a frame that is no answer after all: an echo, or an acknowledgement of a get. */
gboolean mln_exchange_judge(const MlnExchange *self, const MlnFrame *frame, MlnReply *reply);

/* Whether a report has a length or a code that the command does not know. */
gboolean mln_exchange_is_misfit(const MlnCommand *command, const MlnReply *report);

/* Whether a refusal may mean that the request was damaged on its way. */
typedef enum {
    MLN_DAMAGE_NO,
    MLN_DAMAGE_MAYBE, /* the code has another meaning too */
    MLN_DAMAGE_YES,
} MlnDamage;

MlnDamage mln_exchange_judge_refusal(const MlnExchange *self, const MlnFrame *status);

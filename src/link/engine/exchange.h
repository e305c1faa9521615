/* One thing said on the wire, and what came back. A request is a short series of these. */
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
    gboolean careful;          /* must not be sent again without thought */
    gboolean unverifiable;     /* a set whose status is its only proof */
    GBytes *raw;               /* borrowed; instead of the frame */
    guint listen_ms;
} MlnExchange;

typedef enum {
    MLN_HEARD_REPORT,
    MLN_HEARD_ACK,
    MLN_HEARD_REFUSAL,
    MLN_HEARD_END, /* of an exchange that expects no reply */
    MLN_HEARD_SILENCE,
    MLN_HEARD_GARBLE,
    MLN_HEARD_HANG_UP,
} MlnHeardKind;

typedef struct {
    MlnHeardKind kind;
    MlnFrame frame;          /* of a report, an acknowledgement or a refusal */
    const GByteArray *bytes; /* of a raw send */
} MlnHeard;

static inline gboolean
mln_heard_is_reply(const MlnHeard *self)
{
    return self->kind <= MLN_HEARD_REFUSAL;
}

/* Whether a frame with this header could answer the exchange. */
gboolean mln_exchange_matches(const MlnExchange *self, const MlnFrame *header);
/* FALSE for a frame that is no answer after all: an echo, or an acknowledgement of a get. */
gboolean mln_exchange_judge(const MlnExchange *self, const MlnFrame *frame, MlnHeard *heard);

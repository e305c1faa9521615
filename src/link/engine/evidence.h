/* What has lately been seen of one monitor ID, so that a message can leave out the causes that this
 * rules out. It is a plain value that its peer holds. For the I/O thread alone. The readers take
 * NULL, which knows nothing. */
#pragma once

#include "link/engine/exchange.h"

typedef struct {
    gint64 at; /* monotonic; 0 for never */
    guint8 opcode;
    MlnPayload payload;
} MlnSighting;

struct MlnEvidence {
    gint64 answered_at;
    gint64 line_answered_at; /* any monitor ID of the connection */
    gboolean asked_power;    /* in the latest exchange */
    MlnSighting power;
    gint64 switched_at; /* power was written, and was not known to be on */
    MlnSighting mode;   /* the latest report of a setting that some command needs */
    const MlnCommand *mode_command;
};

typedef enum {
    MLN_SEEN_NOTHING,
    MLN_SEEN_STANDBY,
    MLN_SEEN_STARTING, /* on, since a moment ago */
    MLN_SEEN_ON,
} MlnSeenPower;

void mln_evidence_note(MlnEvidence *self, const MlnExchange *exchange, const MlnReply *reply);

MlnSeenPower mln_evidence_get_power(const MlnEvidence *self, const MlnProfile *profile);
/* Whether the condition was seen to hold. */
gboolean mln_evidence_shows(const MlnEvidence *self, const MlnCondition *condition);
gboolean mln_evidence_has_answered(const MlnEvidence *self);
gboolean mln_evidence_line_has_answered(const MlnEvidence *self);

/* The latest exchanges with one display whose replies may still come, however late. A display
 * answers in order, so a report shows that all before its question is over. This is part of a peer,
 * and borrows the commands. For the I/O thread alone. */
#pragma once

#include <stdbool.h>

#include "link/engine/exchange.h"

/* The tries of a read and of a set. Each lost report can cost one more read of the power state. */
#define MLN_LATE_REPLIES_MAX 6

typedef struct {
    const MlnCommand *command;
    bool is_get;
    bool is_power;
    bool answered; /* only a double can come */
    bool outdated; /* a set has gone out since */
} MlnSentExchange;

typedef struct {
    MlnSentExchange questions[MLN_LATE_REPLIES_MAX]; /* the oldest first */
    guint length;
} MlnLateReplies;

void mln_late_replies_add(MlnLateReplies *self, const MlnExchange *exchange);
/* A set has gone out, so a report to any of the questions is no longer true. */
void mln_late_replies_outdate(MlnLateReplies *self);
void mln_late_replies_note_report(MlnLateReplies *self, guint8 opcode);
/* A status that is known to answer the latest exchange. */
void mln_late_replies_note_status(MlnLateReplies *self);

/* Whether a report may still come that would pass for this command's, and be wrong. */
gboolean mln_late_replies_is_ambiguous(const MlnLateReplies *self, const MlnCommand *command);
/* Whether an exchange that may draw a status is unanswered. */
gboolean mln_late_replies_owes_status(const MlnLateReplies *self);

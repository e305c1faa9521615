/* The latest exchanges with one display whose replies may still come, however late. A display
 * answers in order, so a report shows that all before its question is over. */
#pragma once

#include <stdbool.h>

#include "link/engine/exchange.h"

/* The tries of a read and of a set. Each lost report can cost one more read of the power state. */
#define MLN_BACKLOG_MAX 6

typedef struct {
    const MlnCommand *command;
    bool is_get;
    bool is_power;
    bool answered; /* only a double can come */
    bool outdated; /* a set has gone out since */
} MlnQuestion;

typedef struct {
    MlnQuestion questions[MLN_BACKLOG_MAX]; /* the oldest first */
    guint length;
} MlnBacklog;

void mln_backlog_add(MlnBacklog *self, const MlnExchange *exchange);
void mln_backlog_note_report(MlnBacklog *self, guint8 opcode);
/* A status that is known to answer the latest exchange. */
void mln_backlog_note_status(MlnBacklog *self);

/* Whether a report may still come that would pass for this command's, and be wrong. */
gboolean mln_backlog_could_mislead(const MlnBacklog *self, const MlnCommand *command);
/* Whether an exchange that may draw a status is unanswered. */
gboolean mln_backlog_owes_status(const MlnBacklog *self);

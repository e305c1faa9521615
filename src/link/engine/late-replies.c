#include "link/engine/late-replies.h"

#include <string.h>

static void
drop_oldest(MlnLateReplies *self, guint count)
{
    self->length -= count;
    memmove(self->questions, self->questions + count, self->length * sizeof(MlnSentExchange));
}

void
mln_late_replies_outdate(MlnLateReplies *self)
{
    for (guint i = 0; i < self->length; i++)
        self->questions[i].outdated = true;
}

void
mln_late_replies_add(MlnLateReplies *self, const MlnExchange *exchange)
{
    const bool is_get = exchange->expect == MLN_EXPECT_REPORT;

    if (exchange->command == NULL || (!is_get && exchange->expect != MLN_EXPECT_STATUS))
        return;
    if (!is_get)
        mln_late_replies_outdate(self);
    if (self->length == MLN_LATE_REPLIES_MAX)
        drop_oldest(self, 1);
    self->questions[self->length++] = (MlnSentExchange){
        .command = exchange->command,
        .is_get = is_get,
        .is_power = exchange->command == exchange->profile->power,
    };
}

static gboolean
asks_for(const MlnSentExchange *question, guint8 opcode)
{
    return question->is_get && question->command->get.opcode == opcode;
}

/* Nothing tells which of several equal questions a report answers, so it counts for the oldest. */
void
mln_late_replies_note_report(MlnLateReplies *self, guint8 opcode)
{
    for (guint i = 0; i < self->length; i++) {
        if (asks_for(&self->questions[i], opcode) && !self->questions[i].answered) {
            self->questions[i].answered = true;
            drop_oldest(self, i);
            return;
        }
    }
}

void
mln_late_replies_note_status(MlnLateReplies *self)
{
    if (self->length > 0)
        self->questions[self->length - 1].answered = true;
}

/* A report does not repeat its selector, so a late or doubled "model" would pass for "firmware".
 * And one that was asked for before a set would pass for its read-back. */
gboolean
mln_late_replies_is_ambiguous(const MlnLateReplies *self, const MlnCommand *command)
{
    for (guint i = 0; i < self->length; i++) {
        const MlnSentExchange *question = &self->questions[i];

        if (asks_for(question, command->get.opcode) &&
            ((question->command != command && !question->is_power) ||
             (question->outdated && !question->answered)))
            return TRUE;
    }
    return FALSE;
}

/* The power state is the one thing that a display always reports. */
gboolean
mln_late_replies_owes_status(const MlnLateReplies *self)
{
    for (guint i = 0; i < self->length; i++) {
        const MlnSentExchange *question = &self->questions[i];

        if (!question->answered && !(question->is_get && question->is_power))
            return TRUE;
    }
    return FALSE;
}

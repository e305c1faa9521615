#include "link/engine/late-replies.h"

#include <string.h>

static void
drop_oldest(MlnBacklog *self, guint count)
{
    self->length -= count;
    memmove(self->questions, self->questions + count, self->length * sizeof(MlnQuestion));
}

void
mln_backlog_add(MlnBacklog *self, const MlnExchange *exchange)
{
    const bool is_get = exchange->expect == MLN_EXPECT_REPORT;

    if (exchange->command == NULL || (!is_get && exchange->expect != MLN_EXPECT_STATUS))
        return;
    for (guint i = 0; i < self->length; i++)
        self->questions[i].outdated |= !is_get;
    if (self->length == MLN_BACKLOG_MAX)
        drop_oldest(self, 1);
    self->questions[self->length++] = (MlnQuestion){
        .command = exchange->command,
        .is_get = is_get,
        .is_power = exchange->command == exchange->profile->power,
    };
}

static gboolean
asks_for(const MlnQuestion *question, guint8 opcode)
{
    return question->is_get && question->command->get.opcode == opcode;
}

/* Nothing tells which of several equal questions a report answers, so it counts for the oldest. */
void
mln_backlog_note_report(MlnBacklog *self, guint8 opcode)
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
mln_backlog_note_status(MlnBacklog *self)
{
    if (self->length > 0)
        self->questions[self->length - 1].answered = true;
}

/* A report does not repeat its selector, so a late or doubled "model" would pass for "firmware".
 * And one that was asked for before a set would pass for its read-back. */
gboolean
mln_backlog_could_mislead(const MlnBacklog *self, const MlnCommand *command)
{
    for (guint i = 0; i < self->length; i++) {
        const MlnQuestion *question = &self->questions[i];

        if (asks_for(question, command->get.opcode) &&
            ((question->command != command && !question->is_power) ||
             (question->outdated && !question->answered)))
            return TRUE;
    }
    return FALSE;
}

/* The power state is the one thing that a display always reports. */
gboolean
mln_backlog_owes_status(const MlnBacklog *self)
{
    for (guint i = 0; i < self->length; i++) {
        const MlnQuestion *question = &self->questions[i];

        if (!question->answered && !(question->is_get && question->is_power))
            return TRUE;
    }
    return FALSE;
}

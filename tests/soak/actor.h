/* Someone who works one display at random through site/display/display-io.h, often with several
 * requests under way, and checks every answer and everything on show against the ledger. */
#pragma once

#include "world.h"

typedef struct {
    guint budget; /* requests still to be started, by whichever actor is free */
    guint busy;   /* actors that have not finished the round */
    guint reads, writes, batched, broadcasts, actions, remote_changes, outages, edits;
    guint values, confirmed, acknowledged, replaced, cancelled, failed;
    guint faults[MLN_N_FAULTS];
} Tally;

typedef struct Actor Actor;

Actor *actor_new(World *world, MlnDisplay *display, guint32 seed, Tally *tally);
void actor_free(Actor *self);

/* Works until the budget is spent. */
void actor_start_round(Actor *self);
/* Switches the display on and reads all of it. */
void actor_start_survey(Actor *self);
/* Once no actor is busy. Gives the bytes of the messages that are on show. */
gsize actor_close_round(Actor *self);

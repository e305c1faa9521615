/* The soak's site, the faulty displays behind it, and the count of what went wrong. */
#pragma once

#include "sim/simulator-private.h"
#include "site/store/store.h"

#include "ledger.h"

#define WORLD_TIMEOUT_MS 50

typedef struct {
    MlnSim *sim;
    MlnStore *store;
    guint outages; /* that have not ended yet */

    /* Under the simulator's lock. */
    guint verdicts[VERDICT_WRONG + 1];
    guint excused;
    gint64 beat_at, stalled_at;
} World;

/* Each unit of `size` is a chain of every profile on a serial port, another on TCP, and four
 * network displays of each profile. */
World *world_new(guint32 seed, guint size);
void world_free(World *self);

/* A LedgerReport, whose data is the world. */
void world_report(Verdict verdict, gint64 since, const MlnSimDisplay *unit, const char *what,
                  gpointer data);
/* Makes a tenth of the replies faulty, or none. */
void world_set_faulty(World *self, gboolean faulty);
/* Drops, unplugs, silences or jams the display's link, and mends it a little later. */
void world_start_outage(World *self, MlnSimDisplay *unit, GRand *rand);

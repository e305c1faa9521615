/* The simulator's insides, shared by the files that build and control it. */
#pragma once

#include "sim/io/chain.h"
#include "sim/optics/instrument.h"
#include "sim/simulator.h"

struct MlnSim {
    MlnSimTimeline *timeline;
    GPtrArray *chains; /* MlnSimChain */
    GHashTable *units; /* names to MlnSimDisplay */
    MlnSimInstrument *instrument;
    GSocket *wake_socket;
    char *wake_address;
    JsonObject *site;
    gint64 started_at;
};

/* Makes the chains, opens their ports and fills in the site. */
gboolean mln_sim_build(MlnSim *self, JsonObject *description, GError **error);

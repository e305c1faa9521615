/* The displays behind one port, and the wire that they share. A chain owns its port and its
 * displays. It is used only with the timeline's lock held. */
#pragma once

#include "sim/display/display.h"
#include "sim/io/port.h"

struct MlnSimChain {
    MlnSimPort port;
    GPtrArray *units; /* MlnSimDisplay */
    guint baud;
    gboolean paced;       /* bytes take their time, in both directions */
    gboolean strict_baud; /* deaf unless the client has set `baud` */
    gboolean unplugged;
    guint64 n_bytes_in, n_bytes_out;

    /*< private >*/
    gint64 receiving_until, sending_until;
};

MlnSimChain *mln_sim_chain_new(MlnSimTimeline *timeline);
void mln_sim_chain_free(MlnSimChain *self);
/* Takes the display. */
void mln_sim_chain_add(MlnSimChain *self, MlnSimDisplay *unit);
/* Opens or closes the port, as `unplugged` and the first display's standby demand. */
gboolean mln_sim_chain_update_port(MlnSimChain *self, GError **error);

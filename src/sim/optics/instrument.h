/* The simulator's one colorimeter. On a pseudo-terminal it answers as much of the language of a
 * JETI specbos 1201 as ArgyllCMS needs. It is used only with the timeline's lock held. */
#pragma once

#include "sim/display/display.h"
#include "sim/io/port.h"

typedef struct MlnSimInstrument MlnSimInstrument;

/* It starts on no display, and without a port. */
MlnSimInstrument *mln_sim_instrument_new(MlnSimTimeline *timeline, guint32 seed);
void mln_sim_instrument_free(MlnSimInstrument *self);
gboolean mln_sim_instrument_plug(MlnSimInstrument *self, GError **error);
/* The pseudo-terminal, or NULL. */
const char *mln_sim_instrument_get_address(const MlnSimInstrument *self);
/* Carries out the words that follow "sensor" in a command. `units` maps names to displays, which
 * must outlive the instrument. */
gboolean mln_sim_instrument_command(MlnSimInstrument *self, char **words, GHashTable *units,
                                    JsonObject *reply, GError **error);

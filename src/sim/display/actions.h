/* What actions do to a simulated display. They go by the vocabulary's names, in any profile. */
#pragma once

#include "sim/display/display-state.h"

/* An action that has no effect on any setting, such as the menu key, does nothing. */
void mln_sim_action_perform(MlnSimState *panel, const MlnCommand *command, const MlnValues *values,
                            gint64 now);

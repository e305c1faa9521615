/* What a simulated display holds when it leaves the factory. */
#pragma once

#include "protocol/profile/profile.h"

/* Setting names and their values, for every readable setting of the profile. */
GHashTable *mln_sim_initial_values_new(const MlnProfile *profile);

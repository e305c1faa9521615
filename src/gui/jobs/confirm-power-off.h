/* Warns once of a power-off that may be one-way, and offers the standby mode that avoids it. */
#pragma once

#include "gui/jobs/guarded-write.h"

void mln_power_off_check(MlnGuardedWrite *write);

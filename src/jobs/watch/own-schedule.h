/* The times at which a display switches itself on and off (its `schedule-#-*` settings), kept for
 * when it has fallen silent and forgotten its values. For the main thread. */
#pragma once

#include "site/display/power-notes.h"

/* The settings that must have been read. */
GStrv mln_own_schedule_dup_names(void);

/* Sets `*schedule`, which the caller owns, from the display's values: to NULL if it has no
 * schedule. Leaves it alone while they are not known. */
void mln_own_schedule_update(GArray **schedule, MlnDisplay *display);

/* The last switching that the schedule has called for. The display's clock is taken to be within
 * five minutes of this computer's, so an "off" counts that much early and an "on" that much late.
 * An "off" that is so near has the time `now`. `schedule` may be NULL. */
MlnPowerNote mln_own_schedule_get_last(const GArray *schedule, GDateTime *now);

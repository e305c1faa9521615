/* Making a display stand out, and putting it back exactly.
 *
 * It blinks with the first of screen mute, test pattern, backlight and brightness that it has and
 * takes. One display blinks at a time, also across jobs. A cancelled job still puts its display
 * back before it finishes, so whoever quits must cancel it and wait. */
#pragma once

#include "jobs/job.h"

#define MLN_IDENTIFY_BLINKS 3
#define MLN_IDENTIFY_PAUSE_MS 600
/* As `n_blinks`. The cancel is then no failure. */
#define MLN_IDENTIFY_UNTIL_CANCELLED 0

/* `pause_ms` is the time between two changes. An item's value is the one that was put back. */
MlnJob *mln_identify_job_new(const GPtrArray *displays, guint n_blinks, guint pause_ms);
/* `announce` is called as a display begins to blink. */
void mln_identify_job_set_announcer(MlnJob *job, void (*announce)(MlnDisplay *display));

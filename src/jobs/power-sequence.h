/* Switching displays on one after another, so that their inrush currents do not add up. */
#pragma once

#include "jobs/job.h"

#define MLN_STAGGER_SECONDS_MAX 600

/* Switches them on now, in their order, this far apart. */
MlnJob *mln_power_on_job_new(const GPtrArray *displays, guint interval_ms, GError **error);
/* Gives each a switch-on delay `step_seconds` longer than the one before, which they keep for when
 * the mains return. 0 switches the delays off. NULL if the longest is out of range. */
MlnJob *mln_switch_on_delay_job_new(const GPtrArray *displays, guint step_seconds, GError **error);

/* Standby modes in which a display keeps its network on, so that a power-off is not one-way. For
 * the main thread. */
#pragma once

#include "jobs/job.h"

/* Reads what mln_display_dup_power_off_warning() depends on. */
MlnJob *mln_read_standby_modes_job_new(const GPtrArray *displays);

/* Gives such a mode to those of the displays that have one and are on. NULL if there is none. */
MlnJob *mln_set_standby_modes_job_new(const GPtrArray *displays);

/* Standby modes in which a display keeps its network on, so that a power-off is not one-way. For
 * the main thread. */
#pragma once

#include "jobs/job.h"

/* Whether the job switches the display off, that may be one-way, and the user has not accepted it.
 */
gboolean mln_job_item_may_stay_off(MlnJobItem *item);
void mln_display_accept_power_off(MlnDisplay *display);

/* For a caller that only warns, and so need not wait for all displays before the job starts. Each
 * display's modes are read in its own turn, and `warn` is called for the first that may stay off.
 */
typedef void (*MlnPowerOffFunc)(MlnDisplay *display);
void mln_job_warn_of_power_off(MlnJob *job, MlnPowerOffFunc warn);
/* Ends the preparing of an item whose profile is known, with that read if it is wanted. */
void mln_job_item_begin_after_standby_check(MlnJobItem *item);

/* Reads what mln_display_dup_power_off_warning() depends on. */
MlnJob *mln_read_standby_modes_job_new(const GPtrArray *displays);

/* Gives such a mode to those of the displays that have one and are on. NULL if there is none. */
MlnJob *mln_set_standby_modes_job_new(const GPtrArray *displays);

/* One write of a job's item, in the item's batch, with the checks of the profile that fall due
 * midway: before a lock, and when a profile that was taken on trust draws a reply that does not fit
 * it or a failure. For the main thread. */
#pragma once

#include "jobs/job-private.h"

/* Copies the values. `done` is called once, perhaps at once. */
void mln_job_item_write_checked(MlnJobItem *item, const MlnValues *values, MlnWrittenFunc done);

/* Jobs whose displays switch as one: on each chain, their writes form a batch (link/batch.h). For
 * the main thread. */
#pragma once

#include "jobs/job.h"
#include "link/batch.h"

/* For a job that writes to all its displays side by side. It has no effect while the job is
 * staggered. Gives `job` back. */
MlnJob *mln_job_set_batched(MlnJob *job);
/* Lends the batch of the item's chain in this run, or gives NULL if it writes by itself. */
MlnBatch *mln_job_item_get_batch(MlnJobItem *item);

/* A meeting point for the items of a job, for steps that depend on what the others have read. */
#pragma once

#include "jobs/job.h"

/* Ends a step. Once every item of the job has come here or has finished, `next` is called for
 * each that came, in the job's order. A job has one such point at a time. */
void mln_job_item_wait_for_all(MlnJobItem *item, MlnStep next);

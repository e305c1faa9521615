/* A meeting point for the outcomes of a job, for steps that depend on what the others have read. */
#pragma once

#include "jobs/job.h"

/* Ends a step. Once every outcome of the job has come here or has finished, `next` is called for
 * each that came, in the job's order. A job has one such point at a time. */
void mln_outcome_gather(MlnOutcome *outcome, MlnStep next);

/* The plain jobs: read or write the same settings on many displays, of any mix of families. */
#pragma once

#include "jobs/job.h"

/* NULL `names` reads everything. */
MlnJob *mln_read_job_new(const GPtrArray *displays, const char *const *names, MlnReadFlags flags);

/* NULL, with the display named, if a value is bad for any display of a known profile, or if no
 * display has a setting. A display that alone lacks a setting fails as unsupported. */
MlnJob *mln_write_job_new(const GPtrArray *displays, const MlnValues *values, GError **error);

/* A last step that brings a display to `wanted` and writes only what differs: switches it on
 * first if that is wanted, then reads, then writes. Names and values that this display cannot take
 * are skipped, with the reason. The answer's values are those that were written. */
void mln_outcome_converge(MlnOutcome *outcome, const MlnValues *wanted);

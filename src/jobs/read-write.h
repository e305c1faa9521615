/* The plain jobs: read or write the same settings on many displays, of any mix of families. Values
 * may be spelt as protocol/vocabulary/typed.h takes them. For the main thread; the caller owns
 * what is returned, and the arguments are copied. */
#pragma once

#include "jobs/job.h"
#include "jobs/setting-names.h"

/* NULL `names` reads everything. */
MlnJob *mln_read_job_new(const GPtrArray *displays, const char *const *names, MlnReadFlags flags);

/* NULL, with the display named, if a value is bad for any display of a known profile, or if a name
 * is misspelt. A display that lacks one of the settings fails as unsupported. A reset waits for
 * the backup of jobs/backup/reset-backup.h. */
MlnJob *mln_write_job_new(const GPtrArray *displays, const MlnValues *values, GError **error);

/* The same, and moves each setting of `steps` by its value there, such as "+5" or "-10%". A step
 * starts from a fresh read, made once power, source and modes are written, and stops at the end of
 * the range. What is sent is the sum, which each display keeps for a later run of the job; so no
 * retry moves a setting twice. `steps` may be NULL. */
MlnJob *mln_step_job_new(const GPtrArray *displays, const MlnValues *values, const MlnValues *steps,
                         GError **error);

/* The plain jobs: read or write the same settings on many displays, of any mix of families. */
#pragma once

#include "jobs/job.h"

/* NULL `names` reads everything. */
MlnJob *mln_read_job_new(const GPtrArray *displays, const char *const *names, MlnReadFlags flags);

/* NULL, with the display named, if a value is bad for any display of a known profile, or if a name
 * is misspelt. A display that lacks one of the settings fails as unsupported. A reset waits for
 * the backup of jobs/backup/reset-backup.h. */
MlnJob *mln_write_job_new(const GPtrArray *displays, const MlnValues *values, GError **error);

/* Fails for a name that is no setting at all: not in the vocabulary, nor in a display's profile. */
gboolean mln_settings_check_name(const GPtrArray *displays, const char *name, GError **error);

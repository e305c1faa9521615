/* The plain jobs: read or write the same settings on many displays, of any mix of families. */
#pragma once

#include "jobs/job.h"

/* NULL `names` reads everything. */
MlnJob *mln_read_job_new(const GPtrArray *displays, const char *const *names, MlnReadFlags flags);

/* NULL, with the display named, if a value is bad for any display of a known profile, or if no
 * display has a setting. A display that alone lacks a setting fails as unsupported. */
MlnJob *mln_write_job_new(const GPtrArray *displays, const MlnValues *values, GError **error);

/* Fails as unsupported if it is certain that none of the displays has this setting. */
gboolean mln_settings_check_name(const GPtrArray *displays, const char *name, GError **error);

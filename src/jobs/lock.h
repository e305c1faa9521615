/* Locking displays against their remote controls and keypads, the last step of commissioning. */
#pragma once

#include "jobs/job.h"

/* The settings that a lock concerns, ended by NULL. */
extern const char *const mln_lock_names[];

/* Each display gets those of the locks that it has. */
MlnJob *mln_lock_job_new(const GPtrArray *displays, gboolean locked);

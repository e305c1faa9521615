/* The backup that comes before an action that erases a display's settings. */
#pragma once

#include "jobs/job.h"

/* Stands in the name of such a backup's file. */
#define MLN_SAFEGUARD_LABEL "before-reset"

/* Whether writing these values would erase this display's settings. */
gboolean mln_safeguard_is_needed(MlnDisplay *display, const MlnValues *values);
/* Where the job's backups go; the root of jobs/backup/backup-folder.h unless set. */
void mln_safeguard_set_folder(MlnJob *job, const char *folder);

/* Reads everything and saves it in a file of its own, then calls `next`. If that cannot be done,
 * the outcome fails instead. */
void mln_outcome_safeguard(MlnOutcome *outcome, MlnStep next);
/* That file, or NULL if none was saved. */
const char *mln_safeguard_get_path(MlnOutcome *outcome);

/* The backup that comes before an action that erases a display's settings. */
#pragma once

#include "jobs/job.h"

/* Whether writing these values would erase this display's settings. */
gboolean mln_reset_backup_is_needed(MlnDisplay *display, const MlnValues *values);
/* Where the job's backups go; the root of jobs/backup/backup-folder.h unless set. */
void mln_reset_backup_set_folder(MlnJob *job, const char *folder);

/* Reads everything and saves it in a file of its own, then calls `next`. If that cannot be done,
 * the item fails instead. */
void mln_job_item_back_up(MlnJobItem *item, MlnStep next);
/* Fails the item with the reason that no backup can be taken. Takes the error. */
void mln_reset_backup_give_up(MlnJobItem *item, GError *error);
/* The backup's file, or NULL if none was saved. */
const char *mln_reset_backup_get_path(MlnJobItem *item);

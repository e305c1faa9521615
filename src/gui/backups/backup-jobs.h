/* Taking and restoring a backup in the window's job bar. */
#pragma once

#include "gui/window.h"
#include "jobs/backup/backup.h"

/* Saves it in the window's backup store. */
void mln_window_take_backup(MlnWindow *window, const GPtrArray *displays);

/* Restores those of the displays that the backup knows, or tells the user why it cannot.
 * `completed`, which may be NULL, is called on the job's signal of that name. */
void mln_window_restore_backup(MlnWindow *window, const MlnBackup *backup,
                               const GPtrArray *displays,
                               void (*completed)(MlnWindow *window, MlnJob *job));

/* The "backup" actions: back up, compare, restore and clone, for the site or the selection. */
#pragma once

#include "gui/window.h"
#include "jobs/backup/backup.h"

void mln_backup_actions_install(MlnWindow *window);

/* Backs these displays up to the store. */
void mln_window_take_backup(MlnWindow *window, const GPtrArray *displays);
/* Restores those of the displays that the backup knows, in the job bar. Returns the borrowed job,
 * or NULL if the user was told why there is none. */
MlnJob *mln_window_restore_backup(MlnWindow *window, const MlnBackup *backup,
                                  const GPtrArray *displays);

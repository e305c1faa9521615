/* The backups in the folder of the window's site. Files are read and written off the main thread.
 */
#pragma once

#include "gui/window.h"
#include "jobs/backup/backup-folder.h"

/* Signal: "changed", whenever the folder has been read. */
#define MLN_TYPE_BACKUP_STORE (mln_backup_store_get_type())
G_DECLARE_FINAL_TYPE(MlnBackupStore, mln_backup_store, MLN, BACKUP_STORE, GObject)

/* The window's one store, which follows it from site to site. */
MlnBackupStore *mln_window_get_backup_store(MlnWindow *window);

const char *mln_backup_store_get_folder(MlnBackupStore *self);
/* MlnBackupInfo, the newest first. Of very many, only the newer ones. */
const GPtrArray *mln_backup_store_get_files(MlnBackupStore *self);
/* The latest entry of each display in those files that are full backups, or NULL. */
MlnBackup *mln_backup_store_get_latest(MlnBackupStore *self);
void mln_backup_store_rescan(MlnBackupStore *self);

/* Saves to `path`, or with NULL to a new file on the store, and tells the user how it went. */
void mln_backup_store_save(MlnBackupStore *self, MlnBackup *backup, const char *path);
/* `loaded` is called unless the file is faulty, which the user is told. */
typedef void (*MlnBackupLoaded)(MlnWindow *window, MlnBackup *backup);
void mln_backup_store_load(MlnBackupStore *self, const char *path, MlnBackupLoaded loaded);

/* "2026-03-02 17:30", in local time. `taken` may be NULL. */
char *mln_backup_store_describe_time(GDateTime *taken);

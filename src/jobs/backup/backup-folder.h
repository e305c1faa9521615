/* The folder in which Mullion keeps a site's backups by itself. Each is a file named for its time.
 * Any thread may call these. */
#pragma once

#include "jobs/backup/backup.h"

/* Stands in the name of a backup that was taken before a factory reset. */
#define MLN_RESET_BACKUP_LABEL "before-reset"
/* Likewise before a calibration. Such a backup holds only what that may change. */
#define MLN_CALIBRATION_BACKUP_LABEL "before-calibration"

/* The site's own folder under `root`, or with NULL under $XDG_DATA_HOME/mullion/backups. Displays
 * of no site file, whose `site_path` is NULL, get the root itself. */
char *mln_backup_folder_dup_path(const char *root, const char *site_path);

/* The path for a new file, in a folder that is made if need be. `label` may be NULL. */
char *mln_backup_folder_dup_new_file(const char *folder, const char *label, GError **error);

typedef struct {
    char *path;
    GDateTime *taken; /* or NULL */
    guint n_read, n_unread;
    char *sole_name; /* of a backup of one display, else NULL */
    gboolean before_reset, before_calibration;
} MlnBackupInfo;

typedef struct {
    GPtrArray *files; /* MlnBackupInfo, the newest first; of very many, only the newer ones */
    /* The latest entry of each display in those files, or NULL. A calibration's backup does not
     * count, since it would hide a full one. */
    MlnBackup *latest;
} MlnBackupFolder;

/* An empty one. */
MlnBackupFolder *mln_backup_folder_new(void);
void mln_backup_folder_free(MlnBackupFolder *self);

/* Reads on a thread, and passes over what is no backup. The caller frees the result. Fails only if
 * it was cancelled. */
void mln_backup_folder_read_async(const char *folder, GCancellable *cancellable,
                                  GAsyncReadyCallback callback, gpointer data);
MlnBackupFolder *mln_backup_folder_read_finish(GAsyncResult *result, GError **error);

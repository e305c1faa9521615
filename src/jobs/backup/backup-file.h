/* A backup to and from its file; docs/backups.md describes the format. Any thread may call these.
 */
#pragma once

#include "jobs/backup/backup.h"

#define MLN_BACKUP_FORMAT 1

/* Errors start with the place: "line 3, column 7: " or "displays[2].values.hue: ". */
MlnBackup *mln_backup_parse(GBytes *json, GError **error);
/* Fails if the text would be past the limits that reading has. */
GBytes *mln_backup_format(const MlnBackup *self, GError **error);

/* The errors of these start with the file's name. */

MlnBackup *mln_backup_load(const char *path, GError **error);
/* Whether mln_backup_save() would agree to this file, to be known before the displays are read. */
gboolean mln_backup_check_path(const char *path, GError **error);
/* Adds to a backup that is there already, as mln_backup_merge() does. A file that holds anything
 * else is left alone. */
gboolean mln_backup_save(const MlnBackup *self, const char *path, GError **error);

/* The same on a thread, for callers on the main loop. A save cannot be cancelled. */
void mln_backup_load_async(const char *path, GCancellable *cancellable,
                           GAsyncReadyCallback callback, gpointer data);
MlnBackup *mln_backup_load_finish(GAsyncResult *result, GError **error);
void mln_backup_save_async(MlnBackup *self, const char *path, GAsyncReadyCallback callback,
                           gpointer data);
gboolean mln_backup_save_finish(GAsyncResult *result, GError **error);

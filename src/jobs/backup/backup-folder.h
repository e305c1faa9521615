/* The folder in which Mullion keeps a site's backups by itself. Each is a file named for its time.
 * Any thread may call these. */
#pragma once

#include "jobs/backup/backup.h"

/* The site's own folder under `root`, or with NULL under $XDG_DATA_HOME/mullion/backups. Displays
 * of no site file, whose `site_path` is NULL, get the root itself. */
char *mln_backup_folder_dup_path(const char *root, const char *site_path);

/* The path for a new file, in a folder that is made if need be. `label` may be NULL. */
char *mln_backup_folder_dup_new_file(const char *folder, const char *label, GError **error);

/* The paths of the folder's files, the newest first. */
GStrv mln_backup_folder_list(const char *folder);

/* Whether a backup is of the site that it is used on. Clients call their displays alike, so a name
 * that matches proves little. For the main thread. */
#pragma once

#include "jobs/backup/backup.h"

/* Marks a job of jobs/backup/restore.h with its backup and site, which it then holds. `site` may be
 * NULL. */
void mln_backup_origin_attach(MlnJob *job, const MlnBackup *backup, MlnSite *site);

/* Fails if a merge would replace entries of what seems to be another site's backup. Any thread may
 * call this one. */
gboolean mln_backup_origin_check_update(const MlnBackup *older, const MlnBackup *newer,
                                        GError **error);

/* These take any job, and are FALSE for one that uses no backup. */

/* Whether the answer hangs on the displays' serial numbers, which should then be read first. */
gboolean mln_backup_origin_needs_serials(MlnJob *job);
/* Whether the backup seems to be another site's, by the serial numbers that are known now. One of
 * a new name, a new address and a new panel does not make it so. */
gboolean mln_backup_origin_is_foreign(MlnJob *job);

/* Says that the backup seems to be another site's, and why. */
char *mln_backup_origin_describe(MlnJob *job);

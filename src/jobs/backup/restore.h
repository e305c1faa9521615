/* Using a backup: what has drifted from it, and writing that back. Neither looks at power, the
 * clock, passing states or what cannot be written. */
#pragma once

#include "jobs/backup/backup.h"

typedef enum {
    MLN_RESTORE_DEFAULT = 0,
    /* Leaves out the displays that the backup does not know, which otherwise fail. */
    MLN_RESTORE_KNOWN_ONLY = 1 << 0,
} MlnRestoreFlags;

/* Displays find their entries as in mln_backup_match(), and a backup's sole entry serves any sole
 * display. These fail if the backup knows none of the displays. `site` may be NULL. */

/* An item's values are those that differ, as the display holds them. Drift is no failure. */
MlnJob *mln_compare_job_new(const MlnBackup *backup, MlnSite *site, const GPtrArray *displays,
                            MlnRestoreFlags flags, GError **error);
/* An item's values are those that were written back. */
MlnJob *mln_restore_job_new(const MlnBackup *backup, MlnSite *site, const GPtrArray *displays,
                            MlnRestoreFlags flags, GError **error);

typedef MlnJob *(*MlnRestoreJobNew)(const MlnBackup *backup, MlnSite *site,
                                    const GPtrArray *displays, MlnRestoreFlags flags,
                                    GError **error);

/* How many settings differ; 0 unless the comparison is done. */
guint mln_compare_count_drift(MlnJobItem *item);

/* For an item of either job: the display's entry, or NULL. */
const MlnBackupEntry *mln_restore_get_entry(MlnJobItem *item);
/* The sentence that says that its panel is not the backup's; NULL if it is, or may be. */
char *mln_restore_dup_replacement(MlnJobItem *item);

/* Using a backup: what has drifted from it, writing that back, and copying it to other displays.
 * None of them looks at power, the clock, passing states or what cannot be written. */
#pragma once

#include "jobs/backup/backup.h"

typedef enum {
    MLN_RESTORE_DEFAULT = 0,
    /* Leaves out the displays that the backup does not know, which otherwise fail. */
    MLN_RESTORE_KNOWN_ONLY = 1 << 0,
} MlnRestoreFlags;

/* Displays find their entries as in mln_backup_match(), and a backup's sole entry serves any sole
 * display. These fail if the backup knows none of the displays. `site` may be NULL. */

/* An answer's values are those that differ, as the display holds them. Drift is no failure. */
MlnJob *mln_compare_job_new(const MlnBackup *backup, MlnSite *site, const GPtrArray *displays,
                            MlnRestoreFlags flags, GError **error);
/* An answer's values are those that were written back. */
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

/* Reads the display that is to be copied, for mln_backup_new_from_job(). It fails in standby. */
MlnJob *mln_clone_source_job_new(MlnDisplay *display, GError **error);
/* What a clone of this entry writes. Settings with MLN_TRAIT_PLACE or MLN_TRAIT_TRIM are left out
 * unless `with` has that trait. "profile" names the family whose values they are. Fails if the
 * entry holds no settings. */
MlnValues *mln_clone_pick(const MlnBackupEntry *entry, MlnTraits with, GError **error);
/* The settings of such a clone that another family lacks, or counts on another scale. */
GStrv mln_clone_list_gaps(const MlnProfile *from, const MlnProfile *to, MlnTraits with);
/* An answer's skipped settings are those that the display cannot take. */
MlnJob *mln_clone_job_new(const MlnValues *values, const GPtrArray *displays, GError **error);

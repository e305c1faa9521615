/* All that some displays held at one time, and the job that reads it. jobs/backup/backup-file.h
 * keeps a backup on disk, and jobs/backup/restore.h uses it. */
#pragma once

#include "jobs/job.h"
#include "site/site.h"

/* Entries never change once they are in a backup, so any thread may hold one. */
typedef struct {
    char *name;
    char *address;
    guint id;
    char *profile;    /* NULL if it was never detected */
    char *wall;       /* NULL unless it hung in one */
    guint position;   /* in the wall, from 1 */
    GDateTime *taken; /* or NULL */
    MlnValues *values;
    GStrv skipped; /* the settings that it would not tell; never NULL */
    char *failure; /* the kind of error that left it unread, or NULL */
} MlnBackupEntry;

/* Has empty values, and nothing else. */
MlnBackupEntry *mln_backup_entry_new(void);
/* Says which display this is and where, with no values. `site` may be NULL. */
MlnBackupEntry *mln_backup_entry_new_for_display(MlnDisplay *display, MlnSite *site);
MlnBackupEntry *mln_backup_entry_ref(MlnBackupEntry *self);
void mln_backup_entry_unref(MlnBackupEntry *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnBackupEntry, mln_backup_entry_unref)

/* Whether the display answered and was on, so that its settings are here. */
gboolean mln_backup_entry_has_settings(const MlnBackupEntry *self);
/* Whether both serial numbers are known, and differ. `serial` may be NULL. */
gboolean mln_backup_entry_is_replaced(const MlnBackupEntry *self, const char *serial);
/* Says so in a sentence, with both numbers. */
char *mln_backup_entry_describe_replacement(const MlnBackupEntry *self, const char *serial);

typedef struct {
    char *site;         /* its name, or "" */
    GDateTime *taken;   /* or NULL */
    GPtrArray *entries; /* MlnBackupEntry */
} MlnBackup;

MlnBackup *mln_backup_new(const char *site, GDateTime *taken);
MlnBackup *mln_backup_ref(MlnBackup *self);
void mln_backup_unref(MlnBackup *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnBackup, mln_backup_unref)

/* Reads everything. What a display refuses is skipped. Broadcasts are left out. */
MlnJob *mln_backup_job_new(const char *title, const GPtrArray *displays, GError **error);
/* These take what a read of everything gave. `site` may be NULL. */
MlnBackupEntry *mln_backup_entry_new_from_result(MlnDisplay *display, MlnSite *site,
                                                 const MlnDisplayResult *answer);
MlnBackup *mln_backup_new_from_job(MlnJob *job, MlnSite *site);

/* A display that left some reads unanswered fails with their names, and the rest is still saved.
 * These say whether a result has something to save, and whether any of a finished job's has. */
gboolean mln_backup_result_is_usable(const MlnDisplayResult *answer);
gboolean mln_backup_job_has_read_any(MlnJob *job);

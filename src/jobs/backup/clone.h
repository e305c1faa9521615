/* Copying one display's settings to others, from a backup or from the display itself. Power, the
 * clock and passing states are left out, and so are settings with MLN_TRAIT_PLACE or MLN_TRAIT_TRIM
 * unless `with` has that trait. For the main thread. */
#pragma once

#include "jobs/backup/backup.h"

/* Fails if the entry holds no settings. An item's skipped settings are those that its display
 * cannot take. */
MlnJob *mln_clone_job_new(const MlnBackupEntry *entry, const GPtrArray *targets, MlnTraits with,
                          GError **error);

/* A clone of a display takes two jobs. The first reads `source`, and fails in standby. It is NULL
 * if `targets` holds no other display. */
MlnJob *mln_clone_source_job_new(MlnDisplay *source, const GPtrArray *targets, MlnTraits with,
                                 GError **error);
/* The second, once the first has succeeded. */
MlnJob *mln_clone_job_new_after(MlnJob *source_job, GError **error);

/* The settings of a clone that another family lacks, or counts on another scale. */
GStrv mln_clone_list_gaps(const MlnProfile *from, const MlnProfile *to, MlnTraits with);

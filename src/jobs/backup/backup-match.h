/* Finding a display again in a backup, although it may have been renamed, moved or replaced. */
#pragma once

#include "jobs/backup/backup.h"

/* `newer`, with what only `older` has: other displays, displays that have since failed or been in
 * standby, and settings that the same panel has since refused to tell. */
MlnBackup *mln_backup_merge(const MlnBackup *older, const MlnBackup *newer);

/* For each entry of `older`, the one of `newer` that a merge puts in its place, or NULL. */
GPtrArray *mln_backup_find_successors(const MlnBackup *older, const MlnBackup *newer);

/* The entry of each display, or NULL, at the display's index. An entry is found by name, else by
 * address and ID, else by its place in a wall, and serves one display. `site` may be NULL. */
GPtrArray *mln_backup_match(const MlnBackup *self, MlnSite *site, const GPtrArray *displays);

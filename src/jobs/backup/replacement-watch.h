/* Notices a panel whose serial number is not the one in the latest backup. It reads serial numbers
 * in the background, as displays come on. For the main thread. */
#pragma once

#include "jobs/backup/backup.h"

/* Signal: "changed", when the display that mln_replacement_watch_get_first() gives may be another.
 */
#define MLN_TYPE_REPLACEMENT_WATCH (mln_replacement_watch_get_type())
G_DECLARE_FINAL_TYPE(MlnReplacementWatch, mln_replacement_watch, MLN, REPLACEMENT_WATCH, GObject)

/* Holds the site and the backup, and follows the site's edits. Dropping the watch stops it. */
MlnReplacementWatch *mln_replacement_watch_new(MlnSite *site, MlnBackup *latest);

/* Lends the first replaced display that has not been dismissed, and its entry in the backup. NULL
 * if there is none. */
MlnDisplay *mln_replacement_watch_get_first(MlnReplacementWatch *self, MlnBackupEntry **entry);
/* No watch names that display again while it has this serial number. */
void mln_replacement_watch_dismiss_first(MlnReplacementWatch *self);

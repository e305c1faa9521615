/* What needs attention on a display. The overview, the hand-over report and the command line all
 * ask here, so that they agree. It goes by what the display last told and contacts none; what is
 * not known is no finding. For the main thread. */
#pragma once

#include "jobs/backup/backup.h"

#define MLN_HOT_CELSIUS 65

/* From the most to the least urgent. */
typedef enum {
    MLN_FINDING_SILENT,
    MLN_FINDING_HOT,
    MLN_FINDING_NO_SIGNAL,
    MLN_FINDING_OFF_PLAN, /* its tiling is not that of its place in any wall */
    MLN_FINDING_REPLACED,
} MlnFinding;
#define MLN_N_FINDINGS (MLN_FINDING_REPLACED + 1)

/* The settings to read, leniently, for every finding to be known. Ended by NULL. */
extern const char *const mln_health_names[];

/* `saved` is the display's entry in the latest backup (mln_backup_match()), or NULL. */
gboolean mln_health_has(MlnDisplay *display, const MlnBackupEntry *saved, MlnFinding finding);
/* What was found and what to try, in words that need no knowledge of Mullion. NULL if the display
 * does not have the finding. */
char *mln_health_describe(MlnDisplay *display, const MlnBackupEntry *saved, MlnFinding finding);
/* The name of the setting that holds the warmer sensor's temperature. */
const char *mln_health_get_warmer_sensor(MlnDisplay *display);

const char *mln_finding_get_name(MlnFinding finding);  /* "no-signal" */
const char *mln_finding_get_label(MlnFinding finding); /* translated */

/* Compares displays with a backup, lists what has drifted, and offers to write that back. */
#pragma once

#include "gui/window.h"
#include "jobs/backup/backup.h"

#define MLN_TYPE_DRIFT_DIALOG (mln_drift_dialog_get_type())
G_DECLARE_FINAL_TYPE(MlnDriftDialog, mln_drift_dialog, MLN, DRIFT_DIALOG, AdwWindow)

/* Displays that the backup does not know are left out. */
void mln_drift_dialog_present(MlnWindow *window, MlnBackup *backup, const GPtrArray *displays);

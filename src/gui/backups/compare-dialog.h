/* Compares displays with a backup, lists what has drifted, and offers to write that back. */
#pragma once

#include "gui/window.h"
#include "jobs/backup/backup.h"

#define MLN_TYPE_COMPARE_DIALOG (mln_compare_dialog_get_type())
G_DECLARE_FINAL_TYPE(MlnCompareDialog, mln_compare_dialog, MLN, COMPARE_DIALOG, AdwWindow)

/* Displays that the backup does not know are left out. */
void mln_compare_dialog_present(MlnWindow *window, MlnBackup *backup, const GPtrArray *displays);

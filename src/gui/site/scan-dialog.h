/* The dialog that scans a port or a range of addresses, and adds the displays that are ticked. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_SCAN_DIALOG (mln_scan_dialog_get_type())
G_DECLARE_FINAL_TYPE(MlnScanDialog, mln_scan_dialog, MLN, SCAN_DIALOG, AdwWindow)

void mln_scan_dialog_install(MlnWindow *window);

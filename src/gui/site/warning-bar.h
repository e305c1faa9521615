/* A bar that tells of the slips in a site file (site/store/site-warnings.h), each time the file has
 * been opened or read again. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_WARNING_BAR (mln_warning_bar_get_type())
G_DECLARE_FINAL_TYPE(MlnWarningBar, mln_warning_bar, MLN, WARNING_BAR, AdwBin)

void mln_warning_bar_install(MlnWindow *window);

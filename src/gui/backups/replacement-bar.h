/* Watches the displays' serial numbers, says when one is not that of the latest backup, and offers
 * to give the new panel the settings of its place. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_REPLACEMENT_BAR (mln_replacement_bar_get_type())
G_DECLARE_FINAL_TYPE(MlnReplacementBar, mln_replacement_bar, MLN, REPLACEMENT_BAR, AdwBin)

GtkWidget *mln_replacement_bar_new(MlnWindow *window);

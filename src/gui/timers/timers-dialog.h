/* The site's timers: the week, each one's next run and last result, and the holidays. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_TIMERS_DIALOG (mln_timers_dialog_get_type())
G_DECLARE_FINAL_TYPE(MlnTimersDialog, mln_timers_dialog, MLN, TIMERS_DIALOG, AdwWindow)

/* Raises it, if it is open already. */
void mln_timers_dialog_present(MlnWindow *window);

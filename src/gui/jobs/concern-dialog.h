/* Puts a concern of jobs/preflight.h to the user as a question. */
#pragma once

#include "gui/window.h"
#include "jobs/preflight.h"

/* The dialog's responses, besides "close". */
#define MLN_RESPONSE_GO_AHEAD "go-ahead"
#define MLN_RESPONSE_SWITCH_PROFILE "switch-profile"
#define MLN_RESPONSE_SET_STANDBY_MODE "set-standby-mode"

/* The caller presents it. */
AdwMessageDialog *mln_concern_dialog_new(MlnWindow *window, const MlnConcern *concern);
/* Which of these displays (MlnDisplay) may not come back on, and what to do about it. */
char *mln_displays_describe_power_off(const GPtrArray *displays);

/* The window's warning that a display's replies contradict its profile
 * (jobs/detect/profile-verify.h). */
#pragma once

#include "gui/jobs/guarded-write.h"

/* Checks each display when it is first shown, so that a write seldom has to wait. */
void mln_profile_warning_install(MlnWindow *window);
/* An MlnWriteCheck: switch to the profile that fits, write anyway, or cancel. */
void mln_profile_warning_check(MlnGuardedWrite *write);

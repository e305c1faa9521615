/* Checks the profiles of the displays on show, so that the first write need not wait for that. */
#pragma once

#include "gui/window.h"

void mln_early_profile_check_install(MlnWindow *window);

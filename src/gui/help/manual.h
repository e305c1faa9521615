/* Opens the manual, which the build makes from docs/, in the user's web browser. */
#pragma once

#include "gui/window.h"

/* Adds "manual.open", and F1 for it. */
void mln_manual_install(MlnWindow *window);

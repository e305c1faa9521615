/* The "preset" actions: recall, make, update, rename and remove. Each but the second takes a name.
 */
#pragma once

#include "gui/window.h"

void mln_preset_actions_install(MlnWindow *window);

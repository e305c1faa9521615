/* The list of what is plugged into a new window; gui/window.h tells how to write a feature. */
#pragma once

#include "gui/window.h"

void mln_features_install(MlnWindow *window);

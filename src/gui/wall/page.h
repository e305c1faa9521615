/* Walls in the window: their page, and the "walls" actions that make and rename them. */
#pragma once

#include "gui/window.h"

void mln_wall_page_install(MlnWindow *window);

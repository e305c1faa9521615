/* Reading a wall's layout from its displays, and telling the user what came of it. */
#pragma once

#include "gui/window.h"

void mln_wall_read_back(MlnWindow *window, MlnWall *wall, const GPtrArray *displays);

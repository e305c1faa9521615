/* The "sheet" actions: a list of displays from a CSV file, with a preview, and to one. */
#pragma once

#include "gui/window.h"

void mln_csv_actions_install(MlnWindow *window);

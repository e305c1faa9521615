/* The menu item that records the selected display's replies to a file. */
#pragma once

#include "gui/window.h"

void mln_record_action_install(MlnWindow *window);

/* Starts a search of the settings, wherever the selection's display page is. */
#pragma once

#include "gui/window.h"

/* Adds "settings.search", and Ctrl+K for it. */
void mln_search_action_install(MlnWindow *window);

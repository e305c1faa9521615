/* The "backup" actions: back up, compare, restore and clone, for the site or the selection. */
#pragma once

#include "gui/window.h"

void mln_backup_actions_install(MlnWindow *window);

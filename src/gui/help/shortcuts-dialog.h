/* The list of keyboard shortcuts. It is one scrolling column, because the two of GTK's own dialog
 * do not fit half a screen. */
#pragma once

#include "gui/window.h"

/* Adds "shortcuts.show", and Ctrl+? for it. */
void mln_shortcuts_dialog_install(MlnWindow *window);

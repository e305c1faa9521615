/* The "site" actions: add, edit and remove what is selected, and undo a removal. */
#pragma once

#include "gui/window.h"

void mln_edit_actions_install(MlnWindow *window);
/* Offers Undo in a toast and on Ctrl+Z, for any removal from the site. Takes `undo`. */
void mln_edit_actions_offer_undo(MlnWindow *window, const char *text, MlnSiteRemoval *undo);

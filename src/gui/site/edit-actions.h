/* The "site" actions: add, edit and remove what is selected, and undo a removal. */
#pragma once

#include "gui/window.h"

void mln_site_edits_add(MlnWindow *window);
/* Offers Undo in a toast and on Ctrl+Z, for any removal from the site. Takes `undo`. */
void mln_site_edits_offer_undo(MlnWindow *window, const char *text, MlnUndo *undo);

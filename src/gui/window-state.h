/* What the window remembers from run to run, in GSettings: its size, the recent sites and the
 * selection. Until mln_remembered_open() has succeeded, nothing is read or kept. */
#pragma once

#include "gui/window.h"

/* Gives the window its last size. */
void mln_remembered_open(MlnWindow *window);
/* Paths, the latest first. */
GStrv mln_remembered_dup_sites(MlnWindow *window);
void mln_remembered_add_site(MlnWindow *window, const char *path);
void mln_remembered_forget_site(MlnWindow *window, const char *path);
/* For the latest of the sites. */
void mln_remembered_restore_selection(MlnWindow *window);
/* Keeps the size, and the selection if the window shows the latest of the sites. */
void mln_remembered_save(MlnWindow *window);

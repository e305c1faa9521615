/* What the window remembers from run to run, in GSettings: its size, the recent sites, the
 * selection and the tabs. Until mln_window_state_open() has succeeded, nothing is read or kept. */
#pragma once

#include "gui/window.h"

/* Gives the window its last size. */
void mln_window_state_open(MlnWindow *window);
/* Paths, the latest first. */
GStrv mln_window_state_dup_sites(MlnWindow *window);
void mln_window_state_add_site(MlnWindow *window, const char *path);
void mln_window_state_forget_site(MlnWindow *window, const char *path);
/* For the latest of the sites. */
void mln_window_state_restore_selection(MlnWindow *window);
/* The name of the tab that was chosen last, or NULL. `key` is one of the schema's. */
char *mln_window_state_dup_tab(MlnWindow *window, const char *key);
void mln_window_state_set_tab(MlnWindow *window, const char *key, const char *name);
/* Does both for a stack whose tabs are always there. `key` must be a literal. */
void mln_window_state_keep_tab(MlnWindow *window, const char *key, AdwViewStack *stack);
/* Keeps the size, and the selection if the window shows the latest of the sites. */
void mln_window_state_save(MlnWindow *window);

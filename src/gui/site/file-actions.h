/* Which site the window shows: new, open, save as, the recent ones and the demo. No site is left,
 * and the window does not close, but by way of gui/site/leave-site.h. */
#pragma once

#include "gui/demo.h"
#include "gui/window.h"

void mln_file_actions_install(MlnWindow *window);

/* Each gives a new window its first site, and presents it. A NULL path is the last site. */
void mln_file_actions_start(MlnWindow *window, const char *path);
void mln_file_actions_start_demo(MlnWindow *window);
/* Stops all work, saves what can be saved and closes the window without asking, as on a signal.
 * FALSE if it is doing so already. */
gboolean mln_file_actions_quit(MlnWindow *window);

/* NULL unless the demo is on show. */
const MlnDemo *mln_file_actions_get_demo(MlnWindow *window);
/* Where the demo keeps what would go among the user's files; NULL unless the demo is on show. */
const char *mln_file_actions_get_demo_folder(MlnWindow *window);

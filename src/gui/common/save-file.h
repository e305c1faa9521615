/* Saving a file from the window. The file is checked, locked and written on a thread, since a
 * network folder or another program may keep it waiting. The window stays with its site until that
 * is done, and tells the user of a failure. */
#pragma once

#include "base/file-kind.h"
#include "gui/window.h"

typedef void (*MlnFileDone)(MlnWindow *window, const char *path, gpointer object);

typedef struct {
    const char *path;
    MlnFileKind kind;
    const char *failure; /* the heading of the alert */
    MlnFileDone done;    /* called after a success only; may be NULL */
    gpointer object;     /* a GObject for `done`, held until the end; may be NULL */
} MlnFileSave;

/* Both copy what they need of `save`. */

void mln_window_save_file(MlnWindow *window, const MlnFileSave *save, GBytes *contents);
/* Only finds out whether the file may be written, before the slow work that fills it. `done` is not
 * called if the window is leaving the site. */
void mln_window_check_file(MlnWindow *window, const MlnFileSave *save);

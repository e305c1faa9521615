/* The test picture, filling a monitor. A click, Space and the arrow keys change the pattern, Shift
 * and an arrow key nudge the wall's bezels, and Escape closes it. It stays while the user works in
 * the main window, and goes with that. */
#pragma once

#include "gui/wall/test-picture/test-picture.h"
#include "gui/window.h"

/* Takes the place of the one that is showing. */
void mln_test_picture_window_present(MlnWindow *owner, MlnWall *wall, const MlnTestPicture *picture,
                                     GdkMonitor *monitor);
/* For a colorimeter, until this is called with NULL: the picture, now or once it is shown, is plain
 * white, and Space, Enter and a click call `go_on` instead of changing it. */
void mln_test_picture_window_hold_white(GSourceOnceFunc go_on, gpointer data);
gboolean mln_test_picture_window_holds_white(void);

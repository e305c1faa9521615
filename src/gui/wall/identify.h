/* Identifying from the window. One display blinks at a time, and the program stays until it is put
 * back, also when the window closes or another site is opened. */
#pragma once

#include "gui/window.h"

/* Called when the blinking ends by itself. If it was stopped instead, a failure is a toast. */
typedef void (*MlnBlinkEnded)(MlnDisplay *display, const GError *error, gpointer data);

/* Stops the one before. `n_blinks` is as in jobs/identify.h. */
void mln_blink_start(MlnWindow *window, MlnDisplay *display, guint n_blinks, MlnBlinkEnded ended,
                     gpointer data);
void mln_blink_stop(MlnWindow *window);

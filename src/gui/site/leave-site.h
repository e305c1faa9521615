/* What comes before the window closes or shows another site: nothing is left half done or unsaved
 * unless the user agrees. */
#pragma once

#include "gui/window.h"

/* Asks if writes are under way, stops the site's work and waits for it, saves, and asks if that
 * fails. With `force` it asks nothing. The site is still on show afterwards. */
void mln_window_leave_site_async(MlnWindow *window, gboolean force, GCancellable *cancellable,
                                 GAsyncReadyCallback callback, gpointer data);
/* Fails with G_IO_ERROR_CANCELLED if the user chose to stay, or if another call has taken over.
 * With `force`, any other error is that of the save. */
gboolean mln_window_leave_site_finish(MlnWindow *window, GAsyncResult *result, GError **error);

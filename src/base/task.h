/* Tasks that more than their caller may cancel. Cancel them on the thread that made them. */
#pragma once

#include <gio/gio.h>

/* A task with a cancellable of its own, which also fires when `cancellable` does. Cancelling does
 * not replace the task's result, since work that has been done still counts. */
GTask *mln_task_new_linked(gpointer source, GCancellable *cancellable, GAsyncReadyCallback callback,
                           gpointer data);

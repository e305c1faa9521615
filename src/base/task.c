#include "base/task.h"

GTask *
mln_task_new_linked(gpointer source, GCancellable *cancellable, GAsyncReadyCallback callback,
                    gpointer data)
{
    g_autoptr(GCancellable) own = g_cancellable_new();
    GTask *task = g_task_new(source, own, callback, data);

    g_task_set_check_cancellable(task, FALSE);
    if (cancellable != NULL)
        g_signal_connect_object(cancellable, "cancelled", G_CALLBACK(g_cancellable_cancel), own,
                                G_CONNECT_SWAPPED);
    if (g_cancellable_is_cancelled(cancellable))
        g_cancellable_cancel(own);
    return task;
}

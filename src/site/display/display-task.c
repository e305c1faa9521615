/* What reads and writes share: their result, and their end when the display is edited. */
#include "site/display/display-private.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/task.h"

static G_DEFINE_QUARK(mln_display_epoch, epoch)

MlnDisplayResult *
mln_display_result_new(void)
{
    MlnDisplayResult *self = g_new0(MlnDisplayResult, 1);

    self->values = mln_values_new();
    self->skipped = mln_values_new();
    self->unread = mln_values_new();
    self->frames = g_array_new(FALSE, FALSE, sizeof(MlnFrame));
    return self;
}

void
mln_display_result_free(MlnDisplayResult *self)
{
    if (self == NULL)
        return;
    g_clear_error(&self->error);
    mln_values_free(self->values);
    mln_values_free(self->skipped);
    mln_values_free(self->unread);
    g_array_unref(self->frames);
    g_free(self);
}

GTask *
mln_display_task_new(MlnDisplay *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                     gpointer data)
{
    GTask *task = mln_task_new_linked(self, cancellable, callback, data);

    mln_display_task_follow_epoch(task);
    self->tasks = g_list_prepend(self->tasks, task);
    return task;
}

void
mln_display_task_follow_epoch(GTask *task)
{
    const MlnDisplay *self = g_task_get_source_object(task);

    g_object_set_qdata(G_OBJECT(task), epoch_quark(), GUINT_TO_POINTER(self->epoch));
}

void
mln_display_task_return(GTask *task, MlnDisplayResult *result)
{
    MlnDisplay *self = g_task_get_source_object(task);

    self->tasks = g_list_remove(self->tasks, task);
    g_task_return_pointer(task, result, (GDestroyNotify)mln_display_result_free);
}

void
mln_display_end_epoch(MlnDisplay *self)
{
    self->epoch++;
    for (const GList *task = self->tasks; task != NULL; task = task->next)
        g_cancellable_cancel(g_task_get_cancellable(task->data));
}

guint
mln_display_get_epoch(MlnDisplay *self)
{
    return self->epoch;
}

gboolean
mln_display_check_epoch(MlnDisplay *self, guint epoch, GError **error)
{
    if (self->epoch == epoch)
        return TRUE;
    g_set_error_literal(error, MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                        self->connection == NULL
                            ? _("The display was removed from the site before this was done.")
                            : _("The display's address or profile changed before this was done. "
                                "Try again."));
    return FALSE;
}

MlnDisplayResult *
mln_display_finish(MlnDisplay *self, GAsyncResult *result, GError **error)
{
    const guint epoch = GPOINTER_TO_UINT(g_object_get_qdata(G_OBJECT(result), epoch_quark()));
    MlnDisplayResult *own = g_task_propagate_pointer(G_TASK(result), NULL);

    /* Checked here, because an edit may come between the task's end and its callback. */
    if (epoch != self->epoch) {
        g_clear_error(&own->error);
        mln_display_check_epoch(self, epoch, &own->error);
    }
    if (own->error != NULL)
        g_propagate_error(error, g_error_copy(own->error));
    return own;
}

#include "gui/site/leave-site.h"

#include <glib/gi18n.h>

#include "base/task.h"
#include "gui/common/dialogs.h"

/* On the window: the cancellable of the latest call. */
#define LEAVING_KEY "mln-leaving"

static void begin(GTask *task);

static gboolean
is_forced(GTask *task)
{
    return GPOINTER_TO_INT(g_task_get_task_data(task));
}

static gboolean
return_if_declined(GTask *task, gboolean agreed)
{
    if (!agreed)
        g_cancellable_cancel(g_task_get_cancellable(task));
    return g_task_return_error_if_cancelled(task);
}

static void
on_discard_answered(gboolean agreed, gpointer data)
{
    g_autoptr(GTask) task = data;

    if (!return_if_declined(task, agreed))
        g_task_return_boolean(task, TRUE);
}

static void
on_saved(GObject *store, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    MlnWindow *window = g_task_get_source_object(task);
    g_autoptr(GError) error = NULL;
    const gboolean saved = mln_store_finish(MLN_STORE(store), result, &error);
    const gboolean dirty = mln_store_is_dirty(MLN_STORE(store));
    const gboolean has_file = mln_store_get_path(MLN_STORE(store)) != NULL;

    if (g_task_return_error_if_cancelled(task))
        return;
    /* The window stays usable while it waits, so there may be more to stop or to save by now. */
    if (mln_site_has_awaited_work(mln_window_get_site(window)) || (saved && dirty && has_file))
        begin(task);
    else if (!saved && is_forced(task))
        g_task_return_error(task, g_steal_pointer(&error));
    else if (!dirty || is_forced(task))
        g_task_return_boolean(task, TRUE);
    else
        mln_confirm(GTK_WINDOW(window), _("Discard the Changes?"),
                    _("The latest changes to this site are not in its file. To keep them, cancel "
                      "and choose Save As."),
                    _("_Discard"), on_discard_answered, g_object_ref(task));
}

static void
on_stopped(GObject *site, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;

    if (!return_if_declined(task, mln_site_stop_work_finish(MLN_SITE(site), result, NULL)))
        mln_store_save_async(mln_window_get_store(g_task_get_source_object(task)), NULL, NULL,
                             on_saved, g_object_ref(task));
}

static void
on_stop_answered(gboolean agreed, gpointer data)
{
    g_autoptr(GTask) task = data;

    if (!return_if_declined(task, agreed))
        mln_site_stop_work_async(mln_window_get_site(g_task_get_source_object(task)), NULL,
                                 on_stopped, g_object_ref(task));
}

static void
begin(GTask *task)
{
    MlnWindow *window = g_task_get_source_object(task);
    g_auto(GStrv) writes = mln_site_dup_writes(mln_window_get_site(window));

    if (writes[0] == NULL || is_forced(task)) {
        on_stop_answered(TRUE, g_object_ref(task));
        return;
    }

    g_autofree char *list = g_strjoinv("\n", writes);
    /* Translators: %s is a list of work, such as “Restoring the backup”, each on a line. */
    g_autofree char *body = g_strdup_printf(
        _("%s\n\nThis is still under way. If it is stopped now, some displays will have the new "
          "settings and others the old ones."),
        list);

    mln_confirm(GTK_WINDOW(window), _("Stop Halfway?"), body, _("_Stop"), on_stop_answered,
                g_object_ref(task));
}

void
mln_window_leave_site_async(MlnWindow *window, gboolean force, GCancellable *cancellable,
                            GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = mln_task_new_linked(window, cancellable, callback, data);

    g_cancellable_cancel(g_object_get_data(G_OBJECT(window), LEAVING_KEY));
    g_object_set_data_full(G_OBJECT(window), LEAVING_KEY,
                           g_object_ref(g_task_get_cancellable(task)), g_object_unref);
    g_task_set_check_cancellable(task, TRUE);
    g_task_set_task_data(task, GINT_TO_POINTER(force), NULL);
    mln_close_dialogs(GTK_WINDOW(window));
    begin(task);
}

gboolean
mln_window_leave_site_finish(MlnWindow *window, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

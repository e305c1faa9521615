#include "gui/jobs/guarded-write.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "jobs/read-write.h"

/* Takes the error; NULL is success. */
static void
complete(MlnGuardedWrite *self, GError *error)
{
    if (error != NULL)
        g_task_return_error(self->task, error);
    else
        g_task_return_boolean(self->task, TRUE);
    g_object_unref(self->task);
    g_object_unref(self->job);
    g_ptr_array_unref(self->displays);
    mln_values_free(self->values);
    g_clear_pointer(&self->own_values, g_hash_table_unref);
    g_free(self);
}

static GError *
dup_first_error(MlnJob *job)
{
    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        MlnJobItem *item = mln_job_get_item(job, i);
        GError *error = mln_job_item_get_result(item)->error;

        if (error == NULL)
            continue;
        error = g_error_copy(error);
        if (mln_job_get_n_items(job) > 1)
            g_prefix_error(&error, "%s: ", mln_display_get_name(mln_job_item_get_display(item)));
        return error;
    }
    return NULL;
}

static void
on_job_finished(GObject *job, GAsyncResult *result, gpointer data)
{
    complete(data, mln_job_run_finish(MLN_JOB(job), result) ? NULL : dup_first_error(MLN_JOB(job)));
}

void
mln_guarded_write_proceed(MlnGuardedWrite *self)
{
    MlnWriteCheck check = mln_write_checks[self->next_check++];

    if (check != NULL) {
        check(self);
        return;
    }
    mln_job_run_async(self->job, on_job_finished, self);
    if (self->watched)
        mln_window_watch_job(self->window, self->job);
}

void
mln_guarded_write_cancel(MlnGuardedWrite *self)
{
    complete(self, g_error_new_literal(G_IO_ERROR, G_IO_ERROR_CANCELLED, _("Nothing was sent.")));
}

static void
on_answered(gboolean agreed, gpointer self)
{
    if (agreed)
        mln_guarded_write_proceed(self);
    else
        mln_guarded_write_cancel(self);
}

void
mln_guarded_write_ask(MlnGuardedWrite *self, const char *heading, const char *body,
                      const char *verb)
{
    mln_confirm(GTK_WINDOW(self->window), heading, body, verb, on_answered, self);
}

static MlnGuardedWrite *
write_new(GTask *task, MlnJob *job, const MlnValues *values, gboolean watched)
{
    MlnGuardedWrite *self = g_new0(MlnGuardedWrite, 1);

    self->window = g_task_get_source_object(task);
    self->task = g_object_ref(task);
    self->job = g_object_ref(job);
    self->watched = watched;
    self->values = values != NULL ? mln_values_copy(values) : mln_values_new();
    self->displays = g_ptr_array_new();
    for (guint i = 0; i < mln_job_get_n_items(job); i++)
        g_ptr_array_add(self->displays, mln_job_item_get_display(mln_job_get_item(job, i)));
    return self;
}

static void
toast_failure(GObject *window, GAsyncResult *result, gpointer data)
{
    g_autoptr(MlnDisplay) display = data;
    g_autoptr(GError) error = NULL;

    if (!mln_window_write_finish(result, &error))
        mln_window_toast_error(MLN_WINDOW(window), mln_display_get_name(display), error);
}

void
mln_window_write_async(MlnWindow *window, const GPtrArray *displays, const MlnValues *values,
                       GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task =
        callback == NULL && displays->len == 1
            ? g_task_new(window, NULL, toast_failure, g_object_ref(displays->pdata[0]))
            : g_task_new(window, NULL, callback, data);
    GError *error = NULL;
    g_autoptr(MlnJob) job = mln_write_job_new(displays, values, &error);

    if (job == NULL) {
        if (callback == NULL && displays->len > 1)
            mln_window_toast_error(window, NULL, error);
        g_task_return_error(task, error);
        return;
    }
    mln_job_set_priority(job, MLN_PRIORITY_USER);
    mln_guarded_write_proceed(write_new(task, job, values, displays->len > 1));
}

void
mln_window_run_job_async(MlnWindow *window, MlnJob *job, const MlnValues *values,
                         GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(window, NULL, callback, data);

    mln_guarded_write_proceed(write_new(task, job, values, TRUE));
}

void
mln_window_run_varied_job(MlnWindow *window, MlnJob *job,
                          const MlnValues *(*get_values)(MlnJob *job, guint index))
{
    g_autoptr(GTask) task = g_task_new(window, NULL, NULL, NULL);
    MlnGuardedWrite *self = write_new(task, job, NULL, TRUE);

    self->own_values = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < self->displays->len; i++)
        g_hash_table_insert(self->own_values, self->displays->pdata[i],
                            (gpointer)get_values(job, i));
    mln_guarded_write_proceed(self);
}

const MlnValues *
mln_guarded_write_get_values(const MlnGuardedWrite *self, MlnDisplay *display)
{
    return self->own_values != NULL ? g_hash_table_lookup(self->own_values, display) : self->values;
}

void
mln_window_run_quiet_job_async(MlnWindow *window, MlnJob *job, GAsyncReadyCallback callback,
                               gpointer data)
{
    g_autoptr(GTask) task = g_task_new(window, NULL, callback, data);

    g_application_hold(g_application_get_default());
    g_task_set_task_data(task, g_application_get_default(), (GDestroyNotify)g_application_release);
    mln_guarded_write_proceed(write_new(task, job, NULL, FALSE));
}

gboolean
mln_window_write_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

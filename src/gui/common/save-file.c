#include "gui/common/save-file.h"

#include "base/atomic-file.h"
#include "gui/common/dialogs.h"

typedef struct {
    GTask *work;
    char *path;
    MlnFileKind kind;
    GBytes *contents; /* NULL for a check */
    char *failure;
    MlnFileDone done;
    GObject *object;
} Saving;

static void
free_saving(Saving *self)
{
    g_clear_object(&self->object);
    g_object_unref(self->work);
    g_bytes_unref(self->contents);
    g_free(self->failure);
    g_free(self->path);
    g_free(self);
}

static void
on_finished(GObject *source, GAsyncResult *result, gpointer data)
{
    Saving *self = data;
    MlnWindow *window = g_task_get_source_object(self->work);
    const gboolean is_needless =
        self->contents == NULL && g_cancellable_is_cancelled(g_task_get_cancellable(self->work));
    g_autoptr(GError) error = NULL;

    if (!g_task_propagate_boolean(G_TASK(result), &error))
        mln_alert(GTK_WINDOW(window), self->failure, error->message);
    else if (self->done != NULL && !is_needless)
        self->done(window, self->path, self->object);
    free_saving(self);
}

static void
run_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const Saving *self = data;
    GError *error = NULL;

    if (self->contents != NULL
            ? mln_file_write(self->path, self->kind, g_bytes_get_data(self->contents, NULL),
                             g_bytes_get_size(self->contents), &error)
            : mln_file_check_writable(self->path, self->kind, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void
start(MlnWindow *window, const MlnFileSave *save, GBytes *contents)
{
    Saving *self = g_new(Saving, 1);
    g_autoptr(GTask) task = g_task_new(NULL, NULL, on_finished, self);

    *self = (Saving){
        .work = mln_window_begin_work(window),
        .path = g_strdup(save->path),
        .kind = save->kind,
        .contents = contents != NULL ? g_bytes_ref(contents) : NULL,
        .failure = g_strdup(save->failure),
        .done = save->done,
        .object = save->object != NULL ? g_object_ref(save->object) : NULL,
    };
    g_task_set_task_data(task, self, NULL);
    g_task_run_in_thread(task, run_in_thread);
}

void
mln_window_save_file(MlnWindow *window, const MlnFileSave *save, GBytes *contents)
{
    g_return_if_fail(contents != NULL);
    start(window, save, contents);
}

void
mln_window_check_file(MlnWindow *window, const MlnFileSave *save)
{
    start(window, save, NULL);
}

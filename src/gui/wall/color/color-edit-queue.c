#include "gui/wall/color/color-edit-queue.h"

#include "gui/jobs/job-runner.h"
#include "jobs/wall/color-match.h"

#define QUEUE_KEY "mln-color-edit-queue"

typedef struct {
    MlnJob *job;
    const char *name; /* interned; NULL for a copy or an undo */
    int value;
    gboolean is_undo;
} Step;

struct _MlnColorEditQueue {
    GObject parent_instance;
    GQueue waiting; /* the head is running */
    GQueue done;    /* the latest first */
};

G_DEFINE_FINAL_TYPE(MlnColorEditQueue, mln_color_edit_queue, G_TYPE_OBJECT)

static guint changed_signal;

static void
free_step(gpointer step)
{
    g_object_unref(((Step *)step)->job);
    g_free(step);
}

static MlnDisplay *
get_display(const Step *step)
{
    return mln_job_item_get_display(mln_job_get_item(step->job, 0));
}

static gboolean
sets(const Step *step, MlnDisplay *display, const char *name)
{
    return step != NULL && name != NULL && step->name == g_intern_string(name) &&
           get_display(step) == display;
}

static void start_head(MlnColorEditQueue *self, MlnWindow *window);

static void
on_finished(GObject *window, GAsyncResult *result, gpointer data)
{
    g_autoptr(MlnColorEditQueue) self = data;
    Step *step = g_queue_pop_head(&self->waiting);
    g_autoptr(MlnJob) undo = step->is_undo ? NULL : mln_undo_trims_job_new(step->job);
    g_autoptr(GError) error = NULL;

    if (!mln_window_run_job_finish(MLN_WINDOW(window), result, &error) && step->name != NULL)
        mln_window_toast_error(MLN_WINDOW(window), mln_display_get_name(get_display(step)), error);
    if (undo != NULL && !sets(g_queue_peek_head(&self->done), get_display(step), step->name))
        g_queue_push_head(&self->done, step);
    else
        free_step(step);
    start_head(self, MLN_WINDOW(window));
}

static void
start_head(MlnColorEditQueue *self, MlnWindow *window)
{
    const Step *step = g_queue_peek_head(&self->waiting);

    if (step != NULL && step->name != NULL) {
        mln_job_set_priority(step->job, MLN_PRIORITY_USER);
        mln_window_run_job_async(window, step->job, MLN_RUN_QUIETLY, NULL, on_finished,
                                 g_object_ref(self));
    } else if (step != NULL) {
        mln_window_run_job_async(window, step->job, MLN_RUN_IN_JOB_BAR, NULL, on_finished,
                                 g_object_ref(self));
    }
    g_signal_emit(self, changed_signal, 0);
}

static void
enqueue(MlnColorEditQueue *self, MlnWindow *window, Step step)
{
    g_queue_push_tail(&self->waiting, g_memdup2(&step, sizeof step));
    if (self->waiting.length == 1)
        start_head(self, window);
}

void
mln_color_edit_queue_set(MlnColorEditQueue *self, MlnWindow *window, MlnDisplay *display,
                         const char *name, int value)
{
    g_autoptr(MlnValues) values = mln_values_new();

    mln_values_set_int(values, name, value);
    if (self->waiting.length > 1 && sets(g_queue_peek_tail(&self->waiting), display, name))
        free_step(g_queue_pop_tail(&self->waiting));
    enqueue(self, window,
            (Step){mln_trim_job_new(display, values), g_intern_string(name), value, FALSE});
}

gboolean
mln_color_edit_queue_get_wanted(MlnColorEditQueue *self, MlnDisplay *display, const char *name,
                                int *value)
{
    for (const GList *link = self->waiting.tail; link != NULL; link = link->prev) {
        if (sets(link->data, display, name)) {
            *value = ((const Step *)link->data)->value;
            return TRUE;
        }
    }
    return FALSE;
}

void
mln_color_edit_queue_copy(MlnColorEditQueue *self, MlnWindow *window, MlnDisplay *reference,
                          const GPtrArray *displays)
{
    enqueue(self, window, (Step){.job = mln_copy_trims_job_new(reference, displays)});
}

gboolean
mln_color_edit_queue_can_undo(MlnColorEditQueue *self)
{
    return self->waiting.length == 0 && self->done.length > 0;
}

void
mln_color_edit_queue_undo(MlnColorEditQueue *self, MlnWindow *window)
{
    if (!mln_color_edit_queue_can_undo(self))
        return;

    Step *step = g_queue_pop_head(&self->done);

    enqueue(self, window, (Step){.job = mln_undo_trims_job_new(step->job), .is_undo = TRUE});
    free_step(step);
}

static void
mln_color_edit_queue_finalize(GObject *object)
{
    g_queue_clear_full(&MLN_COLOR_EDIT_QUEUE(object)->done, free_step);
    G_OBJECT_CLASS(mln_color_edit_queue_parent_class)->finalize(object);
}

static void
mln_color_edit_queue_class_init(MlnColorEditQueueClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_color_edit_queue_finalize;
    changed_signal = g_signal_new("changed", MLN_TYPE_COLOR_EDIT_QUEUE, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);
}

static void
mln_color_edit_queue_init(MlnColorEditQueue *self)
{
}

MlnColorEditQueue *
mln_wall_get_color_edit_queue(MlnWall *wall)
{
    if (g_object_get_data(G_OBJECT(wall), QUEUE_KEY) == NULL)
        g_object_set_data_full(G_OBJECT(wall), QUEUE_KEY,
                               g_object_new(MLN_TYPE_COLOR_EDIT_QUEUE, NULL), g_object_unref);
    return g_object_get_data(G_OBJECT(wall), QUEUE_KEY);
}

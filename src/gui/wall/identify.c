#include "gui/wall/identify.h"

#include "gui/jobs/job-runner.h"
#include "jobs/identify.h"

#define BLINK_KEY "mln-blink"

typedef struct {
    MlnJob *job;
    MlnDisplay *display;
    MlnBlinkEnded ended;
    gpointer data;
    gboolean stopped;
} Blink;

static void
stop(Blink *self)
{
    self->stopped = TRUE;
    mln_job_cancel(self->job);
}

static void
on_finished(GObject *window, GAsyncResult *result, gpointer data)
{
    g_autofree Blink *self = data;
    g_autoptr(GError) error = NULL;
    const char *name = mln_display_get_name(self->display);
    const gboolean leaving = g_cancellable_is_cancelled(g_task_get_cancellable(G_TASK(result)));

    mln_window_run_job_finish(MLN_WINDOW(window), result, &error);
    if (g_object_get_data(window, BLINK_KEY) == self)
        g_object_set_data(window, BLINK_KEY, NULL);

    if (!self->stopped && !leaving)
        self->ended(self->display, error, self->data);
    else if (error != NULL && !leaving)
        mln_window_toast_error(MLN_WINDOW(window), name, error);
    else if (error != NULL && !g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        g_printerr("%s: %s\n", name, error->message);
    g_object_unref(self->job);
}

void
mln_blink_start(MlnWindow *window, MlnDisplay *display, guint n_blinks, MlnBlinkEnded ended,
                gpointer data)
{
    const GPtrArray displays = {(gpointer[]){display}, 1};
    Blink *self = g_new(Blink, 1);

    mln_blink_stop(window);
    *self = (Blink){.job = mln_identify_job_new(&displays, n_blinks, MLN_IDENTIFY_PAUSE_MS),
                    .display = display,
                    .ended = ended,
                    .data = data};
    g_object_set_data(G_OBJECT(window), BLINK_KEY, self);
    mln_window_run_job_async(window, self->job, MLN_RUN_QUIETLY, NULL, on_finished, self);
}

void
mln_blink_stop(MlnWindow *window)
{
    Blink *self = g_object_get_data(G_OBJECT(window), BLINK_KEY);

    if (self != NULL)
        stop(self);
}

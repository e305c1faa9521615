#include "gui/wall/bezel-nudge.h"

#include "gui/common/form-dialog.h"
#include "gui/jobs/job-runner.h"

#define NUDGES_KEY "mln-bezel-nudges"

/* A wall has these while its job runs. */
typedef struct {
    MlnWall *wall;
    MlnJob *job;
    int steps[MLN_N_BEZELS]; /* for the next job */
} Nudges;

static void start(Nudges *self, MlnWindow *window);

static void
end(Nudges *self)
{
    g_object_set_data(G_OBJECT(self->wall), NUDGES_KEY, NULL);
    g_object_unref(self->wall);
    g_free(self);
}

static void
on_finished(GObject *source, GAsyncResult *result, gpointer data)
{
    Nudges *self = data;
    g_autoptr(MlnJob) job = g_steal_pointer(&self->job);
    const gboolean leaving = g_cancellable_is_cancelled(g_task_get_cancellable(G_TASK(result)));
    /* A tile that fails does not cost the others the nudges that have come in meanwhile. */
    const gboolean moved = !leaving && mln_job_get_n_finished(job) > mln_job_get_n_failed(job);

    if (!leaving && mln_job_get_n_failed(job) > 0)
        mln_window_watch_job(MLN_WINDOW(source), job);
    if (moved &&
        (self->steps[MLN_BEZELS_BESIDE] != 0 || self->steps[MLN_BEZELS_ABOVE_AND_BELOW] != 0))
        start(self, MLN_WINDOW(source));
    else
        end(self);
}

static void
start(Nudges *self, MlnWindow *window)
{
    g_autoptr(GError) error = NULL;

    if (mln_form_check_in_site(window, self->wall, &error))
        self->job = mln_bezel_job_new(self->wall, self->steps, &error);
    if (self->job == NULL) {
        mln_window_toast_error(window, NULL, error);
        end(self);
        return;
    }
    self->steps[MLN_BEZELS_BESIDE] = self->steps[MLN_BEZELS_ABOVE_AND_BELOW] = 0;
    mln_job_set_priority(self->job, MLN_PRIORITY_USER);
    mln_window_run_job_async(window, self->job, MLN_RUN_QUIETLY, NULL, on_finished, self);
}

void
mln_bezel_nudge(MlnWindow *window, MlnWall *wall, MlnBezels bezels, int step)
{
    Nudges *self = g_object_get_data(G_OBJECT(wall), NUDGES_KEY);

    if (self != NULL) {
        self->steps[bezels] += step;
        return;
    }
    self = g_new0(Nudges, 1);
    self->wall = g_object_ref(wall);
    self->steps[bezels] = step;
    g_object_set_data(G_OBJECT(wall), NUDGES_KEY, self);
    start(self, window);
}

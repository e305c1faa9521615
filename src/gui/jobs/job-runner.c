#include "gui/jobs/job-runner.h"

typedef struct {
    MlnWindow *window; /* weak */
    MlnSite *site;     /* weak */
    MlnJobEnded ended;
    gpointer data;
    GDestroyNotify destroy;
} Run;

static void
free_run(gpointer data, GClosure *closure)
{
    Run *run = data;

    g_clear_weak_pointer(&run->window);
    g_clear_weak_pointer(&run->site);
    if (run->destroy != NULL)
        run->destroy(run->data);
    g_free(run);
}

gboolean
mln_job_was_cancelled(MlnJob *job)
{
    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        const MlnDisplayResult *answer = mln_job_item_get_result(mln_job_get_item(job, i));

        if (g_error_matches(answer->error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
            return TRUE;
    }
    return FALSE;
}

static void
on_running_changed(MlnJob *job, GParamSpec *spec, gpointer data)
{
    const Run *run = data;

    if (!mln_job_is_running(job) && !mln_job_was_cancelled(job) && run->window != NULL &&
        gtk_widget_get_visible(GTK_WIDGET(run->window)) &&
        run->site == mln_window_get_site(run->window))
        run->ended(run->window, job, run->data);
}

void
mln_job_run_in_window(MlnWindow *window, MlnJob *job, MlnJobEnded ended, gpointer data,
                      GDestroyNotify destroy)
{
    Run *run = g_new(Run, 1);

    *run = (Run){.ended = ended, .data = data, .destroy = destroy};
    g_set_weak_pointer(&run->window, window);
    g_set_weak_pointer(&run->site, mln_window_get_site(window));
    g_signal_connect_data(job, "notify::running", G_CALLBACK(on_running_changed), run, free_run,
                          G_CONNECT_DEFAULT);
    mln_job_run_async(job, NULL, NULL);
    mln_window_watch_job(window, job);
}

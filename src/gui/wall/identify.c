#include "gui/wall/identify.h"

#include "gui/jobs/guarded-write.h"
#include "jobs/identify.h"

#define BLINK_KEY "mln-blink"

typedef struct {
    MlnJob *job;
    MlnDisplay *display;
    MlnConnection *connection; /* which must outlast the site */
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

    mln_window_write_finish(result, &error);
    g_signal_handlers_disconnect_by_data(window, self);
    if (g_object_get_data(window, BLINK_KEY) == self)
        g_object_set_data(window, BLINK_KEY, NULL);

    if (!self->stopped)
        self->ended(self->display, error, self->data);
    else if (error != NULL && gtk_widget_get_realized(GTK_WIDGET(window)))
        mln_window_toast_error(MLN_WINDOW(window), name, error);
    else if (error != NULL && !g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        g_printerr("%s: %s\n", name, error->message);
    g_object_unref(self->job);
    g_clear_object(&self->connection);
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
    g_set_object(&self->connection, mln_display_get_connection(display));
    g_object_set_data(G_OBJECT(window), BLINK_KEY, self);
    g_signal_connect_swapped(window, "unrealize", G_CALLBACK(stop), self);
    g_signal_connect_swapped(window, "notify::site", G_CALLBACK(stop), self);
    mln_window_run_quiet_job_async(window, self->job, on_finished, self);
}

void
mln_blink_stop(MlnWindow *window)
{
    Blink *self = g_object_get_data(G_OBJECT(window), BLINK_KEY);

    if (self != NULL)
        stop(self);
}

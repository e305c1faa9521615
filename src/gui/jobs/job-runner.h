/* The one way in which the window runs a job. It first puts the concerns of jobs/preflight.h to the
 * user. From its start the run is work of the site, which cancels it when the site is left.
 *
 * To act on what a job found, connect to its "completed": that comes after a retry from the job bar
 * too, and never once the window has left the site. */
#pragma once

#include "gui/window.h"

typedef enum {
    MLN_RUN_IN_JOB_BAR, /* with Cancel, Retry Failed and Details */
    MLN_RUN_QUIETLY,    /* the caller shows how it goes */
} MlnRunStyle;

/* Holds the job. One that has run before retries its failures. The callback may be NULL. */
void mln_window_run_job_async(MlnWindow *window, MlnJob *job, MlnRunStyle style,
                              GCancellable *cancellable, GAsyncReadyCallback callback,
                              gpointer data);
/* The error is that of mln_job_run_finish(), or G_IO_ERROR_CANCELLED if the user said no. */
gboolean mln_window_run_job_finish(MlnWindow *window, GAsyncResult *result, GError **error);

/* Short for a run in the job bar whose end nobody waits for. */
void mln_window_run_job(MlnWindow *window, MlnJob *job);

/* Short for a job that writes settings, or does an action, at the user's priority. Several displays
 * get the job bar. With a NULL callback, a failure that the job bar does not show is a toast. It is
 * finished by mln_window_run_job_finish(). */
void mln_window_write_async(MlnWindow *window, const GPtrArray *displays, const MlnValues *values,
                            GAsyncReadyCallback callback, gpointer data);

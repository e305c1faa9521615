/* Jobs that read, and whose result is then kept: a backup, a report, a preset. */
#pragma once

#include "gui/window.h"

typedef void (*MlnJobEnded)(MlnWindow *window, MlnJob *job, gpointer data);

/* Runs the job in the job bar. `ended` is called after the first run and after each retry, unless
 * the user cancelled it or has left the site. The job keeps `data`. */
void mln_job_run_in_window(MlnWindow *window, MlnJob *job, MlnJobEnded ended, gpointer data,
                           GDestroyNotify destroy);
/* Whether the last run was stopped before it had reached every display. */
gboolean mln_job_was_cancelled(MlnJob *job);

/* Any MlnJob: its progress, Cancel, a result for each display, and Retry Failed. The caller starts
 * the first run. The view must be in the window or one of its dialogs. */
#pragma once

#include <gtk/gtk.h>

#include "jobs/job.h"

/* Property: "compact" (boolean, construct only): leaves out the list of results. */
#define MLN_TYPE_JOB_VIEW (mln_job_view_get_type())
G_DECLARE_FINAL_TYPE(MlnJobView, mln_job_view, MLN, JOB_VIEW, GtkBox)

/* The job may be NULL. */
void mln_job_view_set_job(MlnJobView *self, MlnJob *job);
/* The view in a dialog. Closing it leaves the job running. */
void mln_job_view_present(GtkWindow *parent, MlnJob *job);

/* The strip at the foot of the window that follows the latest job. It goes away by itself after a
 * success and stays after a failure. An earlier job that fails comes back into it. */
#pragma once

#include <adwaita.h>

#include "jobs/job.h"

#define MLN_TYPE_JOB_BAR (mln_job_bar_get_type())
G_DECLARE_FINAL_TYPE(MlnJobBar, mln_job_bar, MLN, JOB_BAR, AdwBin)

void mln_job_bar_watch(MlnJobBar *self, MlnJob *job);
/* Forgets every job, as when another site is opened. */
void mln_job_bar_clear(MlnJobBar *self);

/* What a job and its items say to each other. */
#pragma once

#include "jobs/job.h"

MlnJobItem *mln_job_item_new(MlnJob *job, MlnDisplay *display, guint index);
/* Back to waiting, with an empty answer. */
void mln_job_item_reset(MlnJobItem *self);
void mln_job_item_start(MlnJobItem *self, MlnStep first);
/* The job has gone; the item lives on in someone's list. */
void mln_job_item_orphan(MlnJobItem *self);

GCancellable *mln_job_get_cancellable(MlnJob *self);
MlnProfileUse mln_job_get_profile_use(MlnJob *self);
/* NULL if the job has not said. */
const MlnValues *mln_job_get_values(MlnJob *self, MlnJobItem *item);
gboolean mln_job_switches_on(MlnJob *self, MlnJobItem *item);
void mln_job_note_finished(MlnJob *self, MlnJobItem *item);

/* What job.c and job-item.c say to each other. */
#pragma once

#include "jobs/job.h"

MlnJobItem *mln_job_item_new(MlnJob *job, MlnDisplay *display, guint index);
/* Back to waiting, with an empty result. */
void mln_job_item_reset(MlnJobItem *self);
/* `prepare` may be NULL. */
void mln_job_item_start(MlnJobItem *self, MlnStep prepare, MlnStep first);
/* The job has gone; the item lives on in someone's list. */
void mln_job_item_orphan(MlnJobItem *self);

guint mln_job_get_stagger(MlnJob *self);
GCancellable *mln_job_get_cancellable(MlnJob *self);
/* NULL if the job has none. */
MlnJobValuesFunc mln_job_get_values_func(MlnJob *self);
void mln_job_note_finished(MlnJob *self, MlnJobItem *item);

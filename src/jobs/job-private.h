/* What job.c and job-item.c say to each other, and to the code that extends every job. */
#pragma once

#include "jobs/job.h"

MlnJobItem *mln_job_item_new(MlnJob *job, MlnDisplay *display, guint index);
/* Back to waiting, with an empty result. */
void mln_job_item_reset(MlnJobItem *self);
/* `prepare` may be NULL. */
void mln_job_item_start(MlnJobItem *self, MlnStep prepare, MlnStep first);
/* The job has gone; the item lives on in someone's list. */
void mln_job_item_orphan(MlnJobItem *self);

/* Borrows the answer, and may take its error. After a success, the display is unedited. */
typedef void (*MlnWrittenFunc)(MlnJobItem *item, MlnDisplayResult *answer);
/* Makes the writes of mln_job_item_write(), which are plain ones in a job that has none. */
typedef void (*MlnWriteFunc)(MlnJobItem *item, const MlnValues *values, MlnWrittenFunc done);
void mln_job_set_write_func(MlnJob *self, MlnWriteFunc write_func);
MlnWriteFunc mln_job_get_write_func(MlnJob *self);

guint mln_job_get_stagger(MlnJob *self);
GCancellable *mln_job_get_cancellable(MlnJob *self);
/* NULL if the job has none. */
MlnJobValuesFunc mln_job_get_values_func(MlnJob *self);
void mln_job_note_finished(MlnJob *self, MlnJobItem *item);

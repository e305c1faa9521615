/* What a job and its outcomes say to each other. */
#pragma once

#include "jobs/job.h"

MlnOutcome *mln_outcome_new(MlnJob *job, MlnDisplay *display, guint index);
/* Back to waiting, with an empty answer. */
void mln_outcome_reset(MlnOutcome *self);
void mln_outcome_start(MlnOutcome *self, MlnStep first);
/* The job has gone; the outcome lives on in someone's list. */
void mln_outcome_orphan(MlnOutcome *self);

GCancellable *mln_job_get_cancellable(MlnJob *self);
MlnProfileUse mln_job_get_profile_use(MlnJob *self);
/* NULL if the job has not said. */
const MlnValues *mln_job_get_intent(MlnJob *self, MlnOutcome *outcome);
gboolean mln_job_switches_on(MlnJob *self, MlnOutcome *outcome);
void mln_job_note_finished(MlnJob *self, MlnOutcome *outcome);

/* Work on many displays at once: a list model with one MlnOutcome a display. Every bulk action of
 * the window and every mullionctl command that contacts displays is an MlnJob, so progress,
 * cancelling and retrying the failures are written once.
 *
 * A job is defined by its first step. A step is called for each display, side by side, and ends
 * with exactly one of mln_outcome_read(), _write() or _finish(), now or later. A display whose
 * profile is not known yet is detected before the first step. */
#pragma once

#include "site/display/display-io.h"

typedef enum {
    MLN_OUTCOME_WAITING,
    MLN_OUTCOME_RUNNING,
    MLN_OUTCOME_DONE,
    MLN_OUTCOME_FAILED,
} MlnOutcomeState;

/* What a job does about each display's profile before its first step. */
typedef enum {
    MLN_PROFILE_TRUSTED,  /* a missing one is detected */
    MLN_PROFILE_CHECKED,  /* a chosen one is also checked: see jobs/detect/profile-verify.h */
    MLN_PROFILE_ENFORCED, /* and a display that contradicts it fails as invalid */
    MLN_PROFILE_IGNORED,  /* the steps need none */
} MlnProfileUse;

/* Property: "state" (uint, an MlnOutcomeState). */
#define MLN_TYPE_OUTCOME (mln_outcome_get_type())
G_DECLARE_FINAL_TYPE(MlnOutcome, mln_outcome, MLN, OUTCOME, GObject)

/* Properties: "title" (string), "running" (boolean), "n-finished", "n-failed" (uint).
 * Signal: "outcome-finished" (MlnOutcome *). */
#define MLN_TYPE_JOB (mln_job_get_type())
G_DECLARE_FINAL_TYPE(MlnJob, mln_job, MLN, JOB, GObject)

typedef void (*MlnStep)(MlnOutcome *outcome, gpointer job_data);
/* Lends what the steps will write to this display, with "" for what they only read. */
typedef const MlnValues *(*MlnIntent)(MlnOutcome *outcome, gpointer job_data);

/* `displays` holds MlnDisplay. `title` is translated and says what is being done. */
MlnJob *mln_job_new(const char *title, const GPtrArray *displays, MlnStep first, gpointer job_data,
                    GDestroyNotify destroy);
gpointer mln_job_get_data(MlnJob *self);
const char *mln_job_get_title(MlnJob *self);
void mln_job_set_write_flags(MlnJob *self, MlnWriteFlags flags);
MlnWriteFlags mln_job_get_write_flags(MlnJob *self);
/* MLN_PRIORITY_JOB unless set. */
void mln_job_set_priority(MlnJob *self, MlnPriority priority);
MlnPriority mln_job_get_priority(MlnJob *self);
/* MLN_PROFILE_TRUSTED unless set. A dry run checks no profile. */
void mln_job_set_profile_use(MlnJob *self, MlnProfileUse use);
/* A job that switches displays on must tell its intent: then one with no profile is woken to be
 * detected, and silence does not end the check of a chosen one. */
void mln_job_set_intent(MlnJob *self, MlnIntent intent);
gboolean mln_job_has_intent(MlnJob *self);
/* Starts the displays this far apart, in their order, instead of all at once. */
void mln_job_set_stagger(MlnJob *self, guint milliseconds);

/* Runs every outcome that is not done; so a second run retries just the failures. */
void mln_job_run_async(MlnJob *self, GAsyncReadyCallback callback, gpointer data);
/* Whether every display succeeded. */
gboolean mln_job_run_finish(MlnJob *self, GAsyncResult *result);
/* What has not been sent is dropped, and fails as cancelled. The run still finishes. Before the
 * first run, it cancels that. */
void mln_job_cancel(MlnJob *self);

gboolean mln_job_is_running(MlnJob *self);
guint mln_job_get_n_outcomes(MlnJob *self);
guint mln_job_get_n_finished(MlnJob *self);
guint mln_job_get_n_failed(MlnJob *self);
MlnOutcome *mln_job_get_outcome(MlnJob *self, guint index);

MlnJob *mln_outcome_get_job(MlnOutcome *self);
guint mln_outcome_get_index(MlnOutcome *self);
MlnDisplay *mln_outcome_get_display(MlnOutcome *self);
MlnOutcomeState mln_outcome_get_state(MlnOutcome *self);
/* All that the steps' reads and writes gave, merged, and the error if it failed. Steps may edit
 * `values` and `skipped` to leave just what the user should see. */
MlnAnswer *mln_outcome_get_answer(MlnOutcome *self);
GCancellable *mln_outcome_get_cancellable(MlnOutcome *self);
/* For work that would do harm if left half done: from here on, the outcome has no cancellable. */
void mln_outcome_see_through(MlnOutcome *self);

/* On success these call `next`, or finish the outcome if that is NULL; a failure finishes it. */
void mln_outcome_read(MlnOutcome *self, const char *const *names, MlnReadFlags flags, MlnStep next);
void mln_outcome_write(MlnOutcome *self, const MlnValues *values, MlnStep next);
/* Takes the error; NULL is success. */
void mln_outcome_finish(MlnOutcome *self, GError *error);

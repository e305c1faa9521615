/* Work on many displays at once: a list model with one MlnJobItem a display. Every bulk action of
 * the window and every mullionctl command that contacts displays is an MlnJob, so progress,
 * cancelling and retrying the failures are written once.
 *
 * A job is defined by its first step. A step is called for each display, side by side, and ends
 * with exactly one of mln_job_item_read(), _write() or _finish(), now or later. A display whose
 * profile is not known yet is detected before the first step. */
#pragma once

#include "site/display/display-io.h"

typedef enum {
    MLN_JOB_ITEM_WAITING,
    MLN_JOB_ITEM_RUNNING,
    MLN_JOB_ITEM_DONE,
    MLN_JOB_ITEM_FAILED,
} MlnJobItemState;

/* What a job does about each display's profile before its first step. */
typedef enum {
    MLN_PROFILE_TRUSTED,  /* a missing one is detected */
    MLN_PROFILE_CHECKED,  /* a chosen one is also checked: see jobs/detect/profile-verify.h */
    MLN_PROFILE_ENFORCED, /* and a display that contradicts it fails as invalid */
    MLN_PROFILE_IGNORED,  /* the steps need none */
} MlnProfileUse;

/* Property: "state" (uint, an MlnJobItemState). */
#define MLN_TYPE_JOB_ITEM (mln_job_item_get_type())
G_DECLARE_FINAL_TYPE(MlnJobItem, mln_job_item, MLN, JOB_ITEM, GObject)

/* Properties: "title" (string), "running" (boolean), "n-finished", "n-failed" (uint).
 * Signal: "item-finished" (MlnJobItem *). */
#define MLN_TYPE_JOB (mln_job_get_type())
G_DECLARE_FINAL_TYPE(MlnJob, mln_job, MLN, JOB, GObject)

typedef void (*MlnStep)(MlnJobItem *item, gpointer job_data);
/* Lends what the steps will write to this display, with "" for what they only read. */
typedef const MlnValues *(*MlnJobValuesFunc)(MlnJobItem *item, gpointer job_data);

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
void mln_job_set_values_func(MlnJob *self, MlnJobValuesFunc intent);
gboolean mln_job_has_values_func(MlnJob *self);
/* Starts the displays this far apart, in their order, instead of all at once. */
void mln_job_set_stagger(MlnJob *self, guint milliseconds);

/* Runs every item that is not done; so a second run retries just the failures. */
void mln_job_run_async(MlnJob *self, GAsyncReadyCallback callback, gpointer data);
/* Whether every display succeeded. */
gboolean mln_job_run_finish(MlnJob *self, GAsyncResult *result);
/* What has not been sent is dropped, and fails as cancelled. The run still finishes. Before the
 * first run, it cancels that. */
void mln_job_cancel(MlnJob *self);

gboolean mln_job_is_running(MlnJob *self);
guint mln_job_get_n_items(MlnJob *self);
guint mln_job_get_n_finished(MlnJob *self);
guint mln_job_get_n_failed(MlnJob *self);
MlnJobItem *mln_job_get_item(MlnJob *self, guint index);

MlnJob *mln_job_item_get_job(MlnJobItem *self);
guint mln_job_item_get_index(MlnJobItem *self);
MlnDisplay *mln_job_item_get_display(MlnJobItem *self);
MlnJobItemState mln_job_item_get_state(MlnJobItem *self);
/* All that the steps' reads and writes gave, merged, and the error if it failed. Steps may edit
 * `values` and `skipped` to leave just what the user should see. */
MlnDisplayResult *mln_job_item_get_result(MlnJobItem *self);
GCancellable *mln_job_item_get_cancellable(MlnJobItem *self);
/* For work that would do harm if left half done: from here on, the item has no cancellable. */
void mln_job_item_set_uncancellable(MlnJobItem *self);

/* On success these call `next`, or finish the item if that is NULL; a failure finishes it. */
void mln_job_item_read(MlnJobItem *self, const char *const *names, MlnReadFlags flags,
                       MlnStep next);
void mln_job_item_write(MlnJobItem *self, const MlnValues *values, MlnStep next);
/* Takes the error; NULL is success. */
void mln_job_item_complete(MlnJobItem *self, GError *error);

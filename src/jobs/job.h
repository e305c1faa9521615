/* Work on many displays at once: a list model with one MlnJobItem a display. Every bulk action of
 * the window and every mullionctl command that contacts displays is an MlnJob, so progress,
 * cancelling and retrying the failures are written once. For the main thread.
 *
 * A job is defined by its first step. A step is called for each display, side by side, and ends
 * with exactly one of mln_job_item_read(), _write(), _continue() or _complete(), now or later. An
 * item whose display is removed, or is edited once its steps have begun, fails and reaches no
 * further step.
 *
 * A job owns its items, and they hold their displays. While it runs, it keeps itself alive and is
 * work of its displays' site (site/site-work.h), which may cancel it. Most jobs need a profile, and
 * are made with jobs/profile-job.h. */
#pragma once

#include "site/display/display-io.h"
#include "site/site-work.h"

typedef enum {
    MLN_JOB_ITEM_WAITING,
    MLN_JOB_ITEM_RUNNING,
    MLN_JOB_ITEM_DONE,
    MLN_JOB_ITEM_FAILED,
} MlnJobItemState;

/* What a job does to its displays. */
typedef enum {
    MLN_JOB_READS,
    MLN_JOB_WRITES,
    MLN_JOB_WRITES_AT_ONCE,    /* it heeds what is known of a wrong profile, but adds no reads */
    MLN_JOB_WRITES_AND_UNDOES, /* it leaves all as it was, also when it is cancelled */
    MLN_JOB_SENDS_RAW,         /* bytes that the user typed, to which no profile applies */
} MlnJobKind;

/* Property: "state" (uint, an MlnJobItemState). */
#define MLN_TYPE_JOB_ITEM (mln_job_item_get_type())
G_DECLARE_FINAL_TYPE(MlnJobItem, mln_job_item, MLN, JOB_ITEM, GObject)

/* Properties: "title" (string), "running" (boolean), "n-finished", "n-failed" (uint).
 * Signals: "item-finished" (MlnJobItem *); "completed", after each run that was not cancelled,
 * whether or not displays failed. */
#define MLN_TYPE_JOB (mln_job_get_type())
G_DECLARE_FINAL_TYPE(MlnJob, mln_job, MLN, JOB, GObject)

typedef void (*MlnStep)(MlnJobItem *item, gpointer job_data);
/* Lends what the steps will write to this display, with "" for what they only read. */
typedef const MlnValues *(*MlnJobValuesFunc)(MlnJobItem *item, gpointer job_data);

/* `displays` holds MlnDisplay. `title` is translated and says what is being done. */
MlnJob *mln_job_new(MlnJobKind kind, const char *title, const GPtrArray *displays, MlnStep first,
                    gpointer job_data, GDestroyNotify destroy);
MlnJobKind mln_job_get_kind(MlnJob *self);
gpointer mln_job_get_data(MlnJob *self);
const char *mln_job_get_title(MlnJob *self);
void mln_job_set_write_flags(MlnJob *self, MlnWriteFlags flags);
MlnWriteFlags mln_job_get_write_flags(MlnJob *self);
/* MLN_PRIORITY_JOB unless set. */
void mln_job_set_priority(MlnJob *self, MlnPriority priority);
MlnPriority mln_job_get_priority(MlnJob *self);
/* The user has agreed beforehand to all that jobs/preflight.h would ask. */
void mln_job_set_forced(MlnJob *self, gboolean forced);
gboolean mln_job_is_forced(MlnJob *self);
/* A job that may switch power or do harm must tell its values, for the checks before a write and
 * so that a display with no profile can be woken to be detected. */
void mln_job_set_values_func(MlnJob *self, MlnJobValuesFunc values_func);
/* `prepare` runs for each item before its first step, and ends with mln_job_item_begin() or
 * mln_job_item_complete(). */
void mln_job_set_prepare(MlnJob *self, MlnStep prepare);
/* Starts the displays this far apart, in their order, instead of all at once. */
void mln_job_set_stagger(MlnJob *self, guint milliseconds);

/* Runs every item that is not done; so a second run retries just the failures.
 * `cancellable` does what mln_job_cancel() does. */
void mln_job_run_async(MlnJob *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                       gpointer data);
/* Fails unless every display succeeded. The error is that of the first that failed, with its name
 * in front if the job has several. */
gboolean mln_job_run_finish(MlnJob *self, GAsyncResult *result, GError **error);
/* What has not been sent is dropped, and fails as cancelled. The run still finishes. Before the
 * first run, it cancels that. */
void mln_job_cancel(MlnJob *self);

gboolean mln_job_is_running(MlnJob *self);
/* Enters a task that serves the job as work of its displays' site. */
void mln_job_add_work(MlnJob *self, GTask *task);
guint mln_job_get_n_items(MlnJob *self);
guint mln_job_get_n_finished(MlnJob *self);
guint mln_job_get_n_failed(MlnJob *self);
MlnJobItem *mln_job_get_item(MlnJob *self, guint index);

MlnJob *mln_job_item_get_job(MlnJobItem *self);
guint mln_job_item_get_index(MlnJobItem *self);
MlnDisplay *mln_job_item_get_display(MlnJobItem *self);
/* The profile with which the steps ran, whatever the display has since; NULL before them. */
const MlnProfile *mln_job_item_get_profile(MlnJobItem *self);
/* What the job will write to this display, or NULL if it has not said. */
const MlnValues *mln_job_item_get_values(MlnJobItem *self);
gboolean mln_job_item_switches_on(MlnJobItem *self);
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
/* Calls the job's first step. */
void mln_job_item_begin(MlnJobItem *self);
/* After a wait of any other kind: calls `next`, unless the display has been edited meanwhile. */
void mln_job_item_continue(MlnJobItem *self, MlnStep next);
/* Takes the error; NULL is success. */
void mln_job_item_complete(MlnJobItem *self, GError *error);

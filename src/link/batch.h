/* Writes to several displays of one chain that are to take effect together. The worker makes the
 * reads that they need, then sends the sets back to back, and then reads them all back.
 *
 * A set waits until every member has one ready or has left. It does not wait for a member that is
 * timing out, nor for long. A member may write several times; each time is a round of its own.
 * Make and change a batch on the main thread. The I/O thread only reads it. */
#pragma once

#include "link/worker.h"

typedef struct MlnBatch MlnBatch;

/* `link` has the options of the chain's connection. */
MlnBatch *mln_batch_new(const MlnLinkOptions *link);
MlnBatch *mln_batch_ref(MlnBatch *self);
void mln_batch_unref(MlnBatch *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnBatch, mln_batch_unref)

/* When the job began, in monotonic time. A block that it has read since is not read again for a
 * write, if that was the display's last word. At first this is when the batch was made. */
void mln_batch_set_start(MlnBatch *self, gint64 time);
gint64 mln_batch_get_start(const MlnBatch *self);

/* Members are monitor IDs. Add all of them before the first write. */
void mln_batch_set_member(MlnBatch *self, guint8 id, gboolean member);
gboolean mln_batch_has_member(const MlnBatch *self, guint8 id);
/* How long the wire may stand idle for a member whose write has not come, in microseconds. */
gint64 mln_batch_get_patience(const MlnBatch *self);

/* The member will write no more, so the others stop waiting for it. */
void mln_worker_leave_batch(MlnWorker *self, MlnBatch *batch, guint8 id);

/* What a write may have besides. All zeros is a plain write. */
typedef struct {
    MlnBatch *batch;
    /* How many displays the cable has, if that is known; else 0. Where so many members have the
     * very same set, and it can be read back and does no harm, it goes as one broadcast. */
    guint listeners;
    /* A second command, whose set goes out with the batch before the first is read back. Its result
     * goes to `on_followed`. If it cannot go early, that is G_IO_ERROR_CANCELLED, and unwritten. */
    const MlnCommand *follower;
    GAsyncReadyCallback on_followed;
    /* If the block that is read does not fit the profile, fail with G_IO_ERROR_INVALID_DATA. */
    gboolean wary;
} MlnWriteOptions;

/* As mln_worker_write_async(). Both callbacks get `data`. */
void mln_worker_write_with_async(MlnWorker *self, const MlnTarget *target,
                                 const MlnCommand *command, const MlnValues *values,
                                 MlnWriteFlags flags, MlnPriority priority,
                                 const MlnWriteOptions *options, GCancellable *cancellable,
                                 GAsyncReadyCallback callback, gpointer data);
/* Finishes the write or its follower, as mln_worker_finish() does. */
MlnRequestResult *mln_worker_write_with_finish(MlnWorker *self, GAsyncResult *result,
                                               GError **error);

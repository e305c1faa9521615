#include "link/batch.h"

/* The patience is this part of the timeout, up to a limit. */
#define PATIENCE_PART 5
#define PATIENCE_MAX G_TIME_SPAN_SECOND

struct MlnBatch {
    gint64 patience, start;
    int members[MLN_ID_MAX + 1]; /* atomic */
};

MlnBatch *
mln_batch_new(const MlnLinkOptions *link)
{
    MlnBatch *self = g_atomic_rc_box_new0(MlnBatch);
    const guint timeout_ms = link->timeout_ms != 0 ? link->timeout_ms : MLN_DEFAULT_TIMEOUT_MS;

    self->patience = MIN(timeout_ms * G_TIME_SPAN_MILLISECOND / PATIENCE_PART, PATIENCE_MAX);
    self->start = g_get_monotonic_time();
    return self;
}

MlnBatch *
mln_batch_ref(MlnBatch *self)
{
    return g_atomic_rc_box_acquire(self);
}

void
mln_batch_unref(MlnBatch *self)
{
    g_atomic_rc_box_release(self);
}

void
mln_batch_set_start(MlnBatch *self, gint64 time)
{
    self->start = time;
}

gint64
mln_batch_get_start(const MlnBatch *self)
{
    return self->start;
}

void
mln_batch_set_member(MlnBatch *self, guint8 id, gboolean member)
{
    g_atomic_int_set(&self->members[id], member);
}

gboolean
mln_batch_has_member(const MlnBatch *self, guint8 id)
{
    return g_atomic_int_get(&self->members[id]);
}

gint64
mln_batch_get_patience(const MlnBatch *self)
{
    return self->patience;
}

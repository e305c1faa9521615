/* The simulator's thread. It runs a GMainLoop, whose one source serves the descriptors of `polls`
 * and the timed events. Every callback runs on that thread with the lock held. */
#pragma once

#include "base/posix/poll-set.h"

typedef struct {
    MlnPollSet *polls;

    /*< private >*/
    GMutex lock;
    GMainLoop *loop;
    GThread *thread;
    gboolean stopping;
    GTree *events;
    guint64 n_scheduled;
} MlnSimTimeline;

MlnSimTimeline *mln_sim_timeline_new(GError **error);
void mln_sim_timeline_start(MlnSimTimeline *self);
/* Joins the thread and drops the events that are still due. */
void mln_sim_timeline_stop(MlnSimTimeline *self);
void mln_sim_timeline_free(MlnSimTimeline *self);

/* Other threads hold the lock to schedule, to use `polls`, and around all that callbacks touch. */
void mln_sim_timeline_lock(MlnSimTimeline *self);
void mln_sim_timeline_unlock(MlnSimTimeline *self);

/* `func` is told the monotonic time at which it was due, not that at which it runs, so that a
 * series of events does not drift. Events of one time run in the order of these calls. `destroy`
 * frees `data` afterwards, and may be NULL. */
void mln_sim_timeline_schedule(MlnSimTimeline *self, gint64 when, MlnPollFunc func, gpointer data,
                               GDestroyNotify destroy);

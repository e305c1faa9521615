/* The simulator's thread: descriptors and timed events, at a cost that does not grow with the
 * number of idle displays. Every callback runs with the loop's lock held. */
#pragma once

#include <glib.h>

typedef struct MlnSimLoop MlnSimLoop;

/* `when` is the monotonic time that the event was due, not the time that it runs, so that a
 * series of events does not drift. For a descriptor it is the present. */
typedef void (*MlnSimFunc)(gpointer data, gint64 when);

MlnSimLoop *mln_sim_loop_new(GError **error);
void mln_sim_loop_start(MlnSimLoop *self);
/* Joins the thread and drops the events that are still due. */
void mln_sim_loop_stop(MlnSimLoop *self);
void mln_sim_loop_free(MlnSimLoop *self);

/* Other threads hold the lock around the calls below, and around all that callbacks touch. */
void mln_sim_loop_lock(MlnSimLoop *self);
void mln_sim_loop_unlock(MlnSimLoop *self);

/* The descriptor must not block: `func` may be called when there is nothing to read. */
void mln_sim_loop_watch(MlnSimLoop *self, int fd, MlnSimFunc func, gpointer data);
/* The same, but only once for each change, so `func` must read all that there is. */
void mln_sim_loop_watch_changes(MlnSimLoop *self, int fd, MlnSimFunc func, gpointer data);
void mln_sim_loop_unwatch(MlnSimLoop *self, int fd);
/* Events of one time run in the order of these calls. `destroy` may be NULL. */
void mln_sim_loop_schedule(MlnSimLoop *self, gint64 when, MlnSimFunc func, gpointer data,
                           GDestroyNotify destroy);

/* Each network display takes two descriptors while it has a client. */
void mln_sim_raise_file_limit(void);
gint64 mln_sim_get_file_limit(void);

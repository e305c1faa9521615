/* Many descriptors and an exact alarm behind one descriptor, for a main context to watch. By itself
 * that would look at every descriptor in each turn, and keep time only to the millisecond.
 *
 * It has no lock: one thread at a time may use it. The descriptors stay the caller's. */
#pragma once

#include <glib.h>

typedef struct MlnPollSet MlnPollSet;
typedef void (*MlnPollFunc)(gpointer data, gint64 now);

/* NULL leaves the cause in errno. */
MlnPollSet *mln_poll_set_new(void);
void mln_poll_set_free(MlnPollSet *self);

/* It is readable while one of the set is, and from the time of the alarm. */
int mln_poll_set_get_fd(const MlnPollSet *self);
/* Calls the function of each descriptor that is ready. */
void mln_poll_set_dispatch(MlnPollSet *self);

/* The descriptor must not block, since `func` may be called with nothing to read. With `changes`
 * it is called only once for each change, and must read all that there is. */
void mln_poll_set_add(MlnPollSet *self, int fd, gboolean changes, MlnPollFunc func, gpointer data);
/* The same for a socket that is connecting: `func` is called when that has worked or failed, and
 * must remove it. */
void mln_poll_set_add_connecting(MlnPollSet *self, int fd, MlnPollFunc func, gpointer data);
void mln_poll_set_remove(MlnPollSet *self, int fd);
/* Takes a monotonic time, or 0 for none. The alarm rings until it is set anew. */
void mln_poll_set_set_alarm(MlnPollSet *self, gint64 time);

/* The one thread, with its own main context, on which all connections do their work. */
#pragma once

#include "base/posix/poll-set.h"

typedef void (*MlnIoFunc)(gpointer data);

/* From any thread. Calls run on the I/O thread, in order. */
void mln_io_post(MlnIoFunc func, gpointer data);

/* The rest is for the I/O thread alone. */

GMainContext *mln_io_get_context(void);
/* Where sockets are watched, at a cost that does not grow with their number. */
MlnPollSet *mln_io_get_sockets(void);

/* It must not move or be freed while it is set. */
typedef struct {
    MlnIoFunc func;
    gpointer data;
    GSequenceIter *place; /* NULL while it is not set */
} MlnDeadline;

#define MLN_NEVER G_MAXINT64

/* Calls `func` once at that monotonic time, instead of any time set before. MLN_NEVER stops it. */
void mln_deadline_set(MlnDeadline *self, gint64 time);

/* Sends power reads one after another without waiting out the silence, and sorts what comes back
 * by the monitor ID that each reply carries. Whatever it hears still has to be confirmed alone.
 * All of this is for the main thread. */
#pragma once

#include "site/connection.h"

/* One power read. */
typedef struct {
    guint8 id;
    MlnFraming framing;
    guint8 power_code; /* of a probe that was heard: what it reported, or 0 */
} MlnProbe;

typedef struct {
    GArray *heard;    /* MlnProbe, by the shape of the reply; none twice */
    GArray *suspects; /* MlnProbe: unanswered ones that garbled bytes may have been the answer to */
    guint baud;       /* of a search: the rate at which something was heard, or 0 */
} MlnSweep;

void mln_sweep_free(MlnSweep *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnSweep, mln_sweep_free)

typedef struct {
    guint baud;             /* the worker's rate where it is not the connection's; else 0 */
    gboolean until_heard;   /* end with the first reply */
    void (*sent)(gpointer); /* called with the callback's data after each probe; or NULL */
} MlnSweepOptions;

/* The framings in the order to send them. A SICP display may take bytes of an 0xA6 frame for a
 * size and wait for the rest, so SICP goes first. */
extern const MlnFraming mln_sweep_framings[MLN_N_FRAMINGS];
/* A new array of MlnProbe, with those IDs in each framing. */
GArray *mln_probes_new(guint first_id, guint last_id);

/* Copies the probes and the options. */
void mln_sweep_async(MlnConnection *connection, const GArray *probes,
                     const MlnSweepOptions *options, GCancellable *cancellable,
                     GAsyncReadyCallback callback, gpointer data);
/* The caller frees the result. Fails if there is no link; silence is no failure. */
MlnSweep *mln_sweep_finish(MlnConnection *connection, GAsyncResult *result, GError **error);

/* baud-search.c */

/* Whether this is a serial port on which every display but `asked_id` is known to be silent. */
gboolean mln_baud_search_is_allowed(MlnConnection *connection, guint asked_id);
/* Sweeps at each other rate until something is heard, and leaves the worker at that rate. */
void mln_baud_search_async(MlnConnection *connection, GArray *probes, GCancellable *cancellable,
                           GAsyncReadyCallback callback, gpointer data);
/* Gives the last sweep, which the caller frees. */
MlnSweep *mln_baud_search_finish(MlnConnection *connection, GAsyncResult *result, GError **error);
/* Must follow every search. Makes `baud` the connection's rate, or with 0 returns to its own. */
void mln_baud_search_end(MlnConnection *connection, guint baud);
guint mln_connection_get_baud(MlnConnection *connection);

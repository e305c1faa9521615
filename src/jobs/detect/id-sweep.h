/* Sends reads one after another without waiting out the silence, and sorts what comes back
 * by the monitor ID that each reply carries. Whatever it hears still has to be confirmed alone.
 * All of this is for the main thread. */
#pragma once

#include "site/connection.h"

/* One read of one display. */
typedef struct {
    guint8 id;
    MlnFraming framing;
    guint8 power_code; /* of a probe that was heard: what it reported, or 0 */
    MlnOpcode read;    /* of the power state unless it is present */
} MlnProbe;

typedef struct {
    GArray *heard;    /* MlnProbe, by the shape of the reply; none twice */
    GArray *suspects; /* MlnProbe: unanswered ones that garbled bytes may have been the answer to */
    guint baud;       /* of a search: the rate at which something was heard, or 0 */
    GArray *replies;  /* MlnFrame: with `until_all`, the reports and refusals that fit a probe */
    GByteArray *noise; /* the first of the bytes that belong to no frame */
} MlnSweep;

void mln_sweep_free(MlnSweep *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnSweep, mln_sweep_free)
/* Lends that display's reply. NULL if there is none, or there are several that differ. */
const MlnFrame *mln_sweep_find_reply(const MlnSweep *self, guint8 id, MlnFraming framing);

typedef struct {
    guint baud;             /* the worker's rate where it is not the connection's; else 0 */
    gboolean until_heard;   /* end with the first reply */
    gboolean until_all;     /* end once every probe has a reply */
    guint listen_ms;        /* after the last probe, if that is longer than the timeout */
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

/* An engine's share of a serial port that other programs want too: how long its turn lasts, what it
 * must finish first, and which displays may still be answering another program. It does no I/O.
 * The engine embeds it, zeroed. For the I/O thread alone. */
#pragma once

#include "link/engine/request-queue.h"

#define MLN_PORT_SHARE_IDS 256

typedef struct {
    /*< private >*/
    gboolean has_had_turn;
    gboolean keep_next;  /* the next turn is to be a long one */
    gboolean keeping;    /* this one is */
    gboolean progressed; /* a request has come further in this turn */
    gint64 ends_at;      /* if another program waits */
    gint64 raw_owed_until;
    gint64 leaving_since;                       /* 0 until it has begun to finish its writes */
    guint8 out_of_step[MLN_PORT_SHARE_IDS / 8]; /* a bit for each monitor ID */
} MlnPortShare;

/* The port has opened. `waited` says that another program had it just before. */
void mln_port_share_begin(MlnPortShare *self, gboolean waited);
/* Makes the present turn, or else the next, long enough to read values and write what follows. */
void mln_port_share_keep(MlnPortShare *self, gboolean is_open);

/* Whether the display has not answered since another program had the port. */
gboolean mln_port_share_is_out_of_step(const MlnPortShare *self, guint8 id);
void mln_port_share_note_reply(MlnPortShare *self, const MlnTurn *turn, const MlnReply *reply);
/* Raw bytes went out, whose replies may come until then. */
void mln_port_share_note_raw(MlnPortShare *self, gint64 owed_until);
gint64 mln_port_share_get_raw_owed_time(const MlnPortShare *self);

/* No other program waits, or none does any more. */
void mln_port_share_stay(MlnPortShare *self);

/* The rest is for while another program waits. */

/* When the turn is over. `quiet_since` is the end of the last exchange. */
gint64 mln_port_share_get_end(const MlnPortShare *self, const MlnRequestQueue *queue,
                              gint64 quiet_since);
/* Ends the turn instead of the exchange that was picked, if that is for a dead display and not the
 * turn's first. Gives whether it did. */
gboolean mln_port_share_end_before(MlnPortShare *self, const MlnTurn *turn);
/* Once it is over: like mln_request_queue_pick(), among the writes that must be finished first. */
gboolean mln_port_share_pick_last(MlnPortShare *self, MlnRequestQueue *queue, MlnTurn *turn,
                                  gint64 *wake_at);
/* From when on no reply is owed: a time, perhaps past. */
gint64 mln_port_share_get_clear_time(const MlnPortShare *self, const MlnRequestQueue *queue);

/* A transport that opens when it is wanted, heals with back-off, and knows whether the other end
 * hangs up after each reply. For the I/O thread alone. */
#pragma once

#include "link/transport/socket-budget.h"
#include "link/transport/transport.h"
#include "link/worker.h"

typedef struct {
    /* The line is open, or worth asking again. */
    void (*ready)(gpointer owner);
    void (*failed)(gpointer owner, const GError *error);
    void (*received)(gpointer owner, const guint8 *bytes, gsize size);
    /* The other end has gone; `used` says that it had answered before. */
    void (*lost)(gpointer owner, gboolean used);
} MlnLineEvents;

typedef struct {
    MlnAddress *address;
    char *name;
    MlnLinkOptions options; /* with the defaults filled in */

    /*< private >*/
    const MlnLineEvents *events;
    gpointer owner;
    MlnTransport *transport;
    gboolean open;
    MlnSocketClaim claim;
    gint64 closed_at;  /* when it was last open */
    guint quick_tries; /* failed, since it was last open */
    gint64 retry_at;
    GError *error; /* of the last attempt to open, if that failed */
    gint64 back_off, back_off_until;
    guint replies; /* since it opened */
    gint64 replied_at;
    gboolean hangs_up;
} MlnLine;

void mln_line_init(MlnLine *self, const MlnAddress *address, const MlnLineEvents *events,
                   gpointer owner);
void mln_line_clear(MlnLine *self);
/* Closes the line if the baud rate changes. */
void mln_line_set_options(MlnLine *self, const MlnLinkOptions *options);
gint64 mln_line_get_timeout(const MlnLine *self);

/* When the next frame may be sent: a time, perhaps past, or MLN_NEVER if an event will tell.
 * Starts to open the line if need be. `careful` is for a frame that cannot be sent again. */
gint64 mln_line_prepare(MlnLine *self, gboolean careful);
/* The last failure to open, while it is too early for background work to try again; else NULL. */
const GError *mln_line_get_back_off(const MlnLine *self);
/* Gives the time at which the last byte will have left, or 0 if the other end has gone. */
gint64 mln_line_send(MlnLine *self, const guint8 *bytes, gsize size);
void mln_line_note_reply(MlnLine *self);
/* With nothing to do: closes the line once it has been idle since then for long enough. Gives the
 * time to call again, or MLN_NEVER. */
gint64 mln_line_rest(MlnLine *self, gint64 idle_since);
void mln_line_close(MlnLine *self);
/* Closes it, and keeps background work off it for a while. */
void mln_line_give_up(MlnLine *self, const GError *error);

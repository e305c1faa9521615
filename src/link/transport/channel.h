/* A transport that opens when it is wanted, heals with back-off, and knows whether the other end
 * hangs up after each reply. Its owner embeds it, and may read the public fields. After
 * mln_channel_init() it is for the I/O thread alone. */
#pragma once

#include "link/transport/socket-budget.h"
#include "link/transport/telnet.h"
#include "link/transport/transport.h"
#include "link/worker.h"

typedef struct {
    /* The channel is open, worth asking again, or wanted by another program. */
    void (*ready)(gpointer owner);
    /* A serial port has opened; `waited` says that another program had it. `ready` follows. */
    void (*turn_began)(gpointer owner, gboolean waited);
    void (*failed)(gpointer owner, const GError *error);
    void (*received)(gpointer owner, const guint8 *bytes, gsize size);
    /* The other end has gone; `used` says that it had answered before. */
    void (*lost)(gpointer owner, gboolean used);
} MlnChannelEvents;

typedef struct {
    MlnAddress *address;
    char *name;
    MlnLinkOptions options; /* with the defaults filled in */
    /* Since the last reply, on the present or last connection: */
    char *text;      /* what was said in text, safe to show; or NULL */
    gboolean filler; /* bytes of FF came, and nothing else */

    /*< private >*/
    const MlnChannelEvents *events;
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
    guint named_baud; /* 0 unless the options name one */
    MlnTelnet telnet;
    GByteArray *greeting; /* what came before the channel was open; NULL for nothing */
    MlnDeadline settle;
    gint64 connecting_at, settle_until;
    guint silences; /* timeouts since the last byte came */
} MlnChannel;

void mln_channel_init(MlnChannel *self, const MlnAddress *address, const MlnChannelEvents *events,
                      gpointer owner);
void mln_channel_clear(MlnChannel *self);
/* Closes the channel if the baud rate changes. */
void mln_channel_set_options(MlnChannel *self, const MlnLinkOptions *options);
gint64 mln_channel_get_timeout(const MlnChannel *self);

/* When the next frame may be sent: a time, perhaps past, or MLN_NEVER if an event will tell.
 * Starts to open the channel if need be. `not_repeatable` is for a frame that cannot be sent again.
 */
gint64 mln_channel_prepare(MlnChannel *self, gboolean not_repeatable);
/* The last failure to open, while it is too early for background work to try again; else NULL. */
const GError *mln_channel_get_back_off(const MlnChannel *self);
/* Gives the time at which the last byte will have left, or 0 if the other end has gone. */
gint64 mln_channel_send(MlnChannel *self, const guint8 *bytes, gsize size);
void mln_channel_note_reply(MlnChannel *self);
/* Takes note of bytes that were no frames. Returns whether they are text or filler, and so no
 * display's. */
gboolean mln_channel_note_noise(MlnChannel *self, const GByteArray *bytes);
/* Takes note of a timeout, and closes a socket that may have died unseen. `expected` says that the
 * display had been answering. */
void mln_channel_note_silence(MlnChannel *self, gboolean expected);
/* Whether this is a socket that has brought no reply yet, and that will stay for a second one. */
gboolean mln_channel_is_new(const MlnChannel *self);
/* Whether this is an open serial port for which another of Mullion's programs waits. To close the
 * channel is to give way. */
gboolean mln_channel_is_wanted(const MlnChannel *self);
/* Appends the text with which the other end opened, the first time that it is asked for. */
void mln_channel_take_greeting(MlnChannel *self, GByteArray *bytes);
/* For a connection that ended with no reply. */
GError *mln_channel_explain_hang_up(const MlnChannel *self);
/* With nothing to do: closes the channel once it has been idle since then for long enough. Gives
 * the time to call again, or MLN_NEVER. */
gint64 mln_channel_close_if_idle(MlnChannel *self, gint64 idle_since);
void mln_channel_close(MlnChannel *self);
/* Closes it, and keeps background work off it for a while. */
void mln_channel_give_up(MlnChannel *self, const GError *error);

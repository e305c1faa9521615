/* The client's half of Telnet (RFC 854 and 856) and of its serial port option (RFC 2217), for one
 * connection. It changes no byte unless the server opens with a negotiation, as no frame can. It is
 * a plain value that does no I/O: start each connection with a zeroed one. */
#pragma once

#include <glib.h>

/* Masks of 1 << option, for one direction. */
typedef struct {
    guint64 asked, agreed, refused;
} MlnTelnetOptions;

typedef struct {
    guint baud; /* for the server's serial port; 0 leaves that as it is */
    gboolean active;

    /*< private >*/
    gboolean ruled_out, has_sent, after_return;
    guint state;
    guint8 verb;
    MlnTelnetOptions ours, theirs;
} MlnTelnet;

/* Leaves only the data in `bytes`, and gives their count. Appends what must be sent back. */
gsize mln_telnet_decode(MlnTelnet *self, guint8 *bytes, gsize size, GByteArray *answers);
/* Appends the data as they must go on the wire. */
void mln_telnet_encode(MlnTelnet *self, const guint8 *bytes, gsize size, GByteArray *wire);

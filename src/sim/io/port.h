/* Where clients reach simulated displays: a loopback TCP port or a pseudo-terminal. A port owns
 * its fields and a reference to each client. It is used only with the timeline's lock held. */
#pragma once

#include <gio/gio.h>

#include "sim/io/timeline.h"

typedef struct MlnSimPort MlnSimPort;

/* One TCP client, or the far end of the pseudo-terminal. A client that has finished sending stays
 * connected until the last reference goes, so it still gets its replies. */
typedef struct {
    MlnSimPort *port;
    GSocket *socket;   /* NULL on a terminal */
    int fd;            /* -1 once closed */
    GByteArray *input; /* received, and not yet taken by the receiver */
    gint64 heard_at;   /* for the receiver */
    gboolean silent;   /* the connection stays open, and carries nothing */
    guint telnet_state;
} MlnSimClient;

/* `size` bytes were just appended to the client's input. */
typedef void (*MlnSimReceiver)(MlnSimClient *client, gsize size, gint64 now, gpointer data);

struct MlnSimPort {
    /* Filled in before the first call. */
    MlnSimTimeline *timeline;
    GInetAddress *host; /* NULL for a pseudo-terminal */
    guint16 number;     /* 0 takes a free one */
    char *link;         /* a symbolic link that follows the pseudo-terminal, or NULL */
    gboolean one_client;
    gboolean telnet; /* a TCP port negotiates and doubles FF, as a device server does */
    char *banner;    /* what each TCP client is told first, or NULL */
    gboolean frugal; /* saves a descriptor: stops listening while it has a client */
    MlnSimReceiver receiver;
    gpointer data;

    char *address; /* what a client is told */
    gboolean plugged;
    guint n_opened; /* clients so far; on a terminal, those that have sent something */

    /*< private >*/
    GSocket *listener;
    gboolean terminal_in_use;
    GByteArray *leftover;
    GPtrArray *clients;
};

void mln_sim_port_init(MlnSimPort *self, MlnSimTimeline *timeline, MlnSimReceiver receiver,
                       gpointer data);
void mln_sim_port_clear(MlnSimPort *self);
gboolean mln_sim_port_plug(MlnSimPort *self, GError **error);
/* A terminal vanishes. A TCP port refuses clients, and keeps its number. */
void mln_sim_port_unplug(MlnSimPort *self);
/* Closes the connection of every TCP client. */
void mln_sim_port_hang_up(MlnSimPort *self);
/* Copies the bytes, for the next TCP client to get as it connects, in place of any before. */
void mln_sim_port_leave_behind(MlnSimPort *self, const GByteArray *bytes);
guint mln_sim_port_count_clients(const MlnSimPort *self);
/* The rate that the client has set on the terminal; 0 for none, and on TCP. */
guint mln_sim_port_get_baud(const MlnSimPort *self);

MlnSimClient *mln_sim_client_ref(MlnSimClient *self);
void mln_sim_client_unref(MlnSimClient *self);
/* What the client has no room for is lost, as on a serial line. */
void mln_sim_client_write(MlnSimClient *self, const guint8 *bytes, gsize size);
/* Does nothing to a terminal. */
void mln_sim_client_hang_up(MlnSimClient *self);

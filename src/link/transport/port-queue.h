/* The queue in which Mullion's programs wait for a serial port. It is made of locks on the device
 * itself, so only those who may open the port can join it, every path to the port leads to it, and
 * a program that dies leaves nothing behind. Each member shows a pulse, by which the others tell
 * that it has been stopped.
 *
 * A place is a plain value that borrows the descriptor; closing that leaves the queue. One thread
 * at a time may use it. Nothing here waits. */
#pragma once

#include <glib.h>

/* A member whose pulse is older than this has been stopped. */
#define MLN_PORT_STALL (5 * G_TIME_SPAN_SECOND)

typedef struct {
    int fd;
    gboolean waited; /* another program had the port, or was ahead */
    int holder;      /* the process that was last seen to have the port, or 0 */

    /*< private >*/
    gint64 ticket, pulse; /* in milliseconds; 0 while not in the queue */
} MlnPortPlace;

typedef enum {
    MLN_PORT_OURS,
    MLN_PORT_WAIT,
    MLN_PORT_STALLED, /* its holder has been stopped */
    MLN_PORT_FOREIGN, /* some other kind of program has locked the whole device */
} MlnPortState;

/* Joins the queue or stays in it, and takes the port if its turn has come. A program that does not
 * ask again within half a second is passed over until it does. */
MlnPortState mln_port_queue_advance(MlnPortPlace *self);
/* For the holder, who calls it several times a second: shows its pulse, and tells whether another
 * program waits. */
gboolean mln_port_queue_hold(const MlnPortPlace *self);

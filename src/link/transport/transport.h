/* A way to move bytes: a TCP socket or a serial port. For the I/O thread alone. */
#pragma once

#include "link/address.h"

typedef struct MlnTransport MlnTransport;

/* None is called from within a call to the transport, and each may close it. */
typedef struct {
    /* `error` is NULL for success; after a failure the owner closes it. `passing` says that another
     * try may soon work. */
    void (*opened)(gpointer owner, const GError *error, gboolean passing);
    void (*readable)(gpointer owner);
    /* Of a serial port: `wanted` has changed, or it is still waiting for its turn. */
    void (*contested)(gpointer owner);
} MlnTransportEvents;

typedef struct {
    /* Never wait. They give the count, which may be 0, or -1 once the other end has gone. */
    gssize (*read)(MlnTransport *self, guint8 *bytes, gsize size);
    gssize (*write)(MlnTransport *self, const guint8 *bytes, gsize size);
    /* Frees it too. No event follows. */
    void (*close)(MlnTransport *self);
} MlnTransportMethods;

struct MlnTransport {
    const MlnTransportMethods *methods;
    const MlnTransportEvents *events;
    gpointer owner;
    /* Of an open serial port, about Mullion's other programs: */
    gboolean waited; /* one had it just before */
    gboolean wanted; /* one is waiting for it */
};

/* These start to open, and never fail at once. The caller owns the transport until it closes it. */
MlnTransport *mln_tcp_open(const MlnAddress *address, guint timeout_ms,
                           const MlnTransportEvents *events, gpointer owner);
MlnTransport *mln_serial_open(const char *path, guint baud, const MlnTransportEvents *events,
                              gpointer owner);

/* A serial port: waited for among Mullion's programs, locked against all others, configured, and
 * left tidy when the program ends. One thread at a time may use it. A driver can keep opening and
 * closing waiting for half a minute; the other calls never wait. */
#pragma once

#include <glib.h>

/* How often a port that is waited for, or open, needs attention. */
#define MLN_SERIAL_TICK (25 * G_TIME_SPAN_MILLISECOND)

typedef struct MlnSerialDevice MlnSerialDevice;

typedef enum {
    MLN_OPENING_DONE,
    MLN_OPENING_WAITS, /* for its turn */
    MLN_OPENING_BUSY,  /* a failure, but another try may soon work */
    MLN_OPENING_FAILED,
} MlnOpening;

MlnSerialDevice *mln_serial_device_new(const char *path, guint baud);
/* Takes the opening as far as it can go now. After a failure, the device is only good to close. */
MlnOpening mln_serial_device_open(MlnSerialDevice *self, GError **error);
/* For each tick while it waits: keeps its place, and tells whether to call the above again. */
gboolean mln_serial_device_may_advance(MlnSerialDevice *self);
/* Whether another of Mullion's programs had the port just before. */
gboolean mln_serial_device_has_waited(const MlnSerialDevice *self);
/* For each tick while it is open: lets other programs join the queue, and tells whether one is in
 * it. */
gboolean mln_serial_device_hold(MlnSerialDevice *self);
/* Frees it too. */
void mln_serial_device_close(MlnSerialDevice *self);

int mln_serial_device_get_fd(const MlnSerialDevice *self);
/* They give the count, which may be 0, or -1 for a failure. */
gssize mln_serial_device_read(MlnSerialDevice *self, guint8 *bytes, gsize size);
gssize mln_serial_device_write(MlnSerialDevice *self, const guint8 *bytes, gsize size);

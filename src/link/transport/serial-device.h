/* An open serial port: locked, configured, and left tidy when the program ends. One thread at a
 * time may use it. A driver can keep opening and closing waiting for half a minute. */
#pragma once

#include <glib.h>

typedef struct MlnSerialDevice MlnSerialDevice;

/* After a failure, `busy` says whether another program has the port. */
MlnSerialDevice *mln_serial_device_open(const char *path, guint baud, gboolean *busy,
                                        GError **error);
/* Frees it too. */
void mln_serial_device_close(MlnSerialDevice *self);

int mln_serial_device_get_fd(const MlnSerialDevice *self);
/* These never wait. They give the count, which may be 0, or -1 for a failure. */
gssize mln_serial_device_read(MlnSerialDevice *self, guint8 *bytes, gsize size);
gssize mln_serial_device_write(MlnSerialDevice *self, const guint8 *bytes, gsize size);

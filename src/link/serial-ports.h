/* The serial ports of this computer. Listing them opens none. */
#pragma once

#include <glib.h>

typedef struct {
    char *path;        /* the name to store: under /dev/serial/by-id where there is one */
    char *device;      /* /dev/ttyUSB0 */
    char *description; /* the adapter's name */
} MlnPort;

/* A new array that owns its MlnPort items, USB adapters first. Any thread may ask. */
GPtrArray *mln_ports_list(void);

/* The serial ports of this computer, and their names. Nothing here opens one. Any thread may call
 * these. */
#pragma once

#include <glib.h>

typedef struct {
    char *path;        /* the name to store; see mln_port_dup_stable_path() */
    char *device;      /* /dev/ttyUSB0 */
    char *description; /* the adapter's name */
} MlnPort;

/* A new array that owns its MlnPort items, USB adapters first. */
GPtrArray *mln_ports_list(void);

/* A new string with a name of the device that cannot pass to another adapter: under
 * /dev/serial/by-id for one with a serial number of its own, else under /dev/serial/by-path. */
char *mln_port_dup_stable_path(const char *device);
/* Fails if the path is, or leads through, a by-id name that fits several of the adapters present,
 * or did so earlier in this run of the program. */
gboolean mln_port_check_unambiguous(const char *path, GError **error);

/* For tests, before any port is used: a folder that stands for "/" above /dev/serial, /sys and
 * /var/lock. It is not copied. */
void mln_ports_set_root(const char *folder);
const char *mln_ports_get_root(void);

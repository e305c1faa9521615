/* What the system knows of its networks, and GIO does not tell. Any thread may call these. */
#pragma once

#include <gio/gio.h>

/* A new list of new GInetAddress objects: the IPv4 addresses of the interfaces that are up and can
 * broadcast. */
GList *mln_network_list_broadcast_sources(void);

/* The table in which Linux keeps the MAC addresses of the IPv4 hosts on its own subnets. */
typedef struct {
    guint limit;
    guint64 overflows; /* how often a host has found no room, since the computer started */
} MlnNeighborTable;

/* All zero where the system does not tell. */
MlnNeighborTable mln_network_read_neighbor_table(void);

/* A new address for a Unix socket that has no file, and is free again once that socket closes. */
GSocketAddress *mln_local_address_new(const char *name);

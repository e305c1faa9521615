/* Host names to addresses. GResolver shares ten threads among all look-ups, so a few names that
 * hang would hold up the sound ones. Here each has a thread while it lasts. */
#pragma once

#include <gio/gio.h>

/* Takes the GSocketAddress list, IPv4 first; NULL if the name was not found. */
typedef void (*MlnLookupFunc)(GList *addresses, gpointer data);

/* For the I/O thread alone. Calls `func` there, exactly once. */
void mln_lookup_start(const char *host, guint16 port, GCancellable *cancellable, MlnLookupFunc func,
                      gpointer data);

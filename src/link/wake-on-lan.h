/* Wake-on-LAN packets, sent by the network that the display is on, which need not be the one with
 * the default route. Call these from a thread with a main context. */
#pragma once

#include <gio/gio.h>

#define MLN_WAKE_PORT 9

/* `mac` is canonical. `host` is the display's, or NULL if it has none. The packets go to `target`
 * if that is given, and else to the host and as a broadcast. For a host on loopback, no broadcast
 * leaves this computer. The arguments are copied. */
void mln_wake_on_lan_async(const char *mac, const char *host, GNetworkAddress *target,
                           GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);
/* Success says only that the packets have left. */
gboolean mln_wake_on_lan_finish(GAsyncResult *result, GError **error);

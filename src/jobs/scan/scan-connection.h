/* The search of one connection: quick sweeps over the monitor IDs, then each find for its profile.
 */
#pragma once

#include "jobs/scan/scan.h"

/* Called on the main thread. A result is lent: take a reference to keep it. */
typedef struct {
    void (*found)(gpointer data, MlnScanResult *result);
    void (*overheard)(gpointer data, const char *remark); /* on bytes that were no replies */
    void (*progressed)(gpointer data, double fraction);
} MlnChainEvents;

/* Holds the connection while it runs; `events` must live that long. One of a range may be no
 * display at all, so there it stops after the first IDs unless a chain shows, and takes no notice
 * of garble alone. */
void mln_chain_scan_async(MlnConnection *connection, const MlnScanOptions *options,
                          gboolean in_range, const MlnChainEvents *events,
                          GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);
gboolean mln_chain_scan_finish(MlnConnection *connection, GAsyncResult *result, GError **error);

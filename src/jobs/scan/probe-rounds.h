/* Asks the displays that a sweep heard for their profiles side by side. Each round is a sweep with
 * one read for each, so that a chain of slow displays is waited for once a round, not once a read.
 * Main thread only. */
#pragma once

#include "jobs/detect/profile-probe.h"

/* `probes` holds MlnProfileProbe, and the caller leaves it alone until the end. Each of them that
 * answered gets a `ranking`. A display whose reply is missing or in doubt drops out, so the caller
 * still runs every probe alone; one that has answered everything then sends nothing. */
void mln_probe_rounds_async(MlnConnection *connection, GArray *probes, GCancellable *cancellable,
                            GAsyncReadyCallback callback, gpointer data);
gboolean mln_probe_rounds_finish(MlnConnection *connection, GAsyncResult *result, GError **error);

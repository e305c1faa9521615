/* Asks one monitor ID, in one framing, the reads that tell its profile. Main thread only. */
#pragma once

#include "jobs/detect/detect.h"

typedef struct {
    guint8 id;
    MlnFraming framing;
    guint tries; /* of the power read that comes first; 0 where the display is known to answer */
    gboolean want_model;
    /* If set, the only question is whether the replies contradict this profile. The detection's
     * profile is then the one that they clearly fit instead, or NULL. */
    const MlnProfile *chosen;
    /* If set, the model is read first as this profile reads it. With the power code that a sweep
     * heard, a known name then settles everything in one exchange. */
    const MlnProfile *likely;
    guint8 power_code;
} MlnProfileProbe;

void mln_profile_probe_async(MlnWorker *worker, const MlnProfileProbe *probe,
                             GCancellable *cancellable, GAsyncReadyCallback callback,
                             gpointer data);
/* The caller frees the result. Fails if the display does not answer, but not for a profile that
 * stays unknown. */
MlnDetection *mln_profile_probe_finish(MlnWorker *worker, GAsyncResult *result, GError **error);

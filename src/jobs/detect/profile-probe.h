/* Asks one monitor ID, in one framing, the reads that tell its profile. Main thread only. */
#pragma once

#include "jobs/detect/detect.h"

typedef struct {
    guint8 id;
    MlnFraming framing;
    guint tries; /* of the power read that comes first; 0 where the display is known to answer */
    const MlnProfile *chosen; /* or NULL; see mln_detection_new_from_ranking() */
    guint8 power_code;        /* what a sweep heard, which spares the power read; or 0 */
    /* The neighbor's detection, or NULL. If its model name gave its profile away, the same name
     * settles everything in one exchange. It is needed only until the probe has begun. */
    const MlnDetection *neighbor;
    MlnProfileRanking *ranking; /* what the display has answered so far, or NULL */
} MlnProfileProbe;

/* The ranking with which the probe would begin. */
MlnProfileRanking *mln_profile_probe_new_ranking(const MlnProfileProbe *probe);

/* Copies the probe, and takes its ranking. */
void mln_profile_probe_async(MlnWorker *worker, const MlnProfileProbe *probe,
                             GCancellable *cancellable, GAsyncReadyCallback callback,
                             gpointer data);
/* The caller frees the result. Fails if the display does not answer, but not for a profile that
 * stays unknown. */
MlnDetection *mln_profile_probe_finish(MlnWorker *worker, GAsyncResult *result, GError **error);

/* Naming a display's profile from its replies to a few reads that are harmless in every family.
 * All of this is for the main thread. */
#pragma once

#include "jobs/detect/detection.h"
#include "jobs/job.h"
#include "site/site.h"

typedef enum {
    MLN_DETECT_DEFAULT = 0,
    MLN_DETECT_BACKGROUND = 1 << 0, /* wait out one timeout at most, and try no other rate */
} MlnDetectFlags;

/* The site's own connection if it has that address, since a serial port opens only once and many
 * displays take one client; else a new one with `options`. The site may be NULL. */
MlnConnection *mln_detect_dup_connection(MlnSite *site, const char *address,
                                         const MlnLinkOptions *options, GError **error);

/* A silent serial port is tried at the other rates, if its other displays are silent too. The
 * connection keeps the rate at which the display answered. */
void mln_detect_async(MlnConnection *connection, guint8 id, MlnDetectFlags flags,
                      GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);
/* The caller frees the result. Fails if the display does not answer. */
MlnDetection *mln_detect_finish(MlnConnection *connection, GAsyncResult *result, GError **error);

/* detect-job.c */

/* Detects each display, whatever profile it has; one that has none takes the result. The answer's
 * values are those of mln_detection_describe(). */
MlnJob *mln_detect_job_new(const GPtrArray *displays);
/* Adds "profile", or "candidates", or "nearest" and "against"; then "model", and "baud" on a serial
 * port. */
void mln_detection_describe(const MlnDetection *self, MlnConnection *connection, MlnValues *values);
/* Detects a display that has no profile, then probes `next`. A failure finishes the item. */
void mln_job_item_detect(MlnJobItem *item, MlnStep next);

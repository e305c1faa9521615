/* A search for displays on one connection or in a range of network addresses, as a list model of
 * MlnScanResult that fills while it runs, in the order of addresses and monitor IDs. The scan
 * owns its results, and is used on the main thread. */
#pragma once

#include "jobs/scan/scan-result.h"

typedef struct {
    guint first_id, last_id; /* both 0 for all; in a range, all only where a chain shows */
    gboolean thorough;       /* wait out the silence of every probe */
    MlnLinkOptions link;     /* for connections that the site does not have */
} MlnScanOptions;

/* Property: "fraction" (double, from 0 to 1). */
#define MLN_TYPE_SCAN (mln_scan_get_type())
G_DECLARE_FINAL_TYPE(MlnScan, mln_scan, MLN, SCAN, GObject)

/* `where` is an address or a range (jobs/scan/ip-range.h). The site, which may be NULL, lends the
 * connections that it has. Nothing is sent yet. */
MlnScan *mln_scan_new(MlnSite *site, const char *where, const MlnScanOptions *options,
                      GError **error);
/* Sets the IDs from "N" or "FIRST-LAST". */
gboolean mln_scan_options_set_ids(MlnScanOptions *self, const char *text, GError **error);

/* A scan runs once. */
void mln_scan_run_async(MlnScan *self, GAsyncReadyCallback callback, gpointer data);
/* Fails if it was cancelled, or its one connection could not be searched. The results stay. */
gboolean mln_scan_run_finish(MlnScan *self, GAsyncResult *result, GError **error);
void mln_scan_cancel(MlnScan *self);

double mln_scan_get_fraction(MlnScan *self);
guint mln_scan_get_n_results(MlnScan *self);
MlnScanResult *mln_scan_get_result(MlnScan *self, guint index);
/* Text for people: what was heard at each address that sent something other than replies. */
const GPtrArray *mln_scan_get_remarks(MlnScan *self);
/* What to try after a scan that found nothing. */
const char *mln_scan_get_advice(MlnScan *self);

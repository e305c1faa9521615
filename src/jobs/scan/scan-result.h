/* A display that a scan found, or a monitor ID that several seem to share. It never changes, and
 * owns all that its getters lend. Main thread only. */
#pragma once

#include "jobs/detect/detect.h"
#include "site/site.h"

#define MLN_TYPE_SCAN_RESULT (mln_scan_result_get_type())
G_DECLARE_FINAL_TYPE(MlnScanResult, mln_scan_result, MLN, SCAN_RESULT, GObject)

/* Takes the detection. In a range, the address is what tells displays apart. */
MlnScanResult *mln_scan_result_new(MlnConnection *connection, MlnDetection *detection,
                                   gboolean in_range);

const char *mln_scan_result_get_address(MlnScanResult *self);
const MlnDetection *mln_scan_result_get_detection(MlnScanResult *self);
/* Why it cannot be added; NULL for a display that answered, even if its profile is hidden. */
const GError *mln_scan_result_get_problem(MlnScanResult *self);
/* "address", "id", and those of mln_detection_describe(); a hidden profile is "auto", and a
 * display that none fits has no "profile". */
const MlnValues *mln_scan_result_get_values(MlnScanResult *self);

/* The display that the site has at this address and monitor ID, or NULL. */
MlnDisplay *mln_scan_result_find_display(MlnScanResult *self, MlnSite *site);
/* That display's name, or else one that is free. */
char *mln_scan_result_dup_name(MlnScanResult *self, MlnSite *site);
/* `stride` is for families that have it; 0 for the default. */
MlnDisplay *mln_scan_result_add(MlnScanResult *self, MlnSite *site, guint stride, GError **error);

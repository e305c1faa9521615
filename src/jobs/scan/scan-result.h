/* A display that a scan found, or a monitor ID that several seem to share. */
#pragma once

#include "jobs/detect/detect.h"
#include "site/site.h"

#define MLN_TYPE_FINDING (mln_finding_get_type())
G_DECLARE_FINAL_TYPE(MlnFinding, mln_finding, MLN, FINDING, GObject)

/* Takes the detection. In a range, the address is what tells displays apart. */
MlnFinding *mln_finding_new(MlnConnection *connection, MlnDetection *detection, gboolean in_range);

const char *mln_finding_get_address(MlnFinding *self);
const MlnDetection *mln_finding_get_detection(MlnFinding *self);
/* Why it cannot be added; NULL for a display that answered, even if its profile is hidden. */
const GError *mln_finding_get_problem(MlnFinding *self);
/* "address", "id", and those of mln_detection_describe(); a hidden profile is "auto". */
const MlnValues *mln_finding_get_values(MlnFinding *self);

/* The display that the site has at this address and monitor ID, or NULL. */
MlnDisplay *mln_finding_find_display(MlnFinding *self, MlnSite *site);
/* That display's name, or else one that is free. */
char *mln_finding_dup_name(MlnFinding *self, MlnSite *site);
/* `stride` is for families that have it; 0 for the default. */
MlnDisplay *mln_finding_add(MlnFinding *self, MlnSite *site, guint stride, GError **error);

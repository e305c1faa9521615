/* Asks displays for their MAC addresses while they are on, so that they can be woken later. For the
 * main thread. */
#pragma once

#include "jobs/job.h"

/* Reads those of the displays that have answered, or not been asked yet, and whose site lacks an
 * address that they may tell. The site stores it. NULL if there are none; else the caller owns it.
 */
MlnJob *mln_mac_job_new(const GPtrArray *displays);

/* Finds the displays that a broadcast would reach, where the site lists none and its frames depend
 * on their editions. For the main thread. */
#pragma once

#include "jobs/job.h"

gboolean mln_job_item_needs_listeners(MlnJobItem *item);
/* Sweeps all monitor IDs, tells the item's display which answered, and begins the item. */
void mln_job_item_begin_with_listeners(MlnJobItem *item);

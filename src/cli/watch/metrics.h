/* What a watch knows, in Prometheus's text format. What is not known has no sample. For the main
 * thread. */
#pragma once

#include "jobs/watch/watch.h"

/* Has the watch poll what only the metrics need. */
void mln_metrics_prepare(MlnWatch *watch);
char *mln_metrics_format(MlnWatch *watch);

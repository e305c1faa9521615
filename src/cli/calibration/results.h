/* What a run of measure or calibrate found, for people and for scripts. */
#pragma once

#include "jobs/calibration/calibration.h"

/* The job has run. */
void mln_cli_print_calibration(MlnJob *job, gboolean measure_only, gboolean json);

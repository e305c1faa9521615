/* A calibration's prompts on the command line, each answered by a line on standard input. */
#pragma once

#include "jobs/calibration/calibration.h"

/* Runs the job to its end. The end of the input, an interrupt and a hang-up cancel it. */
void mln_cli_run_dialogue(MlnJob *job, gboolean json);

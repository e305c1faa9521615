/* Bringing a display to a wanted state while writing only what differs. */
#pragma once

#include "jobs/job.h"

/* A last step. It goes stage by stage (power-on, source, modes, the rest), and reads each stage
 * after the one before is written, since a new source brings its own picture. Names and values that
 * this display cannot take are skipped, with the reason. The answer's values are those that were
 * written. */
void mln_outcome_converge(MlnOutcome *outcome, const MlnValues *wanted);

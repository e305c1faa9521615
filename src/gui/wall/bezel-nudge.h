/* Nudging the bezel amounts of all of a wall's tiles. */
#pragma once

#include "gui/window.h"
#include "jobs/wall/bezel.h"

/* One job runs at a time, since each starts from what the last one left. Nudges that come meanwhile
 * are added up for the next, and are dropped after a failure, which the job bar shows. */
void mln_bezel_nudge(MlnWindow *window, MlnWall *wall, MlnBezels bezels, int step);

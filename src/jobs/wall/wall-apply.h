/* Switching a wall between one picture and single screens. Each job is NULL, with all causes in
 * the error, where nothing should be sent. */
#pragma once

#include "jobs/job.h"
#include "site/wall.h"

/* One set and one read-back a tile, of the wall as it is now. */
MlnJob *mln_apply_wall_job_new(MlnWall *wall, GError **error);
/* Tiling off. The displays keep their positions. */
MlnJob *mln_untile_job_new(const GPtrArray *displays, GError **error);

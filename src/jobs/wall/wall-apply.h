/* Switching a wall between one picture, its layouts and single screens. Each job is NULL, with all
 * causes in the error, where nothing should be sent. */
#pragma once

#include "jobs/job.h"
#include "site/wall.h"

/* One set and one read-back a tile, of the wall as it is now. */
MlnJob *mln_apply_wall_job_new(MlnWall *wall, GError **error);
/* The same for one of its layouts, with the sources that its zones name. NULL is one picture. */
MlnJob *mln_apply_layout_job_new(MlnWall *wall, const MlnWallLayout *layout, GError **error);
/* Tiling off. The displays keep their positions. */
MlnJob *mln_untile_job_new(const GPtrArray *displays, GError **error);

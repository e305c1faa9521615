/* Dimming matched panels together. Every light (see jobs/wall/color-match.h) moves by the same
 * amount, and all stop when one reaches an end of its range, so the differences between them never
 * change. The level is the light of the brightest. */
#pragma once

#include "jobs/job.h"

typedef enum {
    MLN_DIM_ALL_OR_NONE, /* if one cannot be read, none is changed */
    MLN_DIM_THOSE_THAT_ANSWER,
} MlnDimScope;

/* A level as people type it: "40" or "40%". A sign is refused, since it may mean a step. */
gboolean mln_dim_read_level(const char *typed, int *level, GError **error);

/* Once it has begun to write, a cancel no longer stops it. A retry moves the failed displays by
 * what the others have moved. */
MlnJob *mln_dim_job_new(const GPtrArray *displays, int level, MlnDimScope scope, GError **error);
/* Whether a finished job left all alone because some could not be read. */
gboolean mln_dim_job_held_back(MlnJob *job);

/* From what the displays last reported. FALSE if none has. */
gboolean mln_dim_get_level(const GPtrArray *displays, int *level);

/* How much picture frame compensation hides, for all tiles of a wall at once. Directions are as
 * seen from the front, so on a turned wall each is the screens' other one. For the main thread. */
#pragma once

#include "jobs/job.h"
#include "site/wall.h"

typedef enum {
    MLN_BEZELS_BESIDE, /* left and right */
    MLN_BEZELS_ABOVE_AND_BELOW,
} MlnBezels;
#define MLN_N_BEZELS (MLN_BEZELS_ABOVE_AND_BELOW + 1)

/* Translated. */
const char *mln_bezels_get_label(MlnBezels bezels);
/* Whether the profile of any of the wall's displays has this amount. */
gboolean mln_wall_has_bezels(MlnWall *wall, MlnBezels bezels);
/* What the displays last reported: "4", or "3–5" if they differ. NULL if none has told. The caller
 * frees it. */
char *mln_wall_dup_bezel_amount(MlnWall *wall, MlnBezels bezels);

/* Reads the amounts of each display that has them, moves each by its entry of `steps`, and reads it
 * back. Fails if there is nothing to move. */
MlnJob *mln_bezel_job_new(MlnWall *wall, const int steps[MLN_N_BEZELS], GError **error);

/* Choosing the white and the luminance that a wall's tiles are brought to, and judging how close
 * they are. There is no I/O here, and any thread may call these. */
#pragma once

#include "jobs/calibration/panel-model.h"

/* Between any two matched tiles: the distance in u′v′, and the ratio of luminances less 1. */
#define MLN_MATCH_COLOR 0.002
#define MLN_MATCH_LUMINANCE 0.02

/* The mean color at the mean luminance, of at least one light. */
MlnXyz mln_lights_get_mean(const MlnXyz *lights, guint count);
/* The widest differences between any two, in the units above. */
void mln_lights_get_spread(const MlnXyz *lights, guint count, double *color, double *luminance);
/* Within half of those limits, so that any two that match one target match each other. */
gboolean mln_light_matches(MlnXyz light, MlnXyz target);
/* For a light that is not: whether it is still well within the whole limits of the target, and of
 * each of the wall's `lights` that is. */
gboolean mln_light_matches_wall(MlnXyz light, MlnXyz target, const MlnXyz *lights, guint count);

/* `wanted`, dimmed as far as it takes for all the models to reach it. */
MlnXyz mln_target_dim_to_reach(MlnXyz wanted, const MlnPanelModel *models, guint count);
/* The mean of the whites that the tiles were `found` with, at the luminance of the dimmest. If that
 * would cost the wall a tenth of that light, it is the nearest white that does not. */
MlnXyz mln_target_choose(const MlnXyz *found, const MlnPanelModel *models, guint count);
/* The lowest luminance. */
double mln_lights_get_dimmest(const MlnXyz *lights, guint count);

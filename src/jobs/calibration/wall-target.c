#include "jobs/calibration/wall-target.h"

#include <math.h>

/* Nine tenths, and room for a tile that ends below the target. */
#define LIGHT_KEPT_MIN 0.915
/* Of the limits; the rest is for the noise of the readings. */
#define WELL_WITHIN 0.9
#define RING_WIDTH 0.00025
#define N_RINGS 60
#define N_DIRECTIONS 48

MlnXyz
mln_lights_get_mean(const MlnXyz *lights, guint count)
{
    MlnUv color = {0};
    double luminance = 0;

    for (guint i = 0; i < count; i++) {
        const MlnUv own = mln_xyz_to_uv(lights[i]);

        color = (MlnUv){color.u + own.u / count, color.v + own.v / count};
        luminance += lights[i].y / count;
    }
    return mln_xy_to_xyz(mln_uv_to_xy(color), luminance);
}

double
mln_lights_get_dimmest(const MlnXyz *lights, guint count)
{
    double dimmest = G_MAXDOUBLE;

    for (guint i = 0; i < count; i++)
        dimmest = MIN(dimmest, lights[i].y);
    return dimmest;
}

void
mln_lights_get_spread(const MlnXyz *lights, guint count, double *color, double *luminance)
{
    const double dimmest = mln_lights_get_dimmest(lights, count);

    *color = *luminance = 0;
    for (guint i = 0; i < count; i++) {
        const MlnUv own = mln_xyz_to_uv(lights[i]);

        *luminance = MAX(*luminance, lights[i].y / dimmest - 1);
        for (guint k = 0; k < i; k++)
            *color = fmax(*color, mln_uv_distance(own, mln_xyz_to_uv(lights[k])));
    }
}

static gboolean
is_within(MlnXyz light, MlnXyz other, double part_of_limits)
{
    return mln_uv_distance(mln_xyz_to_uv(light), mln_xyz_to_uv(other)) <=
               part_of_limits * MLN_MATCH_COLOR &&
           fabs(log(light.y / other.y)) <= part_of_limits * log1p(MLN_MATCH_LUMINANCE);
}

gboolean
mln_light_matches(MlnXyz light, MlnXyz target)
{
    return is_within(light, target, 0.5);
}

gboolean
mln_light_matches_wall(MlnXyz light, MlnXyz target, const MlnXyz *lights, guint count)
{
    for (guint i = 0; i < count; i++) {
        if (is_within(lights[i], target, WELL_WITHIN) && !is_within(light, lights[i], WELL_WITHIN))
            return FALSE;
    }
    return is_within(light, target, WELL_WITHIN);
}

static MlnXyz
dim_to_reach(MlnUv white, double luminance, const MlnPanelModel *models, guint count)
{
    for (guint i = 0; i < count; i++)
        luminance = fmin(luminance, mln_panel_model_get_reach(&models[i], white));
    return mln_xy_to_xyz(mln_uv_to_xy(white), luminance);
}

MlnXyz
mln_target_dim_to_reach(MlnXyz wanted, const MlnPanelModel *models, guint count)
{
    return dim_to_reach(mln_xyz_to_uv(wanted), wanted.y, models, count);
}

MlnXyz
mln_target_choose(const MlnXyz *found, const MlnPanelModel *models, guint count)
{
    const MlnUv mean = mln_xyz_to_uv(mln_lights_get_mean(found, count));
    const double dimmest = mln_lights_get_dimmest(found, count);
    MlnXyz best = dim_to_reach(mean, dimmest, models, count);

    for (guint ring = 1; ring <= N_RINGS && best.y < LIGHT_KEPT_MIN * dimmest; ring++) {
        for (guint i = 0; i < N_DIRECTIONS; i++) {
            const double angle = 2 * G_PI * i / N_DIRECTIONS;
            const MlnUv white = {mean.u + ring * RING_WIDTH * cos(angle),
                                 mean.v + ring * RING_WIDTH * sin(angle)};
            const MlnXyz target = dim_to_reach(white, dimmest, models, count);

            if (target.y > best.y)
                best = target;
        }
    }
    return best;
}

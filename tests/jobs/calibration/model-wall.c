#include "jobs/calibration/model-wall.h"

#include <math.h>

#include "jobs/calibration/closed-loop.h"
#include "sim/optics/optics.h"

typedef struct {
    const ModelWall *wall;
    MlnSimOptics optics;
    GRand *rand;
    double spot; /* the luminance under the sensor over the tile's */
    guint n_readings;
} Tile;

static double
bend(const ModelWall *wall, double gain)
{
    return wall->soft_top ? sin(gain * G_PI_2) : gain;
}

static MlnXyz
emit(const Tile *tile, MlnTrims trims)
{
    const ModelWall *wall = tile->wall;
    MlnSimDrive drive = {.picture = {1, 1, 1},
                         .light = wall->light_top > 0 ? (double)trims.light / wall->light_top
                                                      : wall->light_found};

    for (guint i = 0; i < 3; i++)
        drive.gains[i] = bend(wall, (double)trims.gains[i] / wall->gain_top);
    return mln_sim_optics_emit(&tile->optics, &drive, 0);
}

static MlnXyz
read_tile(Tile *tile, MlnTrims trims)
{
    const MlnXyz light = emit(tile, trims);
    const MlnXyz noisy = mln_sim_add_reading_noise(light, tile->rand);
    const double noise = tile->wall->noise;

    tile->n_readings++;
    return (MlnXyz){tile->spot * (light.x + noise * (noisy.x - light.x)),
                    tile->spot * (light.y + noise * (noisy.y - light.y)),
                    tile->spot * (light.z + noise * (noisy.z - light.z))};
}

static gboolean
survey(Tile *tile, MlnTrims found, MlnPanelModel *model)
{
    const int top = tile->wall->gain_top;
    MlnTrims probe;

    mln_panel_model_init(model, (MlnTrims){{top, top, top}, tile->wall->light_top}, found.light);
    while (mln_panel_model_get_probe(model, &probe)) {
        if (mln_panel_model_add(model, read_tile(tile, probe)) != MLN_PROBE_TAKEN)
            return FALSE;
    }
    return TRUE;
}

static MlnXyz
adjust(Tile *tile, const MlnPanelModel *model, MlnXyz target, MlnXyz *result, ModelFigures *figures)
{
    MlnClosedLoop loop;
    MlnTrims probe;

    tile->spot = 1 + tile->wall->placement * g_rand_double_range(tile->rand, -1, 1);
    mln_closed_loop_init(&loop, model, target, MLN_READINGS_MAX - tile->n_readings);
    while (mln_closed_loop_get_probe(&loop, &probe)) {
        if (!mln_closed_loop_add(&loop, read_tile(tile, probe))) {
            figures->n_lost++;
            return emit(tile, probe);
        }
    }
    *result = mln_closed_loop_get_result(&loop);
    figures->most_readings = MAX(figures->most_readings, tile->n_readings);
    figures->mean_readings += (double)tile->n_readings / figures->n_walls / MODEL_WALL_TILES;

    const MlnXyz light = emit(tile, probe);

    return (MlnXyz){tile->spot * light.x, tile->spot * light.y, tile->spot * light.z};
}

static void
run_wall(const ModelWall *wall, guint seed, ModelFigures *figures)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    const int gain = (int)lround(wall->gain_found * wall->gain_top);
    const MlnTrims found = {{gain, gain, gain}, (int)lround(wall->light_found * wall->light_top)};
    const guint n_named = figures->n_named;
    Tile tiles[MODEL_WALL_TILES];
    MlnPanelModel models[MODEL_WALL_TILES];
    MlnXyz truth[MODEL_WALL_TILES];
    MlnXyz before[MODEL_WALL_TILES];
    MlnXyz after[MODEL_WALL_TILES] = {0};
    double color = 0;
    double luminance = 0;

    for (guint i = 0; i < MODEL_WALL_TILES; i++) {
        tiles[i] = (Tile){.wall = wall, .rand = rand, .spot = 1};
        mln_sim_optics_init(&tiles[i].optics, g_rand_int(rand),
                            bend(wall, (double)gain / wall->gain_top), wall->light_found);
        truth[i] = emit(&tiles[i], found);
        before[i] = read_tile(&tiles[i], found);
        if (!survey(&tiles[i], found, &models[i])) {
            figures->n_lost++;
            return;
        }
    }

    const double dimmest = mln_lights_get_dimmest(truth, MODEL_WALL_TILES);
    const MlnXyz target = mln_target_choose(before, models, MODEL_WALL_TILES);
    const MlnXyz mean = mln_lights_get_mean(before, MODEL_WALL_TILES);

    for (guint i = 0; i < MODEL_WALL_TILES; i++)
        truth[i] = adjust(&tiles[i], &models[i], target, &after[i], figures);
    for (guint i = 0; i < MODEL_WALL_TILES; i++) {
        if (!mln_light_matches(after[i], target) &&
            !mln_light_matches_wall(after[i], target, after, MODEL_WALL_TILES))
            figures->n_named++;
    }
    mln_lights_get_spread(truth, MODEL_WALL_TILES, &color, &luminance);

    const double kept = mln_lights_get_dimmest(truth, MODEL_WALL_TILES) / dimmest;
    const gboolean matched = color <= 0.002 && luminance <= 0.02;

    figures->n_met += matched && kept >= 0.9 ? 1 : 0;
    figures->n_silent += !matched && figures->n_named == n_named ? 1 : 0;
    figures->n_moved += mln_uv_distance(mln_xyz_to_uv(target), mln_xyz_to_uv(mean)) > 1e-6 ? 1 : 0;
    figures->worst_color = MAX(figures->worst_color, color);
    figures->worst_luminance = MAX(figures->worst_luminance, luminance);
    figures->least_kept = MIN(figures->least_kept, kept);
}

ModelFigures
model_wall_run(const ModelWall *wall, guint first_seed, guint n_walls)
{
    ModelFigures figures = {.n_walls = n_walls, .least_kept = G_MAXDOUBLE};

    for (guint i = 0; i < n_walls; i++)
        run_wall(wall, first_seed + i, &figures);
    return figures;
}

/* The table of docs/calibration.md. The arguments are the first seed and the number of walls. */
#include "jobs/calibration/model-wall.h"

static const ModelWall walls[] = {
    {"gains at 255, light at 100", 255, 100, 1, 1, 1, 0, FALSE},
    {"gains at 255, light at 70", 255, 100, 1, 0.7, 1, 0, FALSE},
    {"gains at 128, light at 70", 255, 100, 0.5, 0.7, 1, 0, FALSE},
    {"gains at 128, light at 15", 255, 100, 0.5, 0.15, 1, 0, FALSE},
    {"no light to adjust", 255, 0, 1, 1, 1, 0, FALSE},
    {"gains with a soft top", 255, 100, 1, 0.7, 1, 0, TRUE},
    {"second placement 3% off", 255, 100, 1, 0.7, 1, 0.03, FALSE},
    {"the same, light at 100", 255, 100, 1, 1, 1, 0.03, FALSE},
    {"twice the noise", 255, 100, 1, 0.7, 2, 0, FALSE},
    {"gains of 0 to 1023", 1023, 100, 1, 0.7, 1, 0, FALSE},
    {"gains of 0 to 100", 100, 100, 1, 0.7, 1, 0, FALSE},
    {"gains of 0 to 50", 50, 100, 1, 0.7, 1, 0, FALSE},
    {"light of 0 to 10", 255, 10, 1, 0.7, 1, 0, FALSE},
};

int
main(int argc, char **argv)
{
    const guint first_seed = argc > 1 ? g_ascii_strtoull(argv[1], NULL, 10) : 1;
    const guint n_walls = argc > 2 ? g_ascii_strtoull(argv[2], NULL, 10) : 100;

    g_print("%-28s %5s %7s %6s %6s %9s %5s %6s %5s %4s\n", "walls", "met", "u'v'", "Y", "kept",
            "readings", "named", "silent", "moved", "lost");
    for (gsize i = 0; i < G_N_ELEMENTS(walls); i++) {
        const ModelFigures all = model_wall_run(&walls[i], first_seed, n_walls);

        g_print("%-28s %5u %7.4f %5.1f%% %5.1f%% %5.1f, %2u %5u %6u %5u %4u\n", walls[i].name,
                all.n_met, all.worst_color, 100 * all.worst_luminance, 100 * all.least_kept,
                all.mean_readings, all.most_readings, all.n_named, all.n_silent, all.n_moved,
                all.n_lost);
    }
    return 0;
}

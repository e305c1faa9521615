#include "sim/optics/optics.h"

#include <math.h>

#define NOMINAL_KELVIN 6504
#define WHITE_RADIUS 0.01
#define LUMINANCE_MIN 360.0
#define LUMINANCE_SPREAD 1.25
#define PRIMARY_SPREAD 0.015
#define LIGHT_SHIFT_MAX 0.002
#define USUAL_GAIN_MIN 0.1
#define SIGNAL_GAMMA 2.2

#define ROOM_KELVIN 3000
#define ROOM_LUMINANCE 4.0

#define NOISE_COMMON 0.0018
#define NOISE_EACH 0.0008
#define NOISE_DARK 0.003 /* cd/m² */

/* Those of BT.709. */
static const MlnXy nominal_primaries[3] = {{0.64, 0.33}, {0.30, 0.60}, {0.15, 0.06}};

static double
draw_around_zero(GRand *rand, double most)
{
    return g_rand_double_range(rand, -most, most);
}

void
mln_sim_optics_init(MlnSimOptics *self, guint32 seed, double usual_gain, double usual_light)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(seed);
    const MlnUv nominal = mln_xy_to_uv(mln_kelvin_to_xy(NOMINAL_KELVIN));
    const double angle = draw_around_zero(rand, G_PI);
    const double radius = WHITE_RADIUS * sqrt(g_rand_double(rand));

    self->white = (MlnUv){nominal.u + radius * cos(angle), nominal.v + radius * sin(angle)};
    self->luminance = LUMINANCE_MIN * g_rand_double_range(rand, 1, LUMINANCE_SPREAD);
    self->usual_gain = MAX(usual_gain, USUAL_GAIN_MIN);
    self->usual_light = usual_light;
    for (guint i = 0; i < 3; i++) {
        self->primaries[i].x = nominal_primaries[i].x + draw_around_zero(rand, PRIMARY_SPREAD);
        self->primaries[i].y = nominal_primaries[i].y + draw_around_zero(rand, PRIMARY_SPREAD);
    }
    self->curve = g_rand_int_range(rand, 0, MLN_SIM_N_GAIN_CURVES);
    self->gamma = g_rand_double_range(rand, 1.8, 2.6);
    self->clip_at = g_rand_double_range(rand, 0.5, 0.95);
    self->light_floor = g_rand_double_range(rand, 0.05, 0.2);
    self->light_exponent = g_rand_double_range(rand, 0.7, 1.8);
    self->light_shift.u = draw_around_zero(rand, LIGHT_SHIFT_MAX);
    self->light_shift.v = draw_around_zero(rand, LIGHT_SHIFT_MAX);
    self->leak = 1 / g_rand_double_range(rand, 800, 4000);
    self->drift_phase = draw_around_zero(rand, G_PI);
}

static double
follow_gain(const MlnSimOptics *self, double gain)
{
    if (self->curve == MLN_SIM_GAINS_GAMMA)
        return pow(gain, self->gamma);
    return self->curve == MLN_SIM_GAINS_CLIPPING ? MIN(gain, self->clip_at) : gain;
}

static double
follow_light(const MlnSimOptics *self, double light)
{
    return self->light_floor + (1 - self->light_floor) * pow(light, self->light_exponent);
}

static double
find_drift(const MlnSimOptics *self, const MlnSimDrive *drive, double seconds)
{
    return (drive->light_sensor ? 0.8 + 0.15 * sin(seconds / 1.1 + self->drift_phase) : 1) *
           (drive->smart_power ? 0.88 + 0.06 * sin(seconds / 0.7 - self->drift_phase) : 1);
}

/* A fixed color temperature is off by as much as the panel's own white is. */
static MlnUv
find_white(const MlnSimOptics *self, const MlnSimDrive *drive)
{
    const MlnUv nominal = mln_xy_to_uv(mln_kelvin_to_xy(NOMINAL_KELVIN));
    const MlnUv mode = drive->kelvin > 0 ? mln_xy_to_uv(mln_kelvin_to_xy(drive->kelvin)) : nominal;
    const double more_light = drive->light - self->usual_light;

    return (MlnUv){self->white.u + mode.u - nominal.u + more_light * self->light_shift.u,
                   self->white.v + mode.v - nominal.v + more_light * self->light_shift.v};
}

MlnXyz
mln_sim_optics_emit(const MlnSimOptics *self, const MlnSimDrive *drive, double seconds)
{
    const double luminance = self->luminance * find_drift(self, drive, seconds) *
                             follow_light(self, drive->light) /
                             follow_light(self, self->usual_light);
    MlnXyz primaries[3];
    MlnXyz sum = {0};
    double weights[3];

    for (guint i = 0; i < 3; i++)
        primaries[i] = mln_xy_to_xyz(self->primaries[i], 1);
    if (drive->dark ||
        !mln_xyz_decompose(mln_xy_to_xyz(mln_uv_to_xy(find_white(self, drive)), luminance),
                           primaries, weights))
        return sum;
    for (guint i = 0; i < 3; i++) {
        const double gain = drive->kelvin > 0 ? self->usual_gain : drive->gains[i];
        const double open = pow(drive->picture[i], SIGNAL_GAMMA) * follow_gain(self, gain) /
                            follow_gain(self, self->usual_gain);
        const double amount = MAX(weights[i], 0) * (self->leak + (1 - self->leak) * open);

        sum.x += amount * primaries[i].x;
        sum.y += amount * primaries[i].y;
        sum.z += amount * primaries[i].z;
    }
    return sum;
}

MlnXyz
mln_sim_get_room_light(void)
{
    return mln_xy_to_xyz(mln_kelvin_to_xy(ROOM_KELVIN), ROOM_LUMINANCE);
}

/* By Box and Muller. */
static double
draw_normal(GRand *rand)
{
    const double length = sqrt(-2 * log(1 - g_rand_double(rand)));

    return length * cos(draw_around_zero(rand, G_PI));
}

MlnXyz
mln_sim_add_reading_noise(MlnXyz light, GRand *rand)
{
    const double common = 1 + NOISE_COMMON * draw_normal(rand);
    double *const parts[] = {&light.x, &light.y, &light.z};

    for (guint i = 0; i < G_N_ELEMENTS(parts); i++) {
        *parts[i] *= common + NOISE_EACH * draw_normal(rand);
        *parts[i] += NOISE_DARK * fabs(draw_normal(rand));
    }
    return light;
}

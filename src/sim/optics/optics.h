/* The light that a simulated panel gives, and what a colorimeter reads of it. This is a model, with
 * no I/O and no clock; any thread may use it. Its figures are plausible, and from no real panel. */
#pragma once

#include "base/colorimetry.h"

typedef enum {
    MLN_SIM_GAINS_LINEAR,
    MLN_SIM_GAINS_GAMMA,    /* a gain scales the signal, so the light follows its power */
    MLN_SIM_GAINS_CLIPPING, /* the upper part of the range adds nothing */
} MlnSimGainCurve;
#define MLN_SIM_N_GAIN_CURVES (MLN_SIM_GAINS_CLIPPING + 1)

/* What makes one panel differ from the next. Any field may be changed after the init. */
typedef struct {
    /* Its white in the user mode, with all three gains at `usual_gain` and its light at
     * `usual_light`. */
    MlnUv white;
    double luminance;
    double usual_gain, usual_light;

    MlnXy primaries[3];
    MlnSimGainCurve curve;
    double gamma;          /* for MLN_SIM_GAINS_GAMMA */
    double clip_at;        /* for MLN_SIM_GAINS_CLIPPING */
    double light_floor;    /* the share of the most light that is left at 0 */
    double light_exponent; /* of the rest */
    MlnUv light_shift;     /* of the white, from the least light to the most */
    double leak;           /* the share of white that black lets through */
    double drift_phase;
} MlnSimOptics;

/* What a panel is set to, and shows. Gains, light and picture run from 0 to 1. */
typedef struct {
    double gains[3];   /* red, green, blue */
    double light;      /* the backlight, or else the brightness */
    double picture[3]; /* the signal under the sensor: all 1 for white */
    double kelvin;     /* of a fixed color temperature, which ignores the gains; 0 for the user's */
    gboolean dark;     /* in standby, or with the backlight off */
    gboolean light_sensor, smart_power; /* each makes the light wander */
} MlnSimDrive;

/* Draws a panel. At the given gain and light, any two are at most 0.02 apart in u′v′, and the
 * brighter gives at most 25% more light. */
void mln_sim_optics_init(MlnSimOptics *self, guint32 seed, double usual_gain, double usual_light);
/* `seconds` is any running time, and matters only while the light wanders. */
MlnXyz mln_sim_optics_emit(const MlnSimOptics *self, const MlnSimDrive *drive, double seconds);

/* What a sensor sees that is on no display. */
MlnXyz mln_sim_get_room_light(void);
/* One reading. Its standard deviation is about 0.2% in luminance and 0.0002 in each of u′, v′. */
MlnXyz mln_sim_add_reading_noise(MlnXyz light, GRand *rand);

#include "jobs/calibration/panel-model.h"

#include <math.h>

#define WHITE_LUMINANCE_MIN 10.0 /* cd/m² */
#define WHITE_OFF_LOCUS_MAX 0.045
#define TOP_OFF_LOCUS_MAX 0.08
#define FALL_MIN 0.08
/* The second is for a panel on which the first takes too little away to tell a color by. */
#define DIP 0.33
#define DEEP_DIP 0.12
#define DIP_LEAVES_MAX 0.8
#define DIP_LEAVES_MIN 0.08
/* A share above this is the top's, as far as noise lets one tell. */
#define AT_TOP 0.985
#define PROBES_APART 0.08
#define SHARE_MIN 0.001
#define SHARE_OVERSHOOT_MAX 1.08
#define LIGHT_COLOR_SHIFT_MAX 0.03
#define LIGHT_OF_USE 0.9
#define REACH_MARGIN 0.985

typedef enum {
    STAGE_WHITE,
    STAGE_DIP_GREEN,
    STAGE_DIP_RED,
    STAGE_DIP_BLUE,
    /* With the primaries known, one reading gives a point on all three curves. */
    STAGE_GAINS_LOW,
    STAGE_GAINS_HIGH,
    STAGE_LIGHT_LOW,
    STAGE_LIGHT_HIGH,
    STAGE_COMPLETE,
} Stage;

static gboolean
is_near_white(MlnXyz light, double off_locus_max)
{
    const double kelvin = mln_xy_to_kelvin(mln_xyz_to_xy(light));

    return light.y >= WHITE_LUMINANCE_MIN && kelvin > 0 &&
           mln_uv_distance(mln_xyz_to_uv(light), mln_xy_to_uv(mln_kelvin_to_xy(kelvin))) <=
               off_locus_max;
}

gboolean
mln_light_is_white(MlnXyz light)
{
    return is_near_white(light, WHITE_OFF_LOCUS_MAX);
}

gboolean
mln_light_has_fallen(MlnXyz from, MlnXyz to)
{
    return MIN(to.x / from.x, MIN(to.y / from.y, to.z / from.z)) < 1 - FALL_MIN;
}

gboolean
mln_trims_equal(MlnTrims first, MlnTrims second)
{
    return first.light == second.light && first.gains[0] == second.gains[0] &&
           first.gains[1] == second.gains[1] && first.gains[2] == second.gains[2];
}

static void
add_point(MlnCurve *self, int step, double share)
{
    guint at = self->n_points;

    for (guint i = 0; i < self->n_points; i++) {
        if (self->steps[i] == step)
            return;
    }
    for (; at > 0 && self->steps[at - 1] > step; at--) {
        self->steps[at] = self->steps[at - 1];
        self->shares[at] = self->shares[at - 1];
    }
    self->steps[at] = step;
    self->shares[at] = MAX(share, SHARE_MIN);
    self->n_points++;
}

/* The power law through the points `first` and `first + 1`. */
static double
follow_segment(const MlnCurve *self, guint first, int step)
{
    const double start = self->steps[first] - self->origin;
    const double power = log(self->shares[first + 1] / self->shares[first]) /
                         log((self->steps[first + 1] - self->origin) / start);

    return self->shares[first] * pow((step - self->origin) / start, MAX(power, 0));
}

double
mln_curve_get_share(const MlnCurve *self, int step)
{
    guint first = 0;

    if (self->n_points < 2)
        return 1;
    while (first + 2 < self->n_points && step >= self->steps[first + 1])
        first++;

    const double top = self->shares[self->n_points - 1];
    double share = follow_segment(self, first, step);

    /* A segment that ends at the top may have got there early: the one below tells where. */
    if (first > 0 && self->shares[first + 1] >= AT_TOP * top &&
        follow_segment(self, first - 1, self->steps[first + 1]) >= self->overshoot_min * top)
        share = MAX(share, follow_segment(self, first - 1, step));
    return MIN(share, top);
}

int
mln_curve_find_step(const MlnCurve *self, double share, int top)
{
    int low = 0;

    while (low < top) {
        const int middle = low + (top - low) / 2;

        if (mln_curve_get_share(self, middle) >= share)
            top = middle;
        else
            low = middle + 1;
    }
    return top;
}

void
mln_panel_model_split(const MlnPanelModel *self, MlnXyz light, double shares[3])
{
    mln_xyz_decompose(light, self->primaries, shares);
}

MlnXyz
mln_panel_model_mix(const MlnPanelModel *self, const double shares[3])
{
    MlnXyz sum = {0};

    for (guint i = 0; i < 3; i++) {
        sum.x += shares[i] * self->primaries[i].x;
        sum.y += shares[i] * self->primaries[i].y;
        sum.z += shares[i] * self->primaries[i].z;
    }
    return sum;
}

double
mln_panel_model_get_reach(const MlnPanelModel *self, MlnUv white)
{
    double shares[3];

    mln_panel_model_split(self, mln_xy_to_xyz(mln_uv_to_xy(white), 1), shares);
    return REACH_MARGIN * mln_curve_get_share(&self->light, self->light_max) /
           MAX(shares[0], MAX(shares[1], shares[2]));
}

void
mln_panel_model_init(MlnPanelModel *self, MlnTrims top, int found_light)
{
    *self = (MlnPanelModel){.top = top,
                            .found_light = found_light,
                            .dip = DIP,
                            .light_min = found_light,
                            .light_max = found_light};
    for (guint i = 0; i < 3; i++) {
        self->gains[i].origin = -0.01 * top.gains[i];
        self->gains[i].overshoot_min = 1.02;
        add_point(&self->gains[i], top.gains[i], 1);
    }
    /* A backlight still shines at its lowest step, and its points are far apart. */
    self->light.origin = -0.25 * top.light;
    self->light.overshoot_min = 1.2;
    add_point(&self->light, found_light, 1);
}

/* Green goes first, since it shows a response most clearly. */
static guint
get_dipped_channel(Stage stage)
{
    return stage == STAGE_DIP_GREEN ? 1 : stage == STAGE_DIP_RED ? 0 : 2;
}

static int
get_dipped_step(const MlnPanelModel *self, guint channel)
{
    return (int)(self->dip * self->top.gains[channel]);
}

/* Matching happens near the top, so two points are wanted on the slope just below it. */
static int
choose_gain(const MlnPanelModel *self, guint channel)
{
    const MlnCurve *curve = &self->gains[channel];
    const gboolean has_slope = curve->n_points > 2 && curve->shares[1] < AT_TOP;
    const double part = self->stage == STAGE_GAINS_HIGH && has_slope ? 0.85 : 0.55;
    const double lowest = curve->shares[0];
    const double share = lowest + part * (1 - lowest);
    const int top = self->top.gains[channel];
    const int step = mln_curve_find_step(curve, share, top);

    if (has_slope)
        return step;

    /* A gain that seems weaker than a linear one may clip early, and a point at the top tells
     * little. */
    const int linear = (int)(curve->steps[0] * share / lowest);

    return MIN(step, MAX(linear, curve->steps[0] + (int)ceil(PROBES_APART * top)));
}

static int
choose_light(const MlnPanelModel *self)
{
    const int found = self->found_light;
    const int top = self->top.light;

    if (self->stage == STAGE_LIGHT_HIGH)
        return found < top ? top : (int)(0.7 * top);
    return found >= 0.3 * top ? (int)(0.3 * found) : found + (int)ceil(0.2 * top);
}

gboolean
mln_panel_model_get_probe(const MlnPanelModel *self, MlnTrims *trims)
{
    *trims = self->top;
    trims->light = self->stage >= STAGE_LIGHT_LOW ? choose_light(self) : self->found_light;
    for (guint i = 0; i < 3; i++) {
        if (self->stage == STAGE_GAINS_LOW || self->stage == STAGE_GAINS_HIGH)
            trims->gains[i] = choose_gain(self, i);
        else if (self->stage > STAGE_WHITE && self->stage <= STAGE_DIP_BLUE &&
                 i == get_dipped_channel(self->stage))
            trims->gains[i] = get_dipped_step(self, i);
    }
    return self->stage != STAGE_COMPLETE;
}

/* What a dip took away has its primary's color. The white is made of those three. */
static MlnProbeVerdict
scale_primaries(MlnPanelModel *self)
{
    double weights[3];

    if (!mln_xyz_decompose(self->white, self->primaries, weights))
        return MLN_PROBE_UNFIT;
    for (guint i = 0; i < 3; i++) {
        MlnXyz *primary = &self->primaries[i];

        if (weights[i] * SHARE_OVERSHOOT_MAX < 1)
            return MLN_PROBE_UNFIT;
        *primary =
            (MlnXyz){primary->x * weights[i], primary->y * weights[i], primary->z * weights[i]};
        add_point(&self->gains[i], get_dipped_step(self, i), 1 - 1 / weights[i]);
    }
    return MLN_PROBE_TAKEN;
}

static MlnProbeVerdict
add_dip(MlnPanelModel *self, MlnXyz reading)
{
    const MlnXyz white = self->white;

    if (reading.y < DIP_LEAVES_MIN * white.y || mln_light_has_fallen(reading, white))
        return MLN_PROBE_UNFIT;
    if (!mln_light_has_fallen(white, reading))
        return MLN_PROBE_NO_RESPONSE;
    self->primaries[get_dipped_channel(self->stage)] =
        (MlnXyz){white.x - reading.x, white.y - reading.y, white.z - reading.z};
    return self->stage == STAGE_DIP_BLUE ? scale_primaries(self) : MLN_PROBE_TAKEN;
}

static MlnProbeVerdict
add_gains(MlnPanelModel *self, MlnTrims trims, MlnXyz reading)
{
    double shares[3];

    mln_panel_model_split(self, reading, shares);
    for (guint i = 0; i < 3; i++) {
        if (shares[i] > SHARE_OVERSHOOT_MAX ||
            shares[i] < MAX(DIP_LEAVES_MIN, self->gains[i].shares[0] / SHARE_OVERSHOOT_MAX))
            return MLN_PROBE_UNFIT;
        add_point(&self->gains[i], trims.gains[i], MIN(shares[i], 1));
    }
    return MLN_PROBE_TAKEN;
}

/* A brightness that only lifts black would be run to its end in vain, so it is left alone. */
static MlnProbeVerdict
add_light(MlnPanelModel *self, MlnTrims trims, MlnXyz reading)
{
    MlnCurve *curve = &self->light;

    if (mln_uv_distance(mln_xyz_to_uv(reading), mln_xyz_to_uv(self->white)) > LIGHT_COLOR_SHIFT_MAX)
        return MLN_PROBE_UNFIT;
    add_point(curve, trims.light, reading.y / self->white.y);
    if (self->stage == STAGE_LIGHT_HIGH &&
        curve->shares[0] < LIGHT_OF_USE * curve->shares[curve->n_points - 1]) {
        self->light_min = curve->steps[0];
        self->light_max = self->top.light;
    }
    return MLN_PROBE_TAKEN;
}

MlnProbeVerdict
mln_panel_model_add(MlnPanelModel *self, MlnXyz reading)
{
    MlnProbeVerdict verdict = MLN_PROBE_TAKEN;
    MlnTrims trims;

    mln_panel_model_get_probe(self, &trims);
    if (self->stage == STAGE_WHITE) {
        self->white = reading;
        /* Gains that clip at different points leave a strong tint at their top. */
        verdict = is_near_white(reading, TOP_OFF_LOCUS_MAX) ? MLN_PROBE_TAKEN : MLN_PROBE_UNFIT;
    } else if (self->stage <= STAGE_DIP_BLUE) {
        verdict = add_dip(self, reading);
    } else if (self->stage <= STAGE_GAINS_HIGH) {
        verdict = add_gains(self, trims, reading);
    } else {
        verdict = add_light(self, trims, reading);
    }

    if (verdict != MLN_PROBE_UNFIT && self->stage == STAGE_DIP_GREEN && self->dip > DEEP_DIP &&
        reading.y > DIP_LEAVES_MAX * self->white.y) {
        self->dip = DEEP_DIP;
        return MLN_PROBE_TAKEN;
    }
    if (verdict == MLN_PROBE_TAKEN)
        self->stage++;
    if (self->stage == STAGE_LIGHT_LOW && self->top.light == 0)
        self->stage = STAGE_COMPLETE;
    return verdict;
}

gboolean
mln_panel_model_has_responded(const MlnPanelModel *self)
{
    return self->stage > STAGE_DIP_GREEN;
}

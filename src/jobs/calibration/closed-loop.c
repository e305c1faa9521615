#include "jobs/calibration/closed-loop.h"

#include <math.h>

#include "jobs/calibration/wall-target.h"

/* The light is chosen so that the strongest primary is just below its top. There it still follows
 * its gain in both directions, the steps are finest, and little contrast is lost. */
#define SHARE_PLANNED 0.96
#define SHARE_LOWEST 0.86
#define SHARE_HIGHEST 0.985
#define MARK_SHARE 0.15
#define MARK_SHARE_MAX 0.9
#define SOFT_TOP_SHORTFALL 0.008
#define STRAY_RATIO 1.8
#define SEARCH_STEPS 2

/* How wrong a model may be, as logarithms of a share: everywhere alike, and in waves of the given
 * length along a gain and along the light. They make the corrections a Gaussian process. */
#define ERROR_OVERALL 0.1
#define ERROR_ALONG_GAIN 0.03
#define GAIN_WAVE 0.08
#define ERROR_ALONG_LIGHT 0.03
#define LIGHT_WAVE 0.2
#define ERROR_OF_READING 0.003
#define ERROR_OF_MARK 0.01

/* A cost of 1 is the edge of a match. */
#define COST_GOOD 0.12
#define COST_WORTH_A_MOVE 0.04
#define COST_WORTH_THE_LAST_READING 0.3
#define COST_OF_LIGHT_MOVE 300.0

static double
square(double value)
{
    return value * value;
}

static double
get_model_share(const MlnClosedLoop *self, guint channel, int gain, int light)
{
    return mln_curve_get_share(&self->model.gains[channel], gain) *
           mln_curve_get_share(&self->model.light, light);
}

static double
get_wave(const MlnCurve *curve, int first, int second, double length)
{
    return first == second
               ? 1
               : exp(-square(log((first - curve->origin) / (second - curve->origin)) / length) / 2);
}

static double
get_covariance(const MlnClosedLoop *self, guint channel, int gain, int light, MlnTrims other)
{
    return square(ERROR_OVERALL) +
           square(ERROR_ALONG_GAIN) *
               get_wave(&self->model.gains[channel], gain, other.gains[channel], GAIN_WAVE) +
           square(ERROR_ALONG_LIGHT) * get_wave(&self->model.light, light, other.light, LIGHT_WAVE);
}

/* Gaussian elimination, which needs no pivoting for a matrix of covariances. */
static void
fit_weights(MlnClosedLoop *self, guint channel)
{
    const guint count = self->n_samples;
    double matrix[MLN_READINGS_MAX][MLN_READINGS_MAX] = {{0}};
    double *weights = self->weights[channel];

    for (guint i = 0; i < count; i++) {
        const MlnTrims trims = self->samples[i].trims;

        for (guint k = 0; k < count; k++)
            matrix[i][k] = get_covariance(self, channel, trims.gains[channel], trims.light,
                                          self->samples[k].trims);
        matrix[i][i] += square(i == 0 ? ERROR_OF_MARK : ERROR_OF_READING);
        weights[i] = self->samples[i].errors[channel];
    }
    for (guint pivot = 0; pivot < count; pivot++) {
        for (guint i = 0; i < count; i++) {
            const double factor = i != pivot ? matrix[i][pivot] / matrix[pivot][pivot] : 0;

            for (guint k = 0; k < count; k++)
                matrix[i][k] -= factor * matrix[pivot][k];
            weights[i] -= factor * weights[pivot];
        }
    }
    for (guint i = 0; i < count; i++)
        weights[i] /= matrix[i][i];
}

static double
predict_share(const MlnClosedLoop *self, guint channel, int gain, int light)
{
    double error = 0;

    for (guint i = 0; i < self->n_samples; i++)
        error += self->weights[channel][i] *
                 get_covariance(self, channel, gain, light, self->samples[i].trims);
    return get_model_share(self, channel, gain, light) * exp(error);
}

static MlnXyz
predict(const MlnClosedLoop *self, MlnTrims trims)
{
    double shares[3];

    for (guint i = 0; i < 3; i++)
        shares[i] = predict_share(self, i, trims.gains[i], trims.light);
    return mln_panel_model_mix(&self->model, shares);
}

static double
get_cost(MlnXyz light, MlnXyz aim)
{
    return square(mln_uv_distance(mln_xyz_to_uv(light), mln_xyz_to_uv(aim)) /
                  (MLN_MATCH_COLOR / 2)) +
           square(log(light.y / aim.y) / (MLN_MATCH_LUMINANCE / 2));
}

/* How much of its top the strongest primary needs at this light. The correction is taken where the
 * readings are, which a clipping gain's top is not. */
static double
get_load(const MlnClosedLoop *self, const double wanted[3], int light)
{
    double load = 0;

    for (guint i = 0; i < 3; i++) {
        const int gain = self->next.gains[i];

        load = MAX(load, wanted[i] * mln_curve_get_share(&self->model.gains[i], gain) /
                             predict_share(self, i, gain, light));
    }
    return load;
}

static int
choose_light(const MlnClosedLoop *self, const double wanted[3])
{
    const double load = get_load(self, wanted, self->next.light);
    int low = self->model.light_min;
    int high = self->model.light_max;

    if (self->n_samples > 0 && load >= SHARE_LOWEST && load <= SHARE_HIGHEST)
        return self->next.light;
    while (low < high) {
        const int middle = low + (high - low) / 2;

        if (get_load(self, wanted, middle) <= SHARE_PLANNED)
            high = middle;
        else
            low = middle + 1;
    }
    return high;
}

/* Stops where the model's curve goes flat, since more gain there only clips the picture. */
static int
find_gain(const MlnClosedLoop *self, guint channel, double share, int light)
{
    int low = 0;
    int high = mln_curve_find_step(&self->model.gains[channel], 1, self->model.top.gains[channel]);

    while (low < high) {
        const int middle = low + (high - low) / 2;

        if (predict_share(self, channel, middle, light) >= share)
            high = middle;
        else
            low = middle + 1;
    }
    return high;
}

/* The best gains at one light, among those around the nearest for each primary. */
static double
search_gains(const MlnClosedLoop *self, MlnXyz aim, MlnTrims *trims)
{
    enum {
        WIDTH = 2 * SEARCH_STEPS + 1
    };
    int gains[3][WIDTH];
    double shares[3][WIDTH];
    double wanted[3];
    double lowest = G_MAXDOUBLE;

    mln_panel_model_split(&self->model, aim, wanted);
    for (guint i = 0; i < 3; i++) {
        const int nearest = find_gain(self, i, wanted[i], trims->light);

        for (int k = 0; k < WIDTH; k++) {
            gains[i][k] = CLAMP(nearest + k - SEARCH_STEPS, 0, self->model.top.gains[i]);
            shares[i][k] = predict_share(self, i, gains[i][k], trims->light);
        }
    }
    for (guint n = 0; n < WIDTH * WIDTH * WIDTH; n++) {
        const guint at[3] = {n % WIDTH, n / WIDTH % WIDTH, n / WIDTH / WIDTH};
        const double mix[3] = {shares[0][at[0]], shares[1][at[1]], shares[2][at[2]]};
        const double cost = get_cost(mln_panel_model_mix(&self->model, mix), aim);

        if (cost >= lowest)
            continue;
        lowest = cost;
        for (guint i = 0; i < 3; i++)
            trims->gains[i] = gains[i][at[i]];
    }
    return lowest;
}

/* Gives what is aimed at: a panel that is too dim for the target keeps its color. Nearby lights are
 * tried too, since they fall between coarse steps of the gains. */
static MlnXyz
plan(const MlnClosedLoop *self, MlnTrims *best)
{
    const MlnPanelModel *model = &self->model;
    double wanted[3];
    double lowest = G_MAXDOUBLE;

    mln_panel_model_split(model, self->target, wanted);

    const int center = choose_light(self, wanted);
    const double excess = MAX(get_load(self, wanted, center), 1);
    const MlnXyz aim = {self->target.x / excess, self->target.y / excess, self->target.z / excess};

    *best = self->next;
    for (int light = MAX(center - SEARCH_STEPS, model->light_min);
         light <= MIN(center + SEARCH_STEPS, model->light_max); light++) {
        MlnTrims trims = {.light = light};
        const double move = log(mln_curve_get_share(&model->light, light) /
                                mln_curve_get_share(&model->light, center));
        const double cost = search_gains(self, aim, &trims) + COST_OF_LIGHT_MOVE * square(move);

        if (cost < lowest) {
            lowest = cost;
            *best = trims;
        }
    }
    return aim;
}

void
mln_closed_loop_init(MlnClosedLoop *self, const MlnPanelModel *model, MlnXyz target,
                     guint n_readings_max)
{
    MlnTrims first;

    *self = (MlnClosedLoop){.model = *model,
                            .target = target,
                            .n_readings_max = CLAMP(n_readings_max, 2, MLN_READINGS_MAX),
                            .next = model->top};
    self->next.light = model->found_light;
    plan(self, &first);
    self->next = first;
}

/* Far below its lowest point the curve is a guess, and a gain that only trims falls no further. */
static int
choose_mark(const MlnCurve *red, int gain)
{
    const double share = mln_curve_get_share(red, gain);
    const int step = mln_curve_find_step(red, MARK_SHARE * share, gain);

    return step == 0 && red->shares[0] < MARK_SHARE_MAX * share ? red->steps[0] : step;
}

gboolean
mln_closed_loop_get_probe(const MlnClosedLoop *self, MlnTrims *trims)
{
    *trims = self->next;
    if (self->n_samples == 0)
        trims->gains[0] = choose_mark(&self->model.gains[0], trims->gains[0]);
    return !self->ended;
}

static guint
count_readings(const MlnClosedLoop *self, MlnTrims trims)
{
    guint count = 0;

    for (guint i = 1; i < self->n_samples; i++)
        count += mln_trims_equal(self->samples[i].trims, trims) ? 1 : 0;
    return count;
}

/* The loop ends on trims that were read, and if it can, read more than once. */
static void
choose_next(MlnClosedLoop *self)
{
    const guint n_left = self->n_readings_max - self->n_samples;
    MlnTrims planned;
    const MlnXyz aim = plan(self, &planned);
    MlnTrims known = planned;
    double known_cost = G_MAXDOUBLE;

    for (guint i = 1; i < self->n_samples; i++) {
        const double cost = get_cost(predict(self, self->samples[i].trims), aim);

        if (cost < known_cost) {
            known_cost = cost;
            known = self->samples[i].trims;
        }
    }

    const double gain = known_cost - get_cost(predict(self, planned), aim);
    const gboolean moves = n_left > 0 && known_cost > COST_GOOD &&
                           gain > (n_left > 1 ? COST_WORTH_A_MOVE : COST_WORTH_THE_LAST_READING);

    self->next = moves ? planned : known;
    self->ended = n_left == 0 ||
                  (!moves && count_readings(self, known) >= (known_cost <= COST_GOOD ? 2U : 3U));
}

/* A model may be poor as far down as the mark's red, so that need only be nearer to the mark than
 * to a white. */
static gboolean
is_plausible(const MlnClosedLoop *self, MlnTrims probe, const double shares[3])
{
    double ratios[3];

    for (guint i = 0; i < 3; i++) {
        ratios[i] = shares[i] / predict_share(self, i, self->next.gains[i], probe.light);
        if ((i > 0 || self->n_samples > 0) &&
            (ratios[i] > STRAY_RATIO || ratios[i] * STRAY_RATIO < 1))
            return FALSE;
    }

    const double mark = get_model_share(self, 0, probe.gains[0], probe.light) /
                        get_model_share(self, 0, self->next.gains[0], probe.light);

    return self->n_samples > 0 || ratios[0] / ratios[1] < sqrt(mark);
}

/* The model takes a gain that flattens to clip sharply. One that falls short of that, while the
 * others do not, still has light to give further up. */
static void
notice_soft_top(MlnClosedLoop *self, guint channel)
{
    const MlnLoopSample *last = &self->samples[self->n_samples - 1];
    const double others = (last->errors[(channel + 1) % 3] + last->errors[(channel + 2) % 3]) / 2;
    const MlnCurve sharp = self->model.gains[channel];
    MlnCurve soft = sharp;

    soft.overshoot_min = INFINITY;
    if (last->trims.light < self->model.light_max ||
        last->errors[channel] > others - SOFT_TOP_SHORTFALL ||
        mln_curve_get_share(&soft, last->trims.gains[channel]) >=
            mln_curve_get_share(&sharp, last->trims.gains[channel]))
        return;
    self->model.gains[channel] = soft;
    for (guint i = 0; i < self->n_samples; i++) {
        const int gain = self->samples[i].trims.gains[channel];

        self->samples[i].errors[channel] +=
            log(mln_curve_get_share(&sharp, gain) / mln_curve_get_share(&soft, gain));
    }
}

gboolean
mln_closed_loop_add(MlnClosedLoop *self, MlnXyz reading)
{
    const gboolean is_mark = self->n_samples == 0;
    MlnTrims probe;
    double shares[3];

    mln_closed_loop_get_probe(self, &probe);
    mln_panel_model_split(&self->model, reading, shares);
    if (!is_plausible(self, probe, shares))
        return FALSE;

    MlnLoopSample *sample = &self->samples[self->n_samples++];

    *sample = (MlnLoopSample){self->next, reading, {0}};
    for (guint i = is_mark ? 1 : 0; i < 3; i++)
        sample->errors[i] = log(shares[i] / get_model_share(self, i, probe.gains[i], probe.light));
    /* The mark's red is far from the red that is wanted, which is best judged by the others. */
    if (is_mark)
        sample->errors[0] = (sample->errors[1] + sample->errors[2]) / 2;
    for (guint i = 0; i < 3; i++) {
        notice_soft_top(self, i);
        fit_weights(self, i);
    }
    choose_next(self);
    return TRUE;
}

MlnXyz
mln_closed_loop_get_result(const MlnClosedLoop *self)
{
    const guint count = count_readings(self, self->next);
    MlnXyz mean = {0};

    for (guint i = 1; i < self->n_samples; i++) {
        const MlnLoopSample *sample = &self->samples[i];

        if (mln_trims_equal(sample->trims, self->next))
            mean = (MlnXyz){mean.x + sample->reading.x / count, mean.y + sample->reading.y / count,
                            mean.z + sample->reading.z / count};
    }
    return mean;
}

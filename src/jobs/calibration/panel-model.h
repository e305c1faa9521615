/* What a few readings tell of one panel: its primaries, and how its light follows each gain and its
 * backlight. No curve is assumed but that more never gives less. There is no I/O here, and any
 * thread may use a model. */
#pragma once

#include "base/colorimetry.h"

/* Of one tile, over both placements of the sensor. */
#define MLN_READINGS_MAX 15
#define MLN_CURVE_POINTS_MAX 4

/* Red, green, blue and the light, each in steps above its lowest value. */
typedef struct {
    int gains[3];
    int light;
} MlnTrims;

/* Measured shares of the model's white, by rising step. */
typedef struct {
    int steps[MLN_CURVE_POINTS_MAX];
    double shares[MLN_CURVE_POINTS_MAX];
    guint n_points;
    double origin; /* the step from which the share is taken to be a power, between two points */
    double
        overshoot_min; /* how far that power must pass the top for the curve to count as clipped */
} MlnCurve;

typedef struct {
    MlnTrims top;    /* a light of 0 is a panel with none */
    int found_light; /* at which the gains are probed */
    guint stage;
    double dip;          /* the share of its range to which each gain is lowered */
    MlnXyz white;        /* with the gains at the top */
    MlnXyz primaries[3]; /* they add up to the white */
    MlnCurve gains[3], light;
    int light_min, light_max; /* as far as probed; both the found light if it is of no use */
} MlnPanelModel;

typedef enum {
    MLN_PROBE_TAKEN,
    MLN_PROBE_NO_RESPONSE, /* a gain was lowered, and the light stayed as it was */
    MLN_PROBE_UNFIT,       /* no panel that shows white gives this reading */
} MlnProbeVerdict;

/* Whether this can be a panel that shows white, however badly it is set up. */
gboolean mln_light_is_white(MlnXyz light);
/* Whether a reading is lower than another by more than noise and drift explain. */
gboolean mln_light_has_fallen(MlnXyz from, MlnXyz to);
gboolean mln_trims_equal(MlnTrims first, MlnTrims second);

void mln_panel_model_init(MlnPanelModel *self, MlnTrims top, int found_light);
/* Gives the trims at which the next reading is wanted; FALSE once the model is complete. */
gboolean mln_panel_model_get_probe(const MlnPanelModel *self, MlnTrims *trims);
/* Takes that reading. After any verdict but the first, start again. */
MlnProbeVerdict mln_panel_model_add(MlnPanelModel *self, MlnXyz reading);
/* Whether the panel has been seen to follow a gain. */
gboolean mln_panel_model_has_responded(const MlnPanelModel *self);

/* The rest is for a complete model. */

double mln_curve_get_share(const MlnCurve *self, int step);
/* The lowest step up to `top` that gives the share, or else `top`. */
int mln_curve_find_step(const MlnCurve *self, double share, int top);
/* How much of each primary is in a light; 1 is all that the white has. */
void mln_panel_model_split(const MlnPanelModel *self, MlnXyz light, double shares[3]);
MlnXyz mln_panel_model_mix(const MlnPanelModel *self, const double shares[3]);
/* The highest luminance at which the panel can be relied on to give this white. */
double mln_panel_model_get_reach(const MlnPanelModel *self, MlnUv white);

#include "sim/optics/screen.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/json.h"
#include "protocol/field.h"

#define LEVEL_WITHOUT_SETTING 0.75
#define KELVIN_WITHOUT_NUMBER 6504
#define LUMINANCE_MAX 10000

static const char *const gain_names[3] = {"red-gain", "green-gain", "blue-gain"};
static const char *const curve_names[MLN_SIM_N_GAIN_CURVES] = {"linear", "gamma", "clipping"};

/* Test patterns, and what a source may send, in the middle of the screen. */
static const struct {
    const char *name;
    double signal[3];
} pictures[] = {
    {"white", {1, 1, 1}},
    {"black", {0, 0, 0}},
    {"red", {1, 0, 0}},
    {"green", {0, 1, 0}},
    {"blue", {0, 0, 1}},
    {"video", {0.25, 0.45, 0.7}},
    {"white-12", {0.12, 0.12, 0.12}},
    {"white-25", {0.25, 0.25, 0.25}},
    {"white-65", {0.65, 0.65, 0.65}},
};

static const double *
find_picture(const char *name)
{
    for (gsize i = 0; i < G_N_ELEMENTS(pictures); i++) {
        if (g_strcmp0(pictures[i].name, name) == 0)
            return pictures[i].signal;
    }
    return NULL;
}

/* Where the setting stands in its range, from 0 to 1. */
static double
get_level(const MlnSimState *state, const char *name, double otherwise)
{
    const MlnSetting *setting = mln_profile_find(state->profile, name);
    const char *text = mln_sim_state_get(state, name);
    int value;

    if (!setting || !text || !mln_field_has_range(setting->field) ||
        setting->field->max <= setting->field->min || !mln_value_to_int(text, &value))
        return otherwise;

    const double level =
        ((double)value - setting->field->min) / ((double)setting->field->max - setting->field->min);

    return CLAMP(level, 0, 1);
}

static gboolean
is_switched_on(const MlnSimState *state, const char *name)
{
    const char *value = mln_sim_state_get(state, name);

    return value && !g_str_equal(value, "off") && !g_str_equal(value, "not-fitted");
}

static double
get_kelvin(const MlnSimState *state)
{
    const char *mode = mln_sim_state_get(state, "color-temperature");
    const char *fine = mln_sim_state_get(state, "color-temperature-fine");

    if (!mode || g_str_equal(mode, "user"))
        return 0;
    if (g_str_equal(mode, "user2") && fine)
        return g_ascii_strtod(fine, NULL);
    if (g_str_has_suffix(mode, "00k"))
        return g_ascii_strtod(mode, NULL);
    if (g_str_equal(mode, "warm"))
        return 5000;
    return g_str_equal(mode, "cool") ? 9300 : KELVIN_WITHOUT_NUMBER;
}

static MlnSimDrive
get_drive(const MlnSimScreen *self, const MlnSimState *state)
{
    static const double gray[3] = {0.5, 0.5, 0.5};
    const double *signal = self->picture;
    MlnSimDrive drive = {
        .light =
            get_level(state, "backlight", get_level(state, "brightness", LEVEL_WITHOUT_SETTING)),
        .kelvin = get_kelvin(state),
        .dark = !mln_sim_state_is_on(state) || is_switched_on(state, "screen-mute"),
        .light_sensor = is_switched_on(state, "light-sensor"),
        .smart_power = is_switched_on(state, "smart-power"),
    };

    if (is_switched_on(state, "av-mute"))
        signal = find_picture("black");
    else if (is_switched_on(state, "test-pattern"))
        signal = find_picture(mln_sim_state_get(state, "test-pattern"));
    for (guint i = 0; i < 3; i++) {
        drive.gains[i] = get_level(state, gain_names[i], LEVEL_WITHOUT_SETTING);
        drive.picture[i] = (signal ? signal : gray)[i];
    }
    return drive;
}

static gboolean
read_white(MlnSimOptics *optics, const char *text, GError **error)
{
    char *end = NULL;
    MlnXy white = {.x = g_ascii_strtod(text, &end)};

    if (*end == ',')
        white.y = g_ascii_strtod(end + 1, &end);
    if (*end != '\0' || !(white.x >= 0.2 && white.x <= 0.5 && white.y >= 0.2 && white.y <= 0.45))
        return mln_set_invalid_error(
            error, _("“%s” is not the x,y of a white, such as 0.3127,0.3290."), text);
    optics->white = mln_xy_to_uv(white);
    return TRUE;
}

static gboolean
read_curve(MlnSimOptics *optics, const char *text, GError **error)
{
    for (MlnSimGainCurve curve = 0; curve < MLN_SIM_N_GAIN_CURVES; curve++) {
        if (g_str_equal(text, curve_names[curve])) {
            optics->curve = curve;
            return TRUE;
        }
    }
    return mln_set_invalid_error(error, _("Gains are “linear”, “gamma” or “clipping”, not “%s”."),
                                 text);
}

gboolean
mln_sim_screen_init(MlnSimScreen *self, const MlnSimState *state, guint32 seed,
                    JsonObject *description, GError **error)
{
    const MlnSimDrive drive = get_drive(self, state);
    JsonObject *given = NULL;
    const char *white = NULL;
    const char *curve = NULL;
    int luminance = 0;

    mln_sim_optics_init(&self->optics, seed,
                        MAX(drive.gains[0], MAX(drive.gains[1], drive.gains[2])), drive.light);
    mln_sim_screen_set_picture(self, "white", NULL);
    if (!mln_json_read_object(description, "optics", &given, error))
        return FALSE;
    if (!given)
        return TRUE;
    if (!mln_json_read_string(given, "white", &white, error) ||
        !mln_json_read_string(given, "gains", &curve, error) ||
        !mln_json_read_int(given, "luminance", 1, LUMINANCE_MAX, &luminance, error))
        return FALSE;
    if (luminance > 0)
        self->optics.luminance = luminance;
    return (!white || read_white(&self->optics, white, error)) &&
           (!curve || read_curve(&self->optics, curve, error));
}

gboolean
mln_sim_screen_set_picture(MlnSimScreen *self, const char *name, GError **error)
{
    const double *signal = find_picture(name);

    if (!signal)
        return mln_set_invalid_error(
            error, _("A picture is “white”, “black”, “red”, “green”, “blue” or “video”."));
    for (gsize i = 0; i < G_N_ELEMENTS(self->picture); i++)
        self->picture[i] = signal[i];
    return TRUE;
}

MlnXyz
mln_sim_screen_emit(const MlnSimScreen *self, const MlnSimState *state, gint64 now)
{
    const MlnSimDrive drive = get_drive(self, state);

    return mln_sim_optics_emit(&self->optics, &drive, (double)now / G_TIME_SPAN_SECOND);
}

void
mln_sim_describe_light(JsonObject *reply, MlnXyz light)
{
    json_object_set_double_member(reply, "X", light.x);
    json_object_set_double_member(reply, "Y", light.y);
    json_object_set_double_member(reply, "Z", light.z);
    json_object_set_double_member(reply, "x", mln_xyz_to_xy(light).x);
    json_object_set_double_member(reply, "y", mln_xyz_to_xy(light).y);
    json_object_set_double_member(reply, "u", mln_xyz_to_uv(light).u);
    json_object_set_double_member(reply, "v", mln_xyz_to_uv(light).v);
}

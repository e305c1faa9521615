#include "jobs/mqtt/state.h"

#include "base/json.h"
#include "protocol/values-json.h"

const char *const mln_mqtt_state_names[] = {
    "power",       "source", "brightness", "contrast", "backlight", "volume",           "mute",
    "temperature", "hours",  "signal",     "model",    "serial",    "protocol-version", NULL,
};

/* A display in standby is asked for its power alone, so the rest of its values may be stale. */
static gboolean
is_fresh(MlnState state, const MlnSetting *setting)
{
    return state == MLN_STATE_ON ||
           (state == MLN_STATE_STANDBY &&
            (g_str_equal(setting->name, "power") || (setting->traits & MLN_TRAIT_IDENTITY) != 0));
}

static void
add_values(JsonObject *object, MlnDisplay *display, MlnState state, const char *const *names)
{
    for (const char *const *name = names; *name != NULL; name++) {
        const char *value = mln_display_get_value(display, *name);

        if (value != NULL && is_fresh(state, mln_display_find_setting(display, *name)))
            mln_json_set_value(object, mln_display_get_profile(display), *name, value);
    }
}

char *
mln_mqtt_dup_state(MlnDisplay *display, MlnPresence presence, const char *const *more)
{
    const MlnState state =
        presence == MLN_PRESENCE_UNKNOWN ? MLN_STATE_UNKNOWN : mln_display_get_state(display);
    const gboolean asleep = presence == MLN_PRESENCE_ASLEEP && state != MLN_STATE_WAKING;
    g_autoptr(JsonObject) object = json_object_new();

    json_object_set_string_member(object, "state", asleep ? "asleep" : mln_state_get_name(state));
    add_values(object, display, state, mln_mqtt_state_names);
    add_values(object, display, state, more);
    return mln_json_format(object, FALSE);
}

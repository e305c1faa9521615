#include "jobs/mqtt/command.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/json.h"
#include "protocol/profile/catalog.h"
#include "protocol/values-json.h"

#define HARMFUL_COMMANDS                                                                           \
    (MLN_COMMAND_ACTION | MLN_COMMAND_DESTRUCTIVE | MLN_COMMAND_CUTS_LINK | MLN_COMMAND_RESETS |   \
     MLN_COMMAND_READDRESSES | MLN_COMMAND_MOVES)

/* The parser would speak of a file. */
static gboolean
is_plainly_no_object(GBytes *payload)
{
    gsize size = 0;
    const char *text = g_bytes_get_data(payload, &size);

    return size == 0 || text[0] == '[' || memchr(text, '{', size) == NULL;
}

MlnValues *
mln_mqtt_parse_command(GBytes *payload, GError **error)
{
    if (g_bytes_get_size(payload) > MLN_MQTT_PAYLOAD_MAX) {
        mln_set_invalid_error(error, _("The message is longer than %d bytes. Shorten it."),
                              MLN_MQTT_PAYLOAD_MAX);
        return NULL;
    }
    if (is_plainly_no_object(payload)) {
        mln_set_invalid_error(error, _("The message must be a JSON object, such as %s."),
                              "{\"brightness\": 30}");
        return NULL;
    }

    g_autoptr(JsonObject) object = mln_json_parse(payload, error);
    g_autoptr(MlnValues) values = mln_values_new();

    if (object == NULL || !mln_values_read_members(object, values, error))
        return NULL;
    if (mln_values_get_size(values) == 0) {
        mln_set_invalid_error(error, _("The message asks for nothing. Put a value in it."));
        return NULL;
    }
    return g_steal_pointer(&values);
}

static gboolean
is_everyday_term(const char *name)
{
    static const char *const also[] = {"aspect",       "source-playlist", "source-label",
                                       "source-delay", "channel",         NULL};
    /* An installer's tools, and the limits that an installer sets. */
    static const char *const except[] = {
        "test-pattern", "factory-calibration", "volume-min",
        "volume-max",   "volume-switch-on",    "line-out-min",
        "line-out-max", "line-out-switch-on",  NULL,
    };
    const MlnTerm *term = mln_vocabulary_find(name);

    if (term == NULL || (term->traits & MLN_TRAIT_TRIM) != 0 || g_strv_contains(except, name))
        return FALSE;
    return term->topic == MLN_TOPIC_MAIN || term->topic == MLN_TOPIC_PICTURE ||
           term->topic == MLN_TOPIC_COLOR || term->topic == MLN_TOPIC_PIP ||
           term->topic == MLN_TOPIC_SOUND || g_strv_contains(also, name);
}

gboolean
mln_mqtt_is_everyday(const MlnProfile *profile, const char *name)
{
    const GPtrArray *profiles =
        profile != NULL ? &(GPtrArray){(gpointer *)&profile, 1} : mln_catalog_get_all();

    for (guint i = 0; i < profiles->len; i++) {
        const MlnSetting *setting = mln_profile_find(profiles->pdata[i], name);

        if (setting != NULL && (setting->action || setting->topic == MLN_TOPIC_LOCKS ||
                                (setting->command->flags & HARMFUL_COMMANDS) != 0))
            return FALSE;
    }
    return is_everyday_term(name);
}

gboolean
mln_mqtt_check_values(const MlnProfile *profile, const MlnValues *values, GError **error)
{
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const char *name = mln_values_get_name_at(values, i);

        if (!mln_mqtt_is_everyday(profile, name))
            return mln_set_invalid_error(error,
                                         _("“%s” is no everyday setting, and only those are taken "
                                           "from a broker. Use the window or mullionctl."),
                                         name);
    }
    return TRUE;
}

gboolean
mln_mqtt_check_preset(MlnPreset *preset, GError **error)
{
    for (guint i = 0; i < mln_preset_get_n_entries(preset); i++) {
        if (!mln_mqtt_check_values(NULL, mln_preset_get_entry(preset, i)->values, error)) {
            g_prefix_error(error, "%s: ", mln_preset_get_name(preset));
            return FALSE;
        }
    }
    return TRUE;
}

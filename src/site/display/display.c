#include "site/display/display-private.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "protocol/profile/catalog.h"
#include "protocol/profile/generic.h"
#include "site/display/wake.h"
#include "site/name.h"

#define GROUP_ID_MAX 254

G_DEFINE_FINAL_TYPE(MlnDisplay, mln_display, G_TYPE_OBJECT)

enum {
    PROP_NAME = 1,
    PROP_STATE,
    PROP_PROFILE,
    N_PROPS
};
enum {
    SIGNAL_CONFIGURED,
    SIGNAL_VALUE_CHANGED,
    N_SIGNALS
};

static GParamSpec *properties[N_PROPS];
static guint signals[N_SIGNALS];

static void
clear_config(MlnDisplayConfig *config)
{
    g_free((gpointer)config->name);
    g_strfreev((GStrv)config->groups);
    g_free((gpointer)config->mac);
    g_free((gpointer)config->wake_address);
    g_free((gpointer)config->notes);
}

static void
mln_display_finalize(GObject *object)
{
    MlnDisplay *self = MLN_DISPLAY(object);

    clear_config(&self->config);
    g_free(self->state_problem);
    g_free(self->wait);
    g_free(self->misfit);
    g_clear_pointer(&self->record, g_array_unref);
    G_OBJECT_CLASS(mln_display_parent_class)->finalize(object);
}

static void
mln_display_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    const MlnDisplay *self = MLN_DISPLAY(object);

    switch (id) {
    case PROP_NAME:
        g_value_set_string(value, self->config.name);
        break;
    case PROP_STATE:
        g_value_set_uint(value, self->state);
        break;
    case PROP_PROFILE:
        g_value_set_pointer(value, (gpointer)self->profile);
        break;
    default:
        G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
    }
}

static void
mln_display_class_init(MlnDisplayClass *klass)
{
    const GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;

    G_OBJECT_CLASS(klass)->finalize = mln_display_finalize;
    G_OBJECT_CLASS(klass)->get_property = mln_display_get_property;
    properties[PROP_NAME] = g_param_spec_string("name", NULL, NULL, NULL, flags);
    properties[PROP_STATE] = g_param_spec_uint("state", NULL, NULL, 0, G_MAXUINT, 0, flags);
    properties[PROP_PROFILE] = g_param_spec_pointer("profile", NULL, NULL, flags);
    g_object_class_install_properties(G_OBJECT_CLASS(klass), N_PROPS, properties);

    signals[SIGNAL_CONFIGURED] = g_signal_new("configured", MLN_TYPE_DISPLAY, G_SIGNAL_RUN_LAST, 0,
                                              NULL, NULL, NULL, G_TYPE_NONE, 0);
    signals[SIGNAL_VALUE_CHANGED] =
        g_signal_new("value-changed", MLN_TYPE_DISPLAY, G_SIGNAL_RUN_LAST | G_SIGNAL_DETAILED, 0,
                     NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_STRING | G_SIGNAL_TYPE_STATIC_SCOPE);
}

static void
mln_display_init(MlnDisplay *self)
{
}

MlnDisplay *
mln_display_new(const MlnDisplayConfig *config, GError **error)
{
    g_autoptr(MlnDisplay) self = g_object_new(MLN_TYPE_DISPLAY, NULL);

    return mln_display_configure(self, config, error) ? g_steal_pointer(&self) : NULL;
}

static gboolean
is_blank(const char *text)
{
    return text == NULL || text[0] == '\0';
}

static gboolean
find_profile(const MlnDisplayConfig *config, const MlnProfile **profile, GError **error)
{
    if (is_blank(config->profile) || g_str_equal(config->profile, MLN_PROFILE_AUTO))
        return (config->id != MLN_ID_BROADCAST && config->group_id == 0) ||
               mln_set_invalid_error(
                   error, _("Monitor ID 0 and groups never reply, so their profile cannot be "
                            "detected. Name the profile."));

    const MlnProfile *family = mln_catalog_find(config->profile, error);

    *profile = family != NULL ? mln_profile_for_stride(family, config->stride, error) : NULL;
    if (*profile != NULL && config->group_id != 0 && (*profile)->framing != MLN_FRAMING_SICP_GROUP)
        return mln_set_invalid_error(error, _("The profile %s has no group addressing."),
                                     config->profile);
    return *profile != NULL;
}

static gboolean
check_config(const MlnDisplayConfig *config, GError **error)
{
    if (!mln_name_check(config->name, error))
        return FALSE;
    for (guint i = 0; config->groups != NULL && config->groups[i] != NULL; i++) {
        if (!mln_name_check(config->groups[i], error)) {
            g_prefix_error(error, "%s ", _("A group's name is bad."));
            return FALSE;
        }
    }
    if (config->id > MLN_ID_MAX)
        return mln_set_invalid_error(
            error, _("The monitor ID cannot be %u. It takes 1 to 255, or 0 for all."), config->id);
    if (config->group_id > GROUP_ID_MAX)
        return mln_set_invalid_error(error, _("The group ID cannot be %u. It takes 1 to 254."),
                                     config->group_id);
    return is_blank(config->wake_address) || mln_wake_check_address(config->wake_address, error);
}

static char *
dup_unless_blank(const char *text)
{
    return is_blank(text) ? NULL : g_strdup(text);
}

gboolean
mln_display_configure(MlnDisplay *self, const MlnDisplayConfig *config, GError **error)
{
    const MlnProfile *profile = NULL;
    char *mac = NULL;

    if (!check_config(config, error) || !find_profile(config, &profile, error))
        return FALSE;
    if (!is_blank(config->mac)) {
        mac = mln_mac_parse(config->mac, error);
        if (mac == NULL)
            return FALSE;
    }

    if (profile == NULL && self->misfit != NULL)
        profile = self->profile;
    else
        g_clear_pointer(&self->misfit, g_free);

    MlnDisplayConfig old = self->config;
    const gboolean new_profile = profile != self->profile;
    const gboolean grouped = config->groups != NULL && config->groups[0] != NULL;

    self->config = (MlnDisplayConfig){
        .name = g_strdup(config->name),
        .id = config->id,
        .group_id = config->group_id,
        .profile = profile != NULL ? profile->name : MLN_PROFILE_AUTO,
        .stride = config->stride,
        .groups = grouped ? (const char *const *)g_strdupv((GStrv)config->groups) : NULL,
        .mac = mac,
        .wake_address = dup_unless_blank(config->wake_address),
        .notes = dup_unless_blank(config->notes),
    };
    self->profile = profile;

    if (old.name != NULL) {
        if (new_profile || old.id != self->config.id || old.group_id != self->config.group_id)
            mln_display_forget(self);
        if (!g_str_equal(old.name, self->config.name))
            g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_NAME]);
        if (new_profile)
            g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_PROFILE]);
        g_signal_emit(self, signals[SIGNAL_CONFIGURED], 0);
    }
    clear_config(&old);
    return TRUE;
}

const MlnDisplayConfig *
mln_display_get_config(MlnDisplay *self)
{
    return &self->config;
}

const char *
mln_display_get_name(MlnDisplay *self)
{
    return self->config.name;
}

guint
mln_display_get_id(MlnDisplay *self)
{
    return self->config.id;
}

const MlnProfile *
mln_display_get_profile(MlnDisplay *self)
{
    return self->profile;
}

const MlnSetting *
mln_display_find_setting(MlnDisplay *self, const char *name)
{
    return self->profile != NULL ? mln_profile_find(self->profile, name) : NULL;
}

MlnConnection *
mln_display_get_connection(MlnDisplay *self)
{
    return self->connection;
}

void
mln_display_set_connection(MlnDisplay *self, MlnConnection *connection)
{
    self->connection = connection;
    mln_display_forget(self);
    g_signal_emit(self, signals[SIGNAL_CONFIGURED], 0);
}

gboolean
mln_display_is_broadcast(MlnDisplay *self)
{
    return self->config.id == MLN_ID_BROADCAST || self->config.group_id != 0;
}

gboolean
mln_display_get_target(MlnDisplay *self, MlnTarget *target, GError **error)
{
    if (self->connection == NULL)
        return mln_set_invalid_error(error, _("The display has been removed from the site."));
    if (self->profile == NULL)
        return mln_set_invalid_error(
            error, _("The display's profile is not known yet. Detect it, or choose one."));
    *target = (MlnTarget){self->profile, self->config.id, self->config.group_id};
    return TRUE;
}

MlnState
mln_display_get_state(MlnDisplay *self)
{
    return self->state;
}

const char *
mln_display_get_state_problem(MlnDisplay *self)
{
    return self->state_problem;
}

void
mln_display_set_state(MlnDisplay *self, MlnState state, const char *problem)
{
    if (self->state == state && g_strcmp0(self->state_problem, problem) == 0)
        return;
    self->state = state;
    g_free(self->state_problem);
    self->state_problem = g_strdup(problem);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_STATE]);
}

void
mln_display_note_undetected(MlnDisplay *self, MlnState state)
{
    if (self->profile == NULL)
        mln_display_set_state(self, state, NULL);
}

void
mln_display_drop_generic_profile(MlnDisplay *self)
{
    if (self->misfit == NULL)
        return;
    g_clear_pointer(&self->misfit, g_free);
    self->profile = NULL;
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_PROFILE]);
}

void
mln_display_note_misfit(MlnDisplay *self, MlnFraming framing, const char *misfit)
{
    if (misfit == NULL && self->misfit != NULL)
        mln_display_forget(self);
    if (misfit == NULL || self->profile != NULL)
        return;
    self->misfit = g_strdup(misfit);
    self->profile = mln_profile_get_generic(framing);
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_PROFILE]);
}

const char *
mln_display_get_misfit(MlnDisplay *self)
{
    return self->misfit;
}

void
mln_display_emit_value_changed(MlnDisplay *self, const char *name)
{
    g_signal_emit(self, signals[SIGNAL_VALUE_CHANGED], g_quark_try_string(name), name);
}

gint64
mln_display_get_last_seen(MlnDisplay *self)
{
    return self->last_seen;
}

static const struct {
    const char *name;
    const char *label;
} states[] = {
    [MLN_STATE_UNKNOWN] = {"unknown", NC_("state", "Unknown")},
    [MLN_STATE_ON] = {"on", NC_("state", "On")},
    [MLN_STATE_STANDBY] = {"standby", NC_("state", "Standby")},
    [MLN_STATE_WAKING] = {"waking", NC_("state", "Waking")},
    [MLN_STATE_NO_REPLY] = {"no-reply", NC_("state", "No reply")},
    [MLN_STATE_UNREACHABLE] = {"unreachable", NC_("state", "Unreachable")},
};

const char *
mln_state_get_name(MlnState state)
{
    return states[state].name;
}

const char *
mln_state_get_label(MlnState state)
{
    return g_dpgettext2(NULL, "state", states[state].label);
}

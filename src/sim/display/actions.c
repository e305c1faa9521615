#include "sim/display/actions.h"

#include "protocol/field.h"

/* Does nothing where the display has no such setting or value. */
static void
try_set(MlnSimState *panel, const char *name, const char *value, gint64 now)
{
    const MlnSetting *setting = mln_profile_find(panel->profile, name);
    g_autofree char *checked = NULL;

    if (setting && !setting->action)
        checked = mln_field_check(setting->field, value, NULL);
    if (checked)
        mln_sim_state_set(panel, name, checked, now);
}

static void
toggle(MlnSimState *panel, const char *name, gint64 now)
{
    try_set(panel, name, g_strcmp0(mln_sim_state_get(panel, name), "on") == 0 ? "off" : "on", now);
}

static void
step(MlnSimState *panel, const char *name, const char *direction, gint64 now)
{
    const char *held = mln_sim_state_get(panel, name);
    int by = g_str_equal(direction, "up") - g_str_equal(direction, "down");
    int number;

    if (held && mln_value_to_int(held, &number)) {
        g_autofree char *value = g_strdup_printf("%d", number + by);

        try_set(panel, name, value, now);
    }
}

static void
press_key(MlnSimState *panel, const char *key, gint64 now)
{
    if (g_str_equal(key, "power") || g_str_equal(key, "mute"))
        toggle(panel, key, now);
    else if (g_str_has_prefix(key, "volume-"))
        step(panel, "volume", key + strlen("volume-"), now);
    else if (g_str_has_prefix(key, "power-"))
        try_set(panel, "power", key + strlen("power-"), now);
}

/* Only what the display reports changes. Its port stays where it is. */
static void
change_network(MlnSimState *panel, const MlnCommand *command, const MlnValues *values, gint64 now)
{
    const char *address = mln_values_get(values, command->action->name);
    const gboolean is_static = address && address[0] != '\0';

    try_set(panel, "ip-mode", is_static ? "static" : "dhcp", now);
    if (is_static)
        try_set(panel, "ip-address", address, now);
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const char *name = mln_values_get_name_at(values, i);

        if (g_str_has_prefix(name, "new-"))
            try_set(panel, name + strlen("new-"), mln_values_get_at(values, i), now);
    }
}

void
mln_sim_action_perform(MlnSimState *panel, const MlnCommand *command, const MlnValues *values,
                       gint64 now)
{
    if (command->flags & MLN_COMMAND_RESETS)
        mln_sim_state_reset(panel);
    else if (command->flags & MLN_COMMAND_MOVES)
        change_network(panel, command, values, now);
    else if (g_str_equal(command->name, "restart"))
        mln_sim_state_restart(panel, now);
    else if (g_str_equal(command->name, "power-down"))
        try_set(panel, "power", "off", now);

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const char *name = mln_values_get_name_at(values, i);
        const char *value = mln_values_get_at(values, i);

        if (g_str_equal(name, "remote-key")) {
            press_key(panel, value, now);
        } else if (g_str_equal(name, "assign-group-id")) {
            try_set(panel, "group-id", value, now);
        } else if (g_str_equal(name, "line-out-step")) {
            step(panel, "line-out-volume", value, now);
        } else if (g_str_equal(name, "channel-step")) {
            step(panel, "channel", value, now);
        } else if (g_str_equal(name, "volume-step")) {
            step(panel, "volume", value, now);
        }
    }
}

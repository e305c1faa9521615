#include "site/display/write-order.h"

static gboolean
is_needed_by_another(const MlnProfile *profile, const MlnSetting *setting)
{
    for (guint i = 0; i < profile->commands->len; i++) {
        const MlnCommand *command = g_ptr_array_index(profile->commands, i);

        if (g_strcmp0(command->needs.name, setting->name) == 0)
            return TRUE;
    }
    return FALSE;
}

MlnStage
mln_stage_of(const MlnProfile *profile, const MlnSetting *setting, const char *value)
{
    const MlnSetting *source = mln_profile_find(profile, "source");

    if (setting->action)
        return MLN_STAGE_PLAIN;
    if (g_str_equal(setting->name, "power"))
        return g_str_equal(value, "on") ? MLN_STAGE_POWER_ON : MLN_STAGE_POWER_OFF;
    if (source != NULL && setting->command == source->command)
        return MLN_STAGE_SOURCE;
    if ((setting->traits & MLN_TRAIT_MODE) != 0 || is_needed_by_another(profile, setting))
        return MLN_STAGE_MODE;
    return setting->topic == MLN_TOPIC_LOCKS ? MLN_STAGE_LOCK : MLN_STAGE_PLAIN;
}

GPtrArray *
mln_order_commands(const MlnProfile *profile, const MlnValues *values)
{
    GPtrArray *commands = g_ptr_array_new();

    for (MlnStage stage = 0; stage <= MLN_STAGE_POWER_OFF; stage++) {
        for (guint i = 0; i < mln_values_get_size(values); i++) {
            const MlnSetting *setting =
                mln_profile_find(profile, mln_values_get_name_at(values, i));

            if (mln_stage_of(profile, setting, mln_values_get_at(values, i)) == stage &&
                !g_ptr_array_find(commands, setting->command, NULL))
                g_ptr_array_add(commands, (gpointer)setting->command);
        }
    }
    return commands;
}

#include "jobs/backup/restorable.h"

#include <glib/gi18n.h>

#include "base/error.h"

#define HARMFUL                                                                                    \
    (MLN_COMMAND_ONCE | MLN_COMMAND_DESTRUCTIVE | MLN_COMMAND_CUTS_LINK | MLN_COMMAND_RESETS |     \
     MLN_COMMAND_READDRESSES)

gboolean
mln_setting_is_restorable(const MlnSetting *setting)
{
    return setting->readable && setting->writable && !setting->action &&
           (setting->command->flags & HARMFUL) == 0 &&
           (setting->traits & (MLN_TRAIT_IDENTITY | MLN_TRAIT_CLOCK)) == 0;
}

static gboolean
is_in_force(const MlnSetting *setting, const MlnValues *values)
{
    const MlnCondition *needs = &setting->command->needs;
    const char *held = needs->name != NULL ? mln_values_get(values, needs->name) : NULL;

    return held == NULL || g_str_equal(held, needs->value);
}

MlnValues *
mln_values_dup_restorable(const MlnProfile *profile, const MlnValues *values, MlnTraits without)
{
    MlnValues *picked = mln_values_new();

    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const MlnSetting *setting = mln_profile_find(profile, mln_values_get_name_at(values, i));

        if (setting != NULL && mln_setting_is_restorable(setting) &&
            (setting->traits & without) == 0 && is_in_force(setting, values))
            mln_values_set(picked, setting->name, mln_values_get_at(values, i));
    }
    return picked;
}

GPtrArray *
mln_displays_dup_readable(const GPtrArray *displays, GError **error)
{
    g_autoptr(GPtrArray) readable = g_ptr_array_new_with_free_func(g_object_unref);

    for (guint i = 0; i < displays->len; i++) {
        if (!mln_display_is_broadcast(displays->pdata[i]))
            g_ptr_array_add(readable, g_object_ref(displays->pdata[i]));
    }
    if (readable->len > 0)
        return g_steal_pointer(&readable);
    mln_set_invalid_error(
        error, "%s",
        displays->len > 0
            ? _("A broadcast is never answered. Choose displays by their own monitor IDs.")
            : _("There is no display to read. Add one first."));
    return NULL;
}

GError *
mln_standby_error_new(void)
{
    return g_error_new_literal(MLN_ERROR, MLN_ERROR_REFUSED,
                               _("The display is in standby, where its settings cannot be "
                                 "reached. Switch it on, then try again."));
}

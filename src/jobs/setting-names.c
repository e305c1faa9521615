#include "jobs/setting-names.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "protocol/vocabulary/typed.h"
#include "site/site-names.h"

gboolean
mln_settings_check_name(const GPtrArray *displays, const char *name, GError **error)
{
    if (mln_vocabulary_find(name) != NULL || displays->len == 0)
        return TRUE;
    for (guint i = 0; i < displays->len; i++) {
        MlnDisplay *display = g_ptr_array_index(displays, i);

        if (mln_display_get_profile(display) == NULL ||
            mln_display_find_setting(display, name) != NULL)
            return TRUE;
    }

    g_autoptr(GPtrArray) profiles = mln_displays_dup_profiles(displays);

    mln_profile_require(profiles->pdata[0], name, error);
    mln_typed_suggest_setting(profiles, name, error);
    return FALSE;
}

static char *
read_name(const GPtrArray *displays, const char *typed, GError **error)
{
    if (mln_vocabulary_find(typed) != NULL)
        return g_strdup(typed);

    g_autoptr(GPtrArray) profiles = mln_displays_dup_profiles(displays);
    GError *ambiguous = NULL;
    char *name = mln_typed_dup_setting_name(profiles, typed, &ambiguous);

    if (ambiguous != NULL)
        g_propagate_error(error, ambiguous);
    else if (name == NULL && mln_settings_check_name(displays, typed, error))
        name = g_strdup(typed);
    return name;
}

GStrv
mln_settings_read_names(const GPtrArray *displays, const char *const *typed, GError **error)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    for (; *typed != NULL; typed++) {
        g_autofree char *name = read_name(displays, *typed, error);

        if (name == NULL)
            return NULL;
        g_strv_builder_add(names, name);
    }
    return g_strv_builder_end(names);
}

static gboolean
check_verb(const GPtrArray *profiles, const char *name, gboolean actions, GError **error)
{
    for (guint i = 0; i < profiles->len; i++) {
        const MlnSetting *setting = mln_profile_find(profiles->pdata[i], name);

        if (setting != NULL && setting->action && !actions)
            return mln_set_invalid_error(error, _("%s is an action. Use “do” for it."), name);
        if (setting != NULL && !setting->action && actions)
            return mln_set_invalid_error(error, _("%s is a setting. Use “set” for it."), name);
    }
    return TRUE;
}

gboolean
mln_settings_read_pairs(const GPtrArray *displays, const char *const *typed, gboolean actions,
                        MlnValues *values, MlnValues *steps, GError **error)
{
    g_autoptr(GPtrArray) profiles = mln_displays_dup_profiles(displays);

    for (; *typed != NULL; typed++) {
        const char *equals = strchr(*typed, '=');
        const gboolean is_step =
            !actions && equals != NULL && equals > *typed && strchr("+-", equals[-1]) != NULL;

        if (equals == NULL && !actions)
            return mln_set_invalid_error(
                error,
                _("“%s” has no value. Write it as NAME=VALUE, in quotation marks if it has a "
                  "space."),
                *typed);

        g_autofree char *word =
            g_strndup(*typed, equals != NULL ? (gsize)(equals - *typed) - is_step : strlen(*typed));
        g_autofree char *name = read_name(displays, word, error);

        if (name == NULL || !check_verb(profiles, name, actions, error))
            return FALSE;
        if (mln_values_get(values, name) != NULL || mln_values_get(steps, name) != NULL)
            return mln_set_invalid_error(error, _("%s is given twice."), name);

        g_autofree char *step = is_step ? g_strdup_printf("%c%s", equals[-1], equals + 1) : NULL;

        if (is_step)
            mln_values_set(steps, name, step);
        else
            mln_values_set(values, name, equals != NULL ? equals + 1 : "");
    }
    return TRUE;
}

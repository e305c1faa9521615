#include "jobs/backup/restorable.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "protocol/field.h"
#include "protocol/profile/catalog.h"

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

        if (setting == NULL || !mln_setting_is_restorable(setting) ||
            (setting->traits & without) != 0 || !is_in_force(setting, values))
            continue;

        g_autofree char *value = mln_field_respell(setting->field, mln_values_get_at(values, i));

        mln_values_set(picked, setting->name, value);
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

GError *
mln_backup_entry_new_empty_error(const MlnBackupEntry *entry)
{
    return g_error_new(MLN_ERROR, MLN_ERROR_INVALID,
                       entry->failure != NULL
                           ? _("%s could not be read when the backup was taken. Use another "
                               "backup.")
                           : _("%s was in standby when the backup was taken, and told no "
                               "settings. Use another backup."),
                       entry->name);
}

MlnValues *
mln_backup_entry_dup_restorable(const MlnBackupEntry *entry, const MlnProfile *fallback,
                                MlnTraits without, GError **error)
{
    const MlnProfile *profile =
        mln_catalog_find(entry->profile != NULL ? entry->profile : "", fallback ? NULL : error);

    if (profile == NULL && fallback == NULL)
        return NULL;

    MlnValues *values = mln_values_dup_restorable(profile != NULL ? profile : fallback,
                                                  entry->values, without | MLN_TRAIT_TRANSIENT);

    mln_values_set(values, "power", NULL);
    return values;
}

gboolean
mln_setting_is_on_other_scale(const MlnSetting *from, const MlnSetting *to)
{
    return from != NULL && to != NULL && (from->field->min < 0) != (to->field->min < 0);
}

void
mln_job_item_skip_other_scales(MlnJobItem *item, const char *family, MlnValues *values)
{
    const MlnProfile *from = mln_catalog_find(family != NULL ? family : "", NULL);
    const MlnProfile *to = mln_job_item_get_profile(item);

    for (guint i = mln_values_get_size(values); from != NULL && i-- > 0;) {
        g_autofree char *name = g_strdup(mln_values_get_name_at(values, i));

        if (!mln_setting_is_on_other_scale(mln_profile_find(from, name),
                                           mln_profile_find(to, name)))
            continue;

        g_autofree char *reason =
            g_strdup_printf(_("The profile %s counts this on another scale."), to->name);

        mln_values_set(mln_job_item_get_result(item)->skipped, name, reason);
        mln_values_set(values, name, NULL);
    }
}

void
mln_job_item_skip_placeholders(MlnJobItem *item, const char *family, MlnValues *values)
{
    const MlnProfile *from = mln_catalog_find(family != NULL ? family : "", NULL);

    if (from == NULL)
        from = mln_job_item_get_profile(item);
    for (guint i = mln_values_get_size(values); i-- > 0;) {
        const MlnSetting *setting = mln_profile_find(from, mln_values_get_name_at(values, i));
        const MlnField *reported = mln_fields_find(setting->command->report_fields, setting->name);

        if (!mln_field_is_placeholder(reported, mln_values_get_at(values, i)))
            continue;

        g_autofree char *reason = g_strdup_printf(
            _("The backup has “%s”, which stands for no value."), mln_values_get_at(values, i));

        mln_values_set(mln_job_item_get_result(item)->skipped, setting->name, reason);
        mln_values_set(values, setting->name, NULL);
    }
}

GError *
mln_result_new_unread_error(const MlnDisplayResult *result)
{
    g_auto(GStrv) names = mln_values_dup_names(result->unread);

    for (guint i = 0; names[i] != NULL; i++) {
        g_autofree char *name = names[i];

        names[i] = mln_vocabulary_dup_message_name(name);
    }

    g_autofree char *list = g_strjoinv(", ", names);

    return names[0] == NULL
               ? NULL
               : g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                             _("No sound answer came for %s, though the rest was read. "
                               "Try again, or with a longer timeout."),
                             list);
}

gboolean
mln_job_item_found_standby(MlnJobItem *item)
{
    return g_strcmp0(mln_values_get(mln_job_item_get_result(item)->values, "power"), "off") == 0;
}

void
mln_job_item_clear_result(MlnJobItem *item)
{
    MlnDisplayResult *answer = mln_job_item_get_result(item);

    mln_values_free(answer->values);
    mln_values_free(answer->skipped);
    answer->values = mln_values_new();
    answer->skipped = mln_values_new();
}

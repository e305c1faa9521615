#include "jobs/backup/restore.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/backup/backup-match.h"
#include "jobs/backup/restorable.h"
#include "jobs/write-changed.h"
#include "protocol/profile/catalog.h"

#define PANEL_TRAITS (MLN_TRAIT_PLACE | MLN_TRAIT_TRIM)

static GError *
new_empty_entry_error(const MlnBackupEntry *entry)
{
    return g_error_new(MLN_ERROR, MLN_ERROR_INVALID,
                       entry->failure != NULL
                           ? _("%s could not be read when the backup was taken. Use another "
                               "backup.")
                           : _("%s was in standby when the backup was taken, and told no "
                               "settings. Use another backup."),
                       entry->name);
}

/* The entry's own family says what its values mean. Failing that, `fallback` does. */
static MlnValues *
pick(const MlnBackupEntry *entry, const MlnProfile *fallback, MlnTraits without, GError **error)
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

const MlnBackupEntry *
mln_restore_get_entry(MlnJobItem *item)
{
    const GPtrArray *entries = mln_job_get_data(mln_job_item_get_job(item));

    return entries->pdata[mln_job_item_get_index(item)];
}

char *
mln_restore_dup_replacement(MlnJobItem *item)
{
    const MlnBackupEntry *entry = mln_restore_get_entry(item);
    const char *serial = mln_display_get_value(mln_job_item_get_display(item), "serial");

    return entry != NULL && mln_backup_entry_is_replaced(entry, serial)
               ? mln_backup_entry_describe_replacement(entry, serial)
               : NULL;
}

guint
mln_compare_count_drift(MlnJobItem *item)
{
    return mln_job_item_get_state(item) == MLN_JOB_ITEM_DONE
               ? mln_values_get_size(mln_job_item_get_result(item)->values)
               : 0;
}

/* A hue of 50 is neutral on a scale from 0, and the far end of one from -50. */
static gboolean
is_on_other_scale(const MlnSetting *from, const MlnSetting *to)
{
    return from != NULL && to != NULL && (from->field->min < 0) != (to->field->min < 0);
}

/* Takes out, and notes as skipped, the numbers that mean something else to this display. */
static void
skip_other_scales(MlnJobItem *item, const char *family, MlnValues *values)
{
    const MlnProfile *from = mln_catalog_find(family != NULL ? family : "", NULL);
    const MlnProfile *to = mln_display_get_profile(mln_job_item_get_display(item));

    for (guint i = mln_values_get_size(values); from != NULL && i-- > 0;) {
        g_autofree char *name = g_strdup(mln_values_get_name_at(values, i));

        if (!is_on_other_scale(mln_profile_find(from, name), mln_profile_find(to, name)))
            continue;

        g_autofree char *reason =
            g_strdup_printf(_("The profile %s counts this on another scale."), to->name);

        mln_values_set(mln_job_item_get_result(item)->skipped, name, reason);
        mln_values_set(values, name, NULL);
    }
}

static MlnValues *
dup_saved(MlnJobItem *item)
{
    const MlnBackupEntry *entry = mln_restore_get_entry(item);
    MlnValues *saved =
        pick(entry, mln_display_get_profile(mln_job_item_get_display(item)), MLN_TRAIT_NONE, NULL);

    skip_other_scales(item, entry->profile, saved);
    return saved;
}

static gboolean
is_asleep(MlnJobItem *item)
{
    return g_strcmp0(mln_values_get(mln_job_item_get_result(item)->values, "power"), "off") == 0;
}

static void
clear_answer(MlnJobItem *item)
{
    MlnDisplayResult *answer = mln_job_item_get_result(item);

    mln_values_free(answer->values);
    mln_values_free(answer->skipped);
    answer->values = mln_values_new();
    answer->skipped = mln_values_new();
}

/* Follows the first read. Unless there is something to go on with, it finishes the item. */
static gboolean
check_reachable(MlnJobItem *item)
{
    const MlnBackupEntry *entry = mln_restore_get_entry(item);
    const gboolean asleep = is_asleep(item);

    clear_answer(item);
    if (!mln_backup_entry_has_settings(entry))
        /* In standby then and now, it is as the backup says. */
        mln_job_item_complete(
            item, asleep && entry->failure == NULL ? NULL : new_empty_entry_error(entry));
    else if (asleep)
        mln_job_item_complete(item, mln_standby_error_new());
    else
        return TRUE;
    return FALSE;
}

static void
read_identity(MlnJobItem *item, MlnStep next)
{
    if (mln_restore_get_entry(item) != NULL)
        mln_job_item_read(item, (const char *const[]){"power", "serial", NULL}, MLN_READ_LENIENT,
                          next);
    else
        mln_job_item_complete(item, g_error_new_literal(MLN_ERROR, MLN_ERROR_INVALID,
                                                        _("The backup holds no display of this "
                                                          "name or address. Use another backup.")));
}

static void
keep_drift(MlnJobItem *item, gpointer data)
{
    MlnValues *held = mln_job_item_get_result(item)->values;
    g_autoptr(MlnValues) saved = dup_saved(item);

    for (guint i = 0; i < mln_values_get_size(saved); i++) {
        const char *name = mln_values_get_name_at(saved, i);
        const MlnSetting *setting = mln_display_find_setting(mln_job_item_get_display(item), name);

        if (setting == NULL || !setting->writable ||
            mln_codec_confirms(setting, mln_values_get_at(saved, i), mln_values_get(held, name)))
            mln_values_set(held, name, NULL);
    }
    mln_job_item_complete(item, NULL);
}

static void
read_saved(MlnJobItem *item, gpointer data)
{
    if (!check_reachable(item))
        return;

    g_autoptr(MlnValues) saved = dup_saved(item);
    g_auto(GStrv) names = mln_values_dup_names(saved);

    mln_job_item_read(item, (const char *const *)names, MLN_READ_LENIENT, keep_drift);
}

static void
compare_step(MlnJobItem *item, gpointer data)
{
    read_identity(item, read_saved);
}

static void
write_saved(MlnJobItem *item, gpointer data)
{
    if (!check_reachable(item))
        return;

    g_autoptr(MlnValues) saved = dup_saved(item);

    mln_job_item_write_changed_readable(item, saved);
}

static void
restore_step(MlnJobItem *item, gpointer data)
{
    read_identity(item, write_saved);
}

static MlnJob *
job_new(const char *title, MlnStep first, const MlnBackup *backup, MlnSite *site,
        const GPtrArray *displays, MlnRestoreFlags flags, GError **error)
{
    g_autoptr(GPtrArray) readable = mln_displays_dup_readable(displays, error);

    if (readable == NULL)
        return NULL;

    g_autoptr(GPtrArray) entries = mln_backup_match(backup, site, readable);
    guint n_known = 0;

    if (readable->len == 1 && backup->entries->len == 1 && entries->pdata[0] == NULL)
        entries->pdata[0] = mln_backup_entry_ref(backup->entries->pdata[0]);
    for (guint i = entries->len; i-- > 0;) {
        if (entries->pdata[i] != NULL) {
            n_known++;
        } else if ((flags & MLN_RESTORE_KNOWN_ONLY) != 0) {
            g_ptr_array_remove_index(entries, i);
            g_ptr_array_remove_index(readable, i);
        }
    }
    if (n_known == 0) {
        mln_set_invalid_error(
            error, _("The backup holds none of these displays, by name or by address. Use "
                     "another backup, or clone one of its displays."));
        return NULL;
    }
    return mln_job_new(title, readable, first, g_steal_pointer(&entries),
                       (GDestroyNotify)g_ptr_array_unref);
}

MlnJob *
mln_compare_job_new(const MlnBackup *backup, MlnSite *site, const GPtrArray *displays,
                    MlnRestoreFlags flags, GError **error)
{
    return job_new(_("Comparing with the backup"), compare_step, backup, site, displays, flags,
                   error);
}

MlnJob *
mln_restore_job_new(const MlnBackup *backup, MlnSite *site, const GPtrArray *displays,
                    MlnRestoreFlags flags, GError **error)
{
    return job_new(_("Restoring the backup"), restore_step, backup, site, displays, flags, error);
}

static void
check_source(MlnJobItem *item, gpointer data)
{
    mln_job_item_complete(item, is_asleep(item) ? mln_standby_error_new() : NULL);
}

static void
source_step(MlnJobItem *item, gpointer data)
{
    mln_job_item_read(item, NULL, MLN_READ_LENIENT, check_source);
}

MlnJob *
mln_clone_source_job_new(MlnDisplay *display, GError **error)
{
    g_autoptr(GPtrArray) one = g_ptr_array_new();

    g_ptr_array_add(one, display);

    g_autoptr(GPtrArray) readable = mln_displays_dup_readable(one, error);
    g_autofree char *title = g_strdup_printf(_("Reading %s"), mln_display_get_name(display));

    return readable != NULL ? mln_job_new(title, readable, source_step, NULL, NULL) : NULL;
}

MlnValues *
mln_clone_pick(const MlnBackupEntry *entry, MlnTraits with, GError **error)
{
    if (!mln_backup_entry_has_settings(entry)) {
        g_propagate_error(error, new_empty_entry_error(entry));
        return NULL;
    }

    MlnValues *values = pick(entry, NULL, PANEL_TRAITS & ~with, error);

    if (values != NULL)
        mln_values_set(values, "profile", entry->profile);
    return values;
}

GStrv
mln_clone_list_gaps(const MlnProfile *from, const MlnProfile *to, MlnTraits with)
{
    const MlnTraits without = (PANEL_TRAITS & ~with) | MLN_TRAIT_TRANSIENT;
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    for (guint i = 0; i < from->settings->len; i++) {
        const MlnSetting *setting = from->settings->pdata[i];
        const MlnSetting *counterpart = mln_profile_find(to, setting->name);

        if (mln_setting_is_restorable(setting) && (setting->traits & without) == 0 &&
            (counterpart == NULL || !mln_setting_is_restorable(counterpart) ||
             is_on_other_scale(setting, counterpart)))
            g_strv_builder_add(names, setting->name);
    }
    return g_strv_builder_end(names);
}

static void
write_clone(MlnJobItem *item, gpointer values)
{
    const gboolean asleep = is_asleep(item);

    clear_answer(item);
    if (asleep) {
        mln_job_item_complete(item, mln_standby_error_new());
        return;
    }

    g_autoptr(MlnValues) wanted = mln_values_copy(values);

    mln_values_set(wanted, "profile", NULL);
    skip_other_scales(item, mln_values_get(values, "profile"), wanted);
    mln_job_item_write_changed_readable(item, wanted);
}

static void
clone_step(MlnJobItem *item, gpointer values)
{
    mln_job_item_read(item, (const char *const[]){"power", NULL}, MLN_READ_LENIENT, write_clone);
}

MlnJob *
mln_clone_job_new(const MlnValues *values, const GPtrArray *displays, GError **error)
{
    g_autoptr(GPtrArray) readable = mln_displays_dup_readable(displays, error);

    return readable != NULL ? mln_job_new(_("Cloning settings"), readable, clone_step,
                                          mln_values_copy(values), (GDestroyNotify)mln_values_free)
                            : NULL;
}

#include "jobs/backup/restore.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/backup/backup-match.h"
#include "jobs/backup/backup-origin.h"
#include "jobs/backup/restorable.h"
#include "jobs/profile-job.h"
#include "jobs/write-changed.h"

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

static MlnValues *
dup_saved(MlnJobItem *item)
{
    const MlnBackupEntry *entry = mln_restore_get_entry(item);
    MlnValues *saved = mln_backup_entry_dup_restorable(entry, mln_job_item_get_profile(item),
                                                       MLN_TRAIT_NONE, NULL);

    mln_job_item_skip_other_scales(item, entry->profile, saved);
    mln_job_item_skip_placeholders(item, entry->profile, saved);
    return saved;
}

/* Follows the first read. Unless there is something to go on with, it finishes the item. */
static gboolean
check_reachable(MlnJobItem *item)
{
    const MlnBackupEntry *entry = mln_restore_get_entry(item);
    const gboolean asleep = mln_job_item_found_standby(item);

    mln_job_item_clear_result(item);
    if (!mln_backup_entry_has_settings(entry))
        /* In standby then and now, it is as the backup says. */
        mln_job_item_complete(item, asleep && entry->failure == NULL
                                        ? NULL
                                        : mln_backup_entry_new_empty_error(entry));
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
    mln_job_item_complete(item, mln_result_new_unread_error(mln_job_item_get_result(item)));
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

    mln_job_item_write_back(item, saved);
}

static void
restore_step(MlnJobItem *item, gpointer data)
{
    read_identity(item, write_saved);
}

static MlnJob *
job_new(MlnJobKind kind, const char *title, MlnStep first, const MlnBackup *backup, MlnSite *site,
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

    MlnJob *job = mln_profile_job_new(kind, title, readable, first, g_steal_pointer(&entries),
                                      (GDestroyNotify)g_ptr_array_unref);

    mln_backup_origin_attach(job, backup, site);
    return job;
}

MlnJob *
mln_compare_job_new(const MlnBackup *backup, MlnSite *site, const GPtrArray *displays,
                    MlnRestoreFlags flags, GError **error)
{
    return job_new(MLN_JOB_READS, _("Comparing with the backup"), compare_step, backup, site,
                   displays, flags, error);
}

MlnJob *
mln_restore_job_new(const MlnBackup *backup, MlnSite *site, const GPtrArray *displays,
                    MlnRestoreFlags flags, GError **error)
{
    return job_new(MLN_JOB_WRITES, _("Restoring the backup"), restore_step, backup, site, displays,
                   flags, error);
}

#include "jobs/backup/backup.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/backup/restorable.h"
#include "jobs/profile-job.h"
#include "site/name.h"

MlnBackupEntry *
mln_backup_entry_new(void)
{
    MlnBackupEntry *self = g_atomic_rc_box_new0(MlnBackupEntry);

    self->values = mln_values_new();
    self->skipped = g_new0(char *, 1);
    return self;
}

MlnBackupEntry *
mln_backup_entry_ref(MlnBackupEntry *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void
clear_entry(gpointer data)
{
    MlnBackupEntry *self = data;

    g_free(self->name);
    g_free(self->address);
    g_free(self->profile);
    g_free(self->wall);
    g_clear_pointer(&self->taken, g_date_time_unref);
    mln_values_free(self->values);
    g_strfreev(self->skipped);
    g_free(self->failure);
}

void
mln_backup_entry_unref(MlnBackupEntry *self)
{
    if (self != NULL)
        g_atomic_rc_box_release_full(self, clear_entry);
}

gboolean
mln_backup_entry_has_settings(const MlnBackupEntry *self)
{
    return self->failure == NULL && g_strcmp0(mln_values_get(self->values, "power"), "off") != 0;
}

gboolean
mln_backup_entry_is_replaced(const MlnBackupEntry *self, const char *serial)
{
    const char *saved = mln_values_get(self->values, "serial");

    return saved != NULL && serial != NULL && saved[0] != '\0' && serial[0] != '\0' &&
           !g_str_equal(saved, serial);
}

char *
mln_backup_entry_describe_replacement(const MlnBackupEntry *self, const char *serial)
{
    return g_strdup_printf(_("The panel was replaced: its serial number was %s and is now %s."),
                           mln_values_get(self->values, "serial"), serial);
}

MlnBackup *
mln_backup_new(const char *site, GDateTime *taken)
{
    MlnBackup *self = g_atomic_rc_box_new0(MlnBackup);

    self->site = g_strdup(site);
    self->taken = taken != NULL ? g_date_time_ref(taken) : NULL;
    self->entries = g_ptr_array_new_with_free_func((GDestroyNotify)mln_backup_entry_unref);
    return self;
}

MlnBackup *
mln_backup_ref(MlnBackup *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void
clear_backup(gpointer data)
{
    MlnBackup *self = data;

    g_free(self->site);
    g_clear_pointer(&self->taken, g_date_time_unref);
    g_ptr_array_unref(self->entries);
}

void
mln_backup_unref(MlnBackup *self)
{
    g_atomic_rc_box_release_full(self, clear_backup);
}

MlnBackupEntry *
mln_backup_entry_new_for_display(MlnDisplay *display, MlnSite *site)
{
    MlnBackupEntry *self = mln_backup_entry_new();
    MlnConnection *connection = mln_display_get_connection(display);
    const MlnProfile *profile = mln_display_get_profile(display);
    guint index = 0;
    MlnWall *wall = site != NULL ? mln_site_find_tile(site, display, &index) : NULL;

    self->name = g_strdup(mln_display_get_name(display));
    self->address = connection != NULL
                        ? mln_address_to_string(mln_connection_get_endpoint(connection))
                        : g_strdup("");
    self->id = mln_display_get_id(display);
    self->profile = profile != NULL ? g_strdup(profile->name) : NULL;
    self->wall = wall != NULL ? g_strdup(mln_wall_get_name(wall)) : NULL;
    self->position = wall != NULL ? index + 1 : 0;
    return self;
}

gboolean
mln_backup_result_is_usable(const MlnDisplayResult *answer)
{
    return answer->error == NULL ||
           (g_error_matches(answer->error, MLN_ERROR, MLN_ERROR_UNCONFIRMED) &&
            mln_values_get_size(answer->unread) > 0);
}

gboolean
mln_backup_job_has_read_any(MlnJob *job)
{
    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        if (mln_backup_result_is_usable(mln_job_item_get_result(mln_job_get_item(job, i))))
            return TRUE;
    }
    return FALSE;
}

MlnBackupEntry *
mln_backup_entry_new_from_result(MlnDisplay *display, MlnSite *site, const MlnDisplayResult *answer)
{
    MlnBackupEntry *self = mln_backup_entry_new_for_display(display, site);

    self->taken = g_date_time_new_now_local();
    if (!mln_backup_result_is_usable(answer)) {
        self->failure = g_strdup(mln_error_get_kind(answer->error));
        return self;
    }
    mln_values_free(self->values);
    self->values = mln_values_copy(answer->values);
    g_strfreev(self->skipped);
    self->skipped = mln_values_dup_names(answer->skipped);
    return self;
}

MlnBackup *
mln_backup_new_from_job(MlnJob *job, MlnSite *site)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    MlnBackup *self = mln_backup_new(site != NULL ? mln_site_get_name(site) : "", now);

    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        MlnJobItem *item = mln_job_get_item(job, i);
        MlnBackupEntry *entry = mln_backup_entry_new_from_result(
            mln_job_item_get_display(item), site, mln_job_item_get_result(item));

        /* The values mean what the profile says with which they were read. */
        if (mln_job_item_get_profile(item) != NULL)
            mln_set_str(&entry->profile, mln_job_item_get_profile(item)->name);
        g_ptr_array_add(self->entries, entry);
    }
    return self;
}

static void
check_complete(MlnJobItem *item, gpointer data)
{
    mln_job_item_complete(item, mln_result_new_unread_error(mln_job_item_get_result(item)));
}

static void
read_step(MlnJobItem *item, gpointer data)
{
    mln_job_item_read(item, NULL, MLN_READ_LENIENT, check_complete);
}

MlnJob *
mln_backup_job_new(const char *title, const GPtrArray *displays, GError **error)
{
    g_autoptr(GPtrArray) readable = mln_displays_dup_readable(displays, error);

    return readable != NULL
               ? mln_profile_job_new(MLN_JOB_READS, title, readable, read_step, NULL, NULL)
               : NULL;
}

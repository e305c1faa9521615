#include "jobs/backup/clone.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/backup/restorable.h"
#include "jobs/profile-job.h"
#include "jobs/write-changed.h"

#define PANEL_TRAITS (MLN_TRAIT_PLACE | MLN_TRAIT_TRIM)

typedef struct {
    GPtrArray *targets;
    MlnTraits with;
} CloneRequest;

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
             mln_setting_is_on_other_scale(setting, counterpart)))
            g_strv_builder_add(names, setting->name);
    }
    return g_strv_builder_end(names);
}

static void
check_source(MlnJobItem *item, gpointer data)
{
    mln_job_item_complete(item, mln_job_item_found_standby(item) ? mln_standby_error_new() : NULL);
}

static void
source_step(MlnJobItem *item, gpointer data)
{
    mln_job_item_read(item, NULL, MLN_READ_LENIENT, check_source);
}

static void
write_clone(MlnJobItem *item, gpointer values)
{
    const gboolean asleep = mln_job_item_found_standby(item);

    mln_job_item_clear_result(item);
    if (asleep) {
        mln_job_item_complete(item, mln_standby_error_new());
        return;
    }

    g_autoptr(MlnValues) wanted = mln_values_copy(values);

    mln_values_set(wanted, "profile", NULL);
    mln_job_item_skip_other_scales(item, mln_values_get(values, "profile"), wanted);
    mln_job_item_write_changed_readable(item, wanted);
}

static void
clone_step(MlnJobItem *item, gpointer values)
{
    mln_job_item_read(item, (const char *const[]){"power", NULL}, MLN_READ_LENIENT, write_clone);
}

MlnJob *
mln_clone_job_new(const MlnBackupEntry *entry, const GPtrArray *targets, MlnTraits with,
                  GError **error)
{
    if (!mln_backup_entry_has_settings(entry)) {
        g_propagate_error(error, mln_backup_entry_new_empty_error(entry));
        return NULL;
    }

    g_autoptr(MlnValues) values =
        mln_backup_entry_dup_restorable(entry, NULL, PANEL_TRAITS & ~with, error);
    g_autoptr(GPtrArray) readable =
        values != NULL ? mln_displays_dup_readable(targets, error) : NULL;

    if (readable == NULL)
        return NULL;
    mln_values_set(values, "profile", entry->profile);
    return mln_profile_job_new(MLN_JOB_WRITES, _("Cloning settings"), readable, clone_step,
                               g_steal_pointer(&values), (GDestroyNotify)mln_values_free);
}

static void
free_request(gpointer data)
{
    g_ptr_array_unref(((CloneRequest *)data)->targets);
    g_free(data);
}

MlnJob *
mln_clone_source_job_new(MlnDisplay *source, const GPtrArray *targets, MlnTraits with,
                         GError **error)
{
    g_autoptr(GPtrArray) readable =
        mln_displays_dup_readable(&(GPtrArray){(gpointer *)&source, 1}, error);
    g_autoptr(GPtrArray) others = g_ptr_array_new_with_free_func(g_object_unref);
    g_autofree char *title = g_strdup_printf(_("Reading %s"), mln_display_get_name(source));

    if (readable == NULL)
        return NULL;
    for (guint i = 0; i < targets->len; i++) {
        if (targets->pdata[i] != source)
            g_ptr_array_add(others, g_object_ref(targets->pdata[i]));
    }
    if (others->len == 0) {
        mln_set_invalid_error(error, _("Choose other displays than the one that is to be copied."));
        return NULL;
    }

    const CloneRequest request = {g_steal_pointer(&others), with};

    return mln_profile_job_new(MLN_JOB_READS, title, readable, source_step,
                               g_memdup2(&request, sizeof request), free_request);
}

MlnJob *
mln_clone_job_new_after(MlnJob *source_job, GError **error)
{
    const CloneRequest *request = mln_job_get_data(source_job);
    g_autoptr(MlnBackup) backup = mln_backup_new_from_job(source_job, NULL);

    return mln_clone_job_new(backup->entries->pdata[0], request->targets, request->with, error);
}

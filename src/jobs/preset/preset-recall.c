#include "jobs/preset/preset-jobs.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/job-batch.h"
#include "jobs/profile-job.h"
#include "jobs/write-changed.h"
#include "protocol/profile/generic.h"
#include "protocol/vocabulary/typed.h"
#include "site/wall-plan.h"

static const MlnValues *
get_values(MlnJobItem *item, gpointer values)
{
    return g_ptr_array_index((const GPtrArray *)values, mln_job_item_get_index(item));
}

/* Of a size that the stride does not take, only the one side would be skipped. */
static gboolean
check_wall_size(MlnJobItem *item, const MlnValues *values, GError **error)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    const int columns = mln_values_get_int(values, "wall-columns", 0);
    const int rows = mln_values_get_int(values, "wall-rows", 0);

    return MIN(columns, rows) < 1 || mln_job_item_get_profile(item)->stride.stride == 0 ||
           mln_display_is_broadcast(display) ||
           mln_wall_check_display(display, columns, rows, error);
}

static void
recall_step(MlnJobItem *item, gpointer values)
{
    g_autoptr(MlnValues) spelt =
        mln_typed_respell(mln_job_item_get_profile(item), get_values(item, values));
    GError *error = NULL;

    /* The profile may only now be known, or be one of several with different ranges. */
    for (guint i = 0; i < mln_values_get_size(spelt); i++) {
        const MlnSetting *setting =
            mln_profile_find(mln_job_item_get_profile(item), mln_values_get_name_at(spelt, i));

        if (setting != NULL &&
            !mln_typed_check_preset_sign(setting->field, mln_values_get_at(spelt, i), &error)) {
            mln_job_item_complete(item, error);
            return;
        }
    }
    if (check_wall_size(item, spelt, &error))
        mln_job_item_write_changed(item, spelt);
    else
        mln_job_item_complete(item, error);
}

/* A preset may have been written by hand. Until a display is detected, only power matters. */
static void
respell(const GPtrArray *displays, GPtrArray *values)
{
    for (guint i = 0; i < displays->len; i++) {
        const MlnProfile *profile = mln_display_get_profile(displays->pdata[i]);
        g_autoptr(MlnValues) typed = values->pdata[i];

        values->pdata[i] = mln_typed_respell(
            profile != NULL ? profile : mln_profile_get_generic(MLN_FRAMING_SICP_GROUP), typed);
    }
}

static char *
dup_obstacle(const MlnProfile *profile, const char *name, const char *value)
{
    const MlnSetting *setting = mln_profile_find(profile, name);
    g_autoptr(GError) error = NULL;

    if (setting != NULL && setting->writable && !setting->action &&
        mln_typed_check_preset_sign(setting->field, value, &error))
        g_free(mln_typed_read_value(setting->field, value, &error));
    return error != NULL ? g_strdup(error->message)
                         : mln_profile_dup_write_obstacle(profile, name, value);
}

/* In a mixed group some displays lack a setting. One that no display has is a typing mistake. */
static gboolean
check_values(const GPtrArray *displays, const GPtrArray *values, GError **error)
{
    g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(MlnValues) doubtful = mln_values_new();

    for (guint i = 0; i < displays->len; i++) {
        const MlnProfile *profile = mln_display_get_profile(displays->pdata[i]);

        for (guint k = 0; k < mln_values_get_size(values->pdata[i]); k++) {
            const char *name = mln_values_get_name_at(values->pdata[i], k);
            const char *value = mln_values_get_at(values->pdata[i], k);
            g_autofree char *pair = g_strconcat(name, "=", value, NULL);

            if (g_hash_table_contains(taken, pair))
                continue;

            g_autofree char *obstacle = profile != NULL ? dup_obstacle(profile, name, value) : NULL;

            mln_values_set(doubtful, pair, obstacle);
            if (obstacle == NULL)
                g_hash_table_add(taken, g_steal_pointer(&pair));
        }
    }
    return mln_values_get_size(doubtful) == 0 ||
           mln_set_invalid_error(error, _("No display takes %s. %s Correct it in the site file."),
                                 mln_values_get_name_at(doubtful, 0),
                                 mln_values_get_at(doubtful, 0));
}

static gboolean
check_layouts(MlnSite *site, MlnPreset *preset, GError **error)
{
    for (guint i = 0; i < mln_preset_get_n_entries(preset); i++) {
        const MlnPresetEntry *entry = mln_preset_get_entry(preset, i);
        MlnWall *wall = entry->layout != NULL ? mln_site_find_wall(site, entry->target) : NULL;

        if (wall == NULL)
            continue;

        const MlnWallLayout *layout = mln_wall_require_layout(wall, entry->layout, error);

        if (layout == NULL || !mln_wall_check(wall, layout, error))
            return FALSE;
    }
    return TRUE;
}

MlnJob *
mln_recall_job_new(MlnSite *site, MlnPreset *preset, const GPtrArray *only, GError **error)
{
    const char *name = mln_preset_get_name(preset);
    g_autoptr(GPtrArray) all_values = NULL;
    g_autoptr(GPtrArray) all = mln_site_resolve_preset(site, preset, &all_values);
    g_autoptr(GHashTable) chosen = g_hash_table_new(NULL, NULL);
    g_autoptr(GPtrArray) displays = g_ptr_array_new();
    g_autoptr(GPtrArray) values = g_ptr_array_new_with_free_func((GDestroyNotify)mln_values_free);

    respell(all, all_values);
    if (!check_layouts(site, preset, error) || !check_values(all, all_values, error)) {
        g_prefix_error(error, "%s: ", name);
        return NULL;
    }
    for (guint i = 0; only != NULL && i < only->len; i++)
        g_hash_table_add(chosen, only->pdata[i]);
    for (guint i = 0; i < all->len; i++) {
        if (only == NULL || g_hash_table_contains(chosen, all->pdata[i])) {
            g_ptr_array_add(displays, all->pdata[i]);
            g_ptr_array_add(values, g_steal_pointer(&all_values->pdata[i]));
        }
    }
    if (displays->len == 0) {
        mln_set_invalid_error(
            error,
            _("The preset “%s” holds nothing for these displays. Save their settings in it "
              "first."),
            name);
        return NULL;
    }

    g_autofree char *title = g_strdup_printf(_("Recalling “%s”"), name);
    MlnJob *job = mln_job_set_batched(mln_profile_job_new(MLN_JOB_WRITES, title, displays,
                                                          recall_step, g_steal_pointer(&values),
                                                          (GDestroyNotify)g_ptr_array_unref));

    mln_job_set_values_func(job, get_values);
    return job;
}

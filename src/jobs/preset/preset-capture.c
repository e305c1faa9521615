#include "jobs/preset/preset-jobs.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/backup/restorable.h"
#include "jobs/profile-job.h"
#include "jobs/read-write.h"
#include "jobs/write-changed.h"
#include "site/wall-held.h"
#include "site/wall-plan.h"

static const char *const usual_names[] = {
    "power", "source", "brightness", "contrast", "backlight", "volume", "mute", NULL,
};

typedef struct {
    GStrv names;         /* NULL unless the user chose */
    GHashTable *earlier; /* MlnDisplay to the MlnValues that the preset had for it */
} Capture;

static void
free_capture(gpointer data)
{
    Capture *capture = data;

    g_strfreev(capture->names);
    g_hash_table_unref(capture->earlier);
    g_free(capture);
}

/* From each MlnDisplay that the preset covers to its MlnValues. `preset` may be NULL. */
static GHashTable *
resolve(MlnSite *site, MlnPreset *preset)
{
    GHashTable *table =
        g_hash_table_new_full(NULL, NULL, g_object_unref, (GDestroyNotify)mln_values_free);
    g_autoptr(GPtrArray) values = NULL;
    g_autoptr(GPtrArray) displays =
        preset != NULL ? mln_site_resolve_preset(site, preset, &values) : NULL;

    for (guint i = 0; displays != NULL && i < displays->len; i++)
        g_hash_table_insert(table, g_object_ref(displays->pdata[i]),
                            g_steal_pointer(&values->pdata[i]));
    return table;
}

static GStrv
dup_names(const Capture *capture, MlnDisplay *display)
{
    const MlnValues *earlier = g_hash_table_lookup(capture->earlier, display);

    if (capture->names != NULL)
        return g_strdupv(capture->names);
    return earlier != NULL ? mln_values_dup_names(earlier) : g_strdupv((GStrv)usual_names);
}

static void
keep_step(MlnJobItem *item, gpointer data)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    const MlnProfile *profile = mln_display_get_profile(display);
    MlnDisplayResult *answer = mln_job_item_get_result(item);
    g_auto(GStrv) names = dup_names(data, display);
    g_autoptr(MlnValues) held = mln_values_dup_restorable(profile, answer->values, MLN_TRAIT_NONE);

    mln_values_free(answer->values);
    answer->values = mln_values_new();
    for (char **name = names; *name != NULL; name++) {
        const char *value = mln_values_get(held, *name);
        g_autofree char *obstacle =
            value != NULL ? mln_profile_dup_write_obstacle(profile, *name, value) : NULL;

        if (obstacle != NULL)
            mln_values_set(answer->skipped, *name, obstacle);
        else
            mln_values_set(answer->values, *name, value);
    }

    if (mln_values_get_size(answer->values) > 0)
        mln_job_item_complete(item, NULL);
    else if (mln_display_get_state(display) == MLN_STATE_STANDBY)
        mln_job_item_complete(item, mln_standby_error_new());
    else
        mln_job_item_complete(item, g_error_new_literal(MLN_ERROR, MLN_ERROR_UNSUPPORTED,
                                                        _("The display tells none of these "
                                                          "settings. Include others.")));
}

static void
read_step(MlnJobItem *item, gpointer data)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    g_auto(GStrv) names = dup_names(data, display);
    /* Power tells why the rest is refused. */
    g_autoptr(MlnValues) asked = mln_values_new_with("power", "", NULL);

    for (char **name = names; *name != NULL; name++) {
        const MlnSetting *setting = mln_display_find_setting(display, *name);

        if (setting == NULL || !mln_setting_is_restorable(setting))
            continue;
        mln_values_set(asked, *name, "");
        if (setting->command->needs.name != NULL)
            mln_values_set(asked, setting->command->needs.name, "");
    }

    g_auto(GStrv) asked_names = mln_values_dup_names(asked);

    mln_job_item_read(item, (const char *const *)asked_names, MLN_READ_LENIENT, keep_step);
}

static gboolean
check_name(const GPtrArray *displays, const char *name, GError **error)
{
    if (!mln_settings_check_name(displays, name, error))
        return FALSE;
    for (guint i = 0; i < displays->len; i++) {
        const MlnSetting *setting = mln_display_find_setting(displays->pdata[i], name);

        if (mln_display_get_profile(displays->pdata[i]) == NULL ||
            (setting != NULL && mln_setting_is_restorable(setting)))
            return TRUE;
    }

    g_autofree char *shown = mln_vocabulary_dup_message_name(name);

    return mln_set_invalid_error(
        error,
        _("A preset cannot hold %s, since it cannot be read now and written back "
          "later. Leave it out."),
        shown);
}

/* A single screen of a layout is told only that tiling is off, but may be part of a picture now. */
static void
ask_for_all_tiling(GHashTable *earlier, MlnSite *site, MlnPreset *preset)
{
    for (guint i = 0; preset != NULL && i < mln_preset_get_n_entries(preset); i++) {
        const MlnPresetEntry *entry = mln_preset_get_entry(preset, i);
        g_autoptr(GPtrArray) displays =
            entry->layout != NULL ? mln_site_select_wall(site, entry->target, NULL) : NULL;

        for (guint k = 0; displays != NULL && k < displays->len; k++) {
            MlnValues *values = g_hash_table_lookup(earlier, displays->pdata[k]);

            for (const char *const *name = mln_tiling_names; values != NULL && *name != NULL;
                 name++)
                mln_values_set(values, *name, "");
        }
    }
}

MlnJob *
mln_capture_job_new(MlnSite *site, MlnPreset *earlier, const GPtrArray *displays,
                    const char *const *names, GError **error)
{
    g_autoptr(GPtrArray) readable = mln_displays_dup_readable(displays, error);

    if (readable == NULL)
        return NULL;
    for (guint i = 0; names != NULL && names[i] != NULL; i++) {
        if (!check_name(readable, names[i], error))
            return NULL;
    }

    Capture *capture = g_new(Capture, 1);

    *capture = (Capture){g_strdupv((GStrv)names), resolve(site, earlier)};
    ask_for_all_tiling(capture->earlier, site, earlier);
    return mln_profile_job_new(MLN_JOB_READS, _("Capturing a preset"), readable, read_step, capture,
                               free_capture);
}

/* Removes the values that `other` has too, or with `same` FALSE those that it has not. */
static void
remove_where(MlnValues *values, const MlnValues *other, gboolean same)
{
    g_auto(GStrv) names = mln_values_dup_names(values);

    for (char **name = names; *name != NULL; name++) {
        if ((g_strcmp0(mln_values_get(values, *name), mln_values_get(other, *name)) == 0) == same)
            mln_values_set(values, *name, NULL);
    }
}

static void
store_shared(const GPtrArray *items, MlnPreset *preset, MlnScope scope, const char *target)
{
    const MlnPresetEntry *entry = mln_preset_find(preset, scope, target, NULL);
    g_autoptr(MlnValues) values = entry != NULL ? mln_values_copy(entry->values) : mln_values_new();
    g_autoptr(MlnValues) shared = mln_values_copy(mln_job_item_get_result(items->pdata[0])->values);

    for (guint i = 1; i < items->len; i++)
        remove_where(shared, mln_job_item_get_result(items->pdata[i])->values, FALSE);
    mln_values_merge(values, shared);
    if (mln_values_get_size(values) > 0)
        mln_preset_set(preset, scope, target, values);
}

/* A display's own entry holds just what its groups and wall do not give it. */
static void
store_own(const GPtrArray *items, MlnSite *site, MlnPreset *preset)
{
    g_autoptr(GHashTable) whole = resolve(site, preset);

    for (guint i = 0; i < items->len; i++) {
        const char *name = mln_display_get_name(mln_job_item_get_display(items->pdata[i]));
        g_autoptr(MlnValues) nothing = mln_values_new();

        /* Emptied, not removed, so that it keeps its place and its unknown keys. */
        mln_preset_set(preset, MLN_SCOPE_DISPLAY, name, nothing);
    }

    g_autoptr(GHashTable) inherited = resolve(site, preset);

    for (guint i = 0; i < items->len; i++) {
        MlnDisplay *display = mln_job_item_get_display(items->pdata[i]);
        g_autoptr(MlnValues) own = mln_values_new();

        mln_values_merge(own, g_hash_table_lookup(whole, display));
        mln_values_merge(own, mln_job_item_get_result(items->pdata[i])->values);
        remove_where(own, g_hash_table_lookup(inherited, display), TRUE);
        mln_preset_set(preset, MLN_SCOPE_DISPLAY, mln_display_get_name(display),
                       mln_values_get_size(own) > 0 ? own : NULL);
    }
}

/* The walls that have layouts, and whose whole tiling was read. */
static GPtrArray *
list_captured_walls(const GPtrArray *items, MlnSite *site)
{
    g_autoptr(GHashTable) read = g_hash_table_new(NULL, NULL);
    GListModel *all = mln_site_get_walls(site);
    GPtrArray *walls = g_ptr_array_new();

    for (guint i = 0; i < items->len; i++) {
        const MlnValues *values = mln_job_item_get_result(items->pdata[i])->values;

        if (g_strcmp0(mln_values_get(values, "tiling"), "off") == 0 ||
            (mln_values_get(values, "tiling") != NULL &&
             mln_values_get(values, "tile-position") != NULL))
            g_hash_table_add(read, mln_job_item_get_display(items->pdata[i]));
    }
    for (guint i = 0; g_hash_table_size(read) > 0 && i < g_list_model_get_n_items(all); i++) {
        g_autoptr(MlnWall) wall = g_list_model_get_item(all, i);
        g_autoptr(GPtrArray) displays = mln_wall_dup_displays(wall);
        guint n_read = 0;
        guint n_untiled = 0;

        for (guint k = 0; k < displays->len; k++) {
            const MlnProfile *profile = mln_display_get_profile(displays->pdata[k]);

            n_read += g_hash_table_contains(read, displays->pdata[k]);
            n_untiled += profile != NULL && profile->stride.stride == 0;
        }
        if (mln_wall_get_n_layouts(wall) > 0 && n_read > 0 && n_read + n_untiled == displays->len)
            g_ptr_array_add(walls, wall);
    }
    return walls;
}

/* Takes the wall's layout out of the preset, and gives the one that is to take its place, or NULL.
 */
static const MlnWallLayout *
exchange_layout(MlnPreset *preset, MlnWall *wall)
{
    const MlnPresetEntry *entry =
        mln_preset_find(preset, MLN_SCOPE_WALL, mln_wall_get_name(wall), NULL);
    const MlnWallLayout *earlier = entry != NULL ? mln_wall_find_layout(wall, entry->layout) : NULL;
    const MlnWallLayout *held = mln_wall_find_held_layout(wall);

    mln_preset_set_layout(preset, mln_wall_get_name(wall), NULL);
    return earlier != NULL && mln_wall_holds(wall, earlier) == MLN_HELD_YES ? earlier : held;
}

/* `scope` is MLN_SCOPE_DISPLAY if nothing is to be shared. */
static void
store(const GPtrArray *items, MlnSite *site, MlnPreset *preset, MlnScope scope, const char *target)
{
    g_autoptr(GPtrArray) walls = list_captured_walls(items, site);
    g_autofree const MlnWallLayout **layouts = g_new(const MlnWallLayout *, walls->len + 1);

    for (guint i = 0; i < walls->len; i++)
        layouts[i] = exchange_layout(preset, walls->pdata[i]);
    if (scope != MLN_SCOPE_DISPLAY)
        store_shared(items, preset, scope, target);
    store_own(items, site, preset);
    for (guint i = 0; i < walls->len; i++) {
        if (layouts[i] != NULL)
            mln_preset_give_layout(preset, site, walls->pdata[i], layouts[i]);
    }
}

MlnPreset *
mln_capture_job_store(MlnJob *job, MlnSite *site, const char *name, MlnScope scope,
                      const char *target, GError **error)
{
    g_autoptr(GPtrArray) items = g_ptr_array_new();
    MlnPreset *preset = mln_site_find_preset(site, name);

    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        MlnJobItem *item = mln_job_get_item(job, i);
        MlnDisplay *display = mln_job_item_get_display(item);

        /* A display or a wall may have been removed while the job ran. */
        if (mln_job_item_get_state(item) == MLN_JOB_ITEM_DONE &&
            mln_site_find_display(site, mln_display_get_name(display)) == display)
            g_ptr_array_add(items, item);
    }
    if (scope == MLN_SCOPE_WALL && mln_site_find_wall(site, target) == NULL)
        scope = MLN_SCOPE_DISPLAY;
    if (items->len == 0) {
        mln_set_invalid_error(
            error, _("No display told its settings, so the preset “%s” was not saved."), name);
        return NULL;
    }

    mln_site_freeze(site);
    if (preset == NULL)
        preset = mln_site_add_preset(site, name, error);
    /* A shared value would reach the displays that were not read too. */
    if (preset != NULL)
        store(items, site, preset,
              items->len == mln_job_get_n_items(job) ? scope : MLN_SCOPE_DISPLAY, target);
    mln_site_thaw(site);
    return preset;
}

GStrv
mln_preset_dup_names(MlnPreset *preset)
{
    g_autoptr(MlnValues) all = mln_values_new();

    for (guint i = 0; i < mln_preset_get_n_entries(preset); i++)
        mln_values_merge(all, mln_preset_get_entry(preset, i)->values);
    return mln_values_dup_names(all);
}

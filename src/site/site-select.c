/* Choosing a site's displays by name, group, wall or preset. */
#include "site/site-private.h"

#include "base/error.h"
#include "base/spelling.h"
#include "protocol/profile/catalog.h"
#include "protocol/vocabulary/typed.h"
#include "site/name.h"
#include "site/site-names.h"
#include "site/wall-plan.h"

#include <glib/gi18n.h>

#define NAMES_OFFERED_MAX 10

GPtrArray *
mln_site_select_all(MlnSite *self)
{
    const GPtrArray *connections = mln_batched_list_get_items(self->connections.list);
    GPtrArray *displays = g_ptr_array_new_full(mln_site_get_n_displays(self), g_object_unref);

    for (guint i = 0; i < connections->len; i++) {
        MlnConnection *connection = connections->pdata[i];

        for (guint j = 0; j < mln_connection_get_n_displays(connection); j++)
            g_ptr_array_add(displays, g_object_ref(mln_connection_get_display(connection, j)));
    }
    return displays;
}

GPtrArray *
mln_displays_dup_profiles(const GPtrArray *displays)
{
    g_autoptr(GPtrArray) profiles = g_ptr_array_new();

    for (guint i = 0; i < displays->len; i++) {
        const MlnProfile *profile = mln_display_get_profile(displays->pdata[i]);

        if (profile == NULL)
            return g_ptr_array_copy((GPtrArray *)mln_catalog_get_all(), NULL, NULL);
        if (!g_ptr_array_find(profiles, profile, NULL))
            g_ptr_array_add(profiles, (gpointer)profile);
    }
    return g_steal_pointer(&profiles);
}

static const char *const *
get_groups(MlnDisplay *display)
{
    static const char *const none[] = {NULL};
    const char *const *groups = mln_display_get_config(display)->groups;

    return groups != NULL ? groups : none;
}

/* A set of names, borrowed from the displays. */
static GHashTable *
collect_groups(MlnSite *self)
{
    GHashTable *groups = g_hash_table_new(g_str_hash, g_str_equal);
    GHashTableIter iter;
    gpointer display = NULL;

    g_hash_table_iter_init(&iter, self->displays.by_key);
    while (g_hash_table_iter_next(&iter, NULL, &display)) {
        for (const char *const *group = get_groups(display); *group != NULL; group++)
            g_hash_table_add(groups, (gpointer)*group);
    }
    return groups;
}

static GStrv
dup_sorted_keys(GHashTable *table)
{
    GPtrArray *names = g_ptr_array_new();
    GHashTableIter iter;
    gpointer name = NULL;

    g_hash_table_iter_init(&iter, table);
    while (g_hash_table_iter_next(&iter, &name, NULL))
        g_ptr_array_add(names, g_strdup(name));
    mln_names_sort(names);
    g_ptr_array_add(names, NULL);
    return (GStrv)g_ptr_array_free(names, FALSE);
}

GStrv
mln_site_dup_groups(MlnSite *self)
{
    g_autoptr(GHashTable) groups = collect_groups(self);

    return dup_sorted_keys(groups);
}

/* Takes `sentence`, which says that `name` is missing. Adds the keys of `known` that are near it,
 * or else the first few. */
static void
fail_unknown(char *sentence, const char *name, GHashTable *known, GError **error)
{
    g_autoptr(MlnSuggestion) suggestion = mln_suggestion_new(name);
    g_autoptr(GString) offer = g_string_new(NULL);
    g_auto(GStrv) names = dup_sorted_keys(known);

    mln_suggestion_offer_names(suggestion, (const char *const *)names);
    for (guint i = 0; names[i] != NULL && i <= NAMES_OFFERED_MAX; i++)
        g_string_append_printf(offer, "%s%s", i > 0 ? ", " : "",
                               i < NAMES_OFFERED_MAX ? names[i] : "…");
    if (names[0] == NULL)
        mln_set_invalid_error(error, _("%s The site has none."), sentence);
    else if (mln_suggestion_get_best(suggestion) != NULL)
        mln_set_invalid_error(error, "%s", sentence);
    else
        mln_set_invalid_error(error, _("%s The site has these: %s"), sentence, offer->str);
    mln_suggestion_add_to_error(suggestion, error);
    g_free(sentence);
}

GPtrArray *
mln_site_select_names(MlnSite *self, const char *const *names, GError **error)
{
    g_autoptr(GPtrArray) displays = g_ptr_array_new_with_free_func(g_object_unref);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);

    for (; *names != NULL; names++) {
        MlnDisplay *display = mln_site_find_display(self, *names);

        if (display == NULL) {
            fail_unknown(g_strdup_printf(_("No display is named “%s”."), *names), *names,
                         self->displays.by_key, error);
            return NULL;
        }
        if (g_hash_table_add(seen, display))
            g_ptr_array_add(displays, g_object_ref(display));
    }
    return g_steal_pointer(&displays);
}

char *
mln_site_spell_name(MlnSite *self, MlnNameKind kind, const char *typed, GError **error)
{
    g_autoptr(GHashTable) known = kind == MLN_NAME_OF_GROUP  ? collect_groups(self)
                                  : kind == MLN_NAME_OF_WALL ? g_hash_table_ref(self->walls.by_key)
                                  : kind == MLN_NAME_OF_PRESET
                                      ? g_hash_table_ref(self->presets.by_key)
                                      : g_hash_table_ref(self->displays.by_key);

    if (g_hash_table_contains(known, typed))
        return g_strdup(typed);

    g_auto(GStrv) names = dup_sorted_keys(known);
    GError *ambiguous = NULL;
    const char *name = mln_spelling_match(typed, (const char *const *)names, &ambiguous);

    if (ambiguous != NULL) {
        g_propagate_error(error, ambiguous);
        return NULL;
    }
    return g_strdup(name != NULL ? name : typed);
}

GPtrArray *
mln_site_select_typed(MlnSite *self, const char *const *typed, GError **error)
{
    g_auto(GStrv) names = g_new0(char *, g_strv_length((GStrv)typed) + 1);

    for (guint i = 0; typed[i] != NULL; i++) {
        names[i] = mln_site_spell_name(self, MLN_NAME_OF_DISPLAY, typed[i], error);
        if (names[i] == NULL)
            return NULL;
    }
    return mln_site_select_names(self, (const char *const *)names, error);
}

GPtrArray *
mln_site_select_group(MlnSite *self, const char *group, GError **error)
{
    g_autoptr(GPtrArray) all = mln_site_select_all(self);
    g_autoptr(GPtrArray) members = g_ptr_array_new_with_free_func(g_object_unref);

    for (guint i = 0; i < all->len; i++) {
        if (g_strv_contains(get_groups(all->pdata[i]), group))
            g_ptr_array_add(members, g_object_ref(all->pdata[i]));
    }
    if (members->len > 0)
        return g_steal_pointer(&members);

    g_autoptr(GHashTable) groups = collect_groups(self);
    fail_unknown(g_strdup_printf(_("No group is named “%s”."), group), group, groups, error);
    return NULL;
}

MlnWall *
mln_site_require_wall(MlnSite *self, const char *name, GError **error)
{
    MlnWall *wall = mln_site_find_wall(self, name);

    if (wall == NULL)
        fail_unknown(g_strdup_printf(_("No wall is named “%s”."), name), name, self->walls.by_key,
                     error);
    return wall;
}

MlnPreset *
mln_site_require_preset(MlnSite *self, const char *name, GError **error)
{
    MlnPreset *preset = mln_site_find_preset(self, name);

    if (preset == NULL)
        fail_unknown(g_strdup_printf(_("No preset is named “%s”."), name), name,
                     self->presets.by_key, error);
    return preset;
}

GPtrArray *
mln_site_select_wall(MlnSite *self, const char *wall, GError **error)
{
    MlnWall *found = mln_site_require_wall(self, wall, error);

    return found != NULL ? mln_wall_dup_displays(found) : NULL;
}

/* `wanted` maps displays to their values. `entry` may be NULL. */
static void
merge_entry(GHashTable *wanted, MlnDisplay *display, const MlnPresetEntry *entry)
{
    if (entry == NULL || mln_values_get_size(entry->values) == 0)
        return;
    if (!g_hash_table_contains(wanted, display))
        g_hash_table_insert(wanted, display, mln_values_new());
    /* "Volume" in one entry and "volume" in another are one setting. */
    for (guint i = 0; i < mln_values_get_size(entry->values); i++) {
        const char *typed = mln_values_get_name_at(entry->values, i);
        g_autofree char *name = mln_display_find_setting(display, typed) == NULL
                                    ? mln_typed_dup_setting_name(NULL, typed, NULL)
                                    : NULL;

        mln_values_set(g_hash_table_lookup(wanted, display), name != NULL ? name : typed,
                       mln_values_get_at(entry->values, i));
    }
}

const MlnWallLayout *
mln_site_find_entry_layout(MlnSite *self, const MlnPresetEntry *entry)
{
    MlnWall *wall =
        entry != NULL && entry->layout != NULL ? mln_site_find_wall(self, entry->target) : NULL;

    return wall != NULL ? mln_wall_require_layout(wall, entry->layout, NULL) : NULL;
}

GPtrArray *
mln_site_dup_layout_users(MlnSite *self, MlnWall *wall, const MlnWallLayout *layout)
{
    const GPtrArray *presets = mln_batched_list_get_items(self->presets.list);
    GPtrArray *users = g_ptr_array_new_with_free_func(g_object_unref);

    for (guint i = 0; i < presets->len; i++) {
        const MlnPresetEntry *entry =
            mln_preset_find(presets->pdata[i], MLN_SCOPE_WALL, mln_wall_get_name(wall), NULL);

        if (mln_site_find_entry_layout(self, entry) == layout)
            g_ptr_array_add(users, g_object_ref(presets->pdata[i]));
    }
    return users;
}

static void
merge_layout(GHashTable *wanted, MlnWall *wall, const MlnWallLayout *layout)
{
    if (!mln_wall_layout_check_zones(layout, mln_wall_get_columns(wall), mln_wall_get_rows(wall),
                                     NULL))
        return;
    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        g_autoptr(MlnValues) plan = mln_wall_plan_tile(wall, layout, i);

        if (mln_wall_get_tile(wall, i) != NULL)
            merge_entry(wanted, mln_wall_get_tile(wall, i), &(MlnPresetEntry){.values = plan});
    }
}

static void
merge_walls(MlnSite *self, MlnPreset *preset, GHashTable *wanted)
{
    const GPtrArray *walls = mln_batched_list_get_items(self->walls.list);

    for (guint i = 0; i < walls->len; i++) {
        const MlnPresetEntry *entry =
            mln_preset_find(preset, MLN_SCOPE_WALL, mln_wall_get_name(walls->pdata[i]), NULL);
        const MlnWallLayout *layout = mln_site_find_entry_layout(self, entry);
        g_autoptr(GPtrArray) displays = mln_wall_dup_displays(walls->pdata[i]);

        for (guint j = 0; j < displays->len; j++)
            merge_entry(wanted, displays->pdata[j], entry);
        if (layout != NULL)
            merge_layout(wanted, walls->pdata[i], layout);
    }
}

GPtrArray *
mln_site_resolve_preset(MlnSite *self, MlnPreset *preset, GPtrArray **values)
{
    g_autoptr(GPtrArray) all = mln_site_select_all(self);
    g_autoptr(GHashTable) wanted =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)mln_values_free);
    GPtrArray *displays = g_ptr_array_new_with_free_func(g_object_unref);

    for (guint i = 0; i < all->len; i++) {
        MlnDisplay *display = all->pdata[i];

        merge_entry(wanted, display, mln_preset_find(preset, MLN_SCOPE_ALL, NULL, NULL));
        for (const char *const *group = get_groups(display); *group != NULL; group++)
            merge_entry(wanted, display, mln_preset_find(preset, MLN_SCOPE_GROUP, *group, NULL));
    }
    merge_walls(self, preset, wanted);

    *values = g_ptr_array_new_with_free_func((GDestroyNotify)mln_values_free);
    for (guint i = 0; i < all->len; i++) {
        MlnDisplay *display = all->pdata[i];
        gpointer merged = NULL;

        merge_entry(
            wanted, display,
            mln_preset_find(preset, MLN_SCOPE_DISPLAY, mln_display_get_name(display), NULL));
        if (g_hash_table_steal_extended(wanted, display, NULL, &merged)) {
            g_ptr_array_add(displays, g_object_ref(display));
            g_ptr_array_add(*values, merged);
        }
    }
    return displays;
}

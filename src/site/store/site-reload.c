/* Taking up a site that was read afresh. What both have stays the same object, so that open links,
 * known values and the window's selection outlive a reload. `fresh` has passed every check, so
 * nothing here can fail. */
#include "site/calibration-record.h"
#include "site/details.h"
#include "site/display/checked-profile.h"
#include "site/site-private.h"

#include "site/store/unknown-keys.h"
#include "site/timers/timer.h"

/* Detaches every object of the list, and gives them by key. */
static GHashTable *
detach_all(MlnSite *self, MlnIndexedList *objects)
{
    const GPtrArray *items = mln_batched_list_get_items(objects->list);
    GHashTable *detached = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);

    for (guint i = 0; i < items->len; i++) {
        g_hash_table_insert(detached, mln_site_dup_key(items->pdata[i]),
                            g_object_ref(items->pdata[i]));
        g_signal_handlers_disconnect_by_data(items->pdata[i], self);
    }
    g_hash_table_remove_all(objects->by_key);
    mln_batched_list_clear(objects->list);
    return detached;
}

/* Detaches the displays that are gone or have moved. Gives all displays by name. */
static GHashTable *
detach_moved(MlnSite *self, MlnSite *fresh)
{
    g_autoptr(GPtrArray) displays = mln_site_select_all(self);
    GHashTable *by_name = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);

    for (guint i = 0; i < displays->len; i++) {
        MlnDisplay *display = displays->pdata[i];
        MlnDisplay *model = mln_site_find_display(fresh, mln_display_get_name(display));
        const char *address = mln_connection_get_address(mln_display_get_connection(display));

        g_hash_table_insert(by_name, mln_site_dup_key(display), g_object_ref(display));
        if (model == NULL ||
            mln_display_get_connection(model) != mln_site_find_connection(fresh, address))
            mln_site_detach_display(self, display);
    }
    return by_name;
}

/* A reference to the old object that has the model's key, or NULL. */
static gpointer
dup_old(GHashTable *old, gpointer model)
{
    g_autofree char *key = mln_site_dup_key(model);
    gpointer object = g_hash_table_lookup(old, key);

    return object != NULL ? g_object_ref(object) : NULL;
}

static void
adopt_display(MlnSite *self, MlnConnection *connection, guint position, MlnDisplay *model,
              GHashTable *old)
{
    const MlnDisplayConfig *config = mln_display_get_config(model);
    g_autoptr(MlnDisplay) display = dup_old(old, model);

    if (display == NULL)
        display = mln_display_new(config, NULL);
    else if (!mln_display_config_equal(config, mln_display_get_config(display)))
        mln_display_configure(display, config, NULL);
    mln_unknown_keys_copy(model, display);
    mln_display_copy_calibration(model, display);

    if (mln_display_get_connection(display) != NULL) {
        if (mln_connection_get_display(connection, position) == display)
            return;
        mln_site_detach_display(self, display);
    }
    mln_site_attach_display(self, connection, position, display);
}

static void
adopt_connections(MlnSite *self, MlnSite *fresh)
{
    const GPtrArray *models = mln_batched_list_get_items(fresh->connections.list);
    g_autoptr(GHashTable) old_displays = detach_moved(self, fresh);
    g_autoptr(GHashTable) old = detach_all(self, &self->connections);

    for (guint i = 0; i < models->len; i++) {
        MlnConnection *model = models->pdata[i];
        const char *address = mln_connection_get_address(model);
        g_autoptr(MlnConnection) connection = dup_old(old, model);

        if (connection == NULL)
            connection = mln_connection_new(address, NULL, NULL);
        mln_site_attach(self, connection, i);
        mln_site_edit_connection(self, connection, address, mln_connection_get_options(model),
                                 NULL);
        mln_connection_set_broadcast(connection, mln_connection_get_broadcast(model));
        mln_unknown_keys_copy(model, connection);
        for (guint j = 0; j < mln_connection_get_n_displays(model); j++) {
            MlnDisplay *listed = mln_connection_get_display(model, j);

            adopt_display(self, connection, j, listed, old_displays);
            mln_display_load_checked_profile(mln_connection_get_display(connection, j),
                                             mln_display_get_checked_profile(listed));
        }
    }
}

static void
adopt_wall(MlnSite *self, MlnWall *model, GHashTable *old)
{
    g_autoptr(MlnWall) wall = dup_old(old, model);
    g_autofree MlnDisplay **tiles = g_new0(MlnDisplay *, mln_wall_get_n_tiles(model));

    if (wall == NULL)
        wall = mln_wall_new(mln_wall_get_name(model), 1, 1, NULL);
    for (guint i = 0; i < mln_wall_get_n_tiles(model); i++) {
        MlnDisplay *display = mln_wall_get_tile(model, i);

        if (display != NULL)
            tiles[i] = mln_site_find_display(self, mln_display_get_name(display));
    }
    mln_wall_resize(wall, mln_wall_get_columns(model), mln_wall_get_rows(model), NULL);
    mln_wall_set_tiles(wall, tiles);
    mln_wall_set_frame_compensation(wall, mln_wall_get_frame_compensation(model));
    mln_wall_set_cabling(wall, mln_wall_get_cabling(model));
    mln_wall_set_rotation(wall, mln_wall_get_rotation(model));
    mln_wall_copy_layouts(wall, model);
    mln_unknown_keys_copy(model, wall);
    mln_site_attach(self, wall, G_MAXUINT);
}

static void
adopt_preset(MlnSite *self, MlnPreset *model, GHashTable *old)
{
    g_autoptr(MlnPreset) preset = dup_old(old, model);

    if (preset == NULL)
        preset = mln_preset_new(mln_preset_get_name(model), NULL);
    mln_preset_clear(preset);
    for (guint i = 0; i < mln_preset_get_n_entries(model); i++)
        mln_preset_insert(preset, i, mln_preset_get_entry(model, i));
    mln_unknown_keys_copy(model, preset);
    mln_site_attach(self, preset, G_MAXUINT);
}

void
mln_site_update_from(MlnSite *self, MlnSite *fresh)
{
    const GPtrArray *walls = mln_batched_list_get_items(fresh->walls.list);
    const GPtrArray *presets = mln_batched_list_get_items(fresh->presets.list);

    mln_site_freeze(self);
    mln_site_set_name(self, fresh->name, NULL);
    for (MlnSiteDetail detail = 0; detail < MLN_N_DETAILS; detail++)
        mln_site_set_detail(self, detail, mln_site_get_detail(fresh, detail));
    mln_unknown_keys_copy(fresh, self);
    mln_site_clear_timers(self);
    adopt_connections(self, fresh);

    g_autoptr(GHashTable) old_walls = detach_all(self, &self->walls);
    for (guint i = 0; i < walls->len; i++)
        adopt_wall(self, walls->pdata[i], old_walls);

    g_autoptr(GHashTable) old_presets = detach_all(self, &self->presets);
    for (guint i = 0; i < presets->len; i++)
        adopt_preset(self, presets->pdata[i], old_presets);
    mln_site_adopt_timers(self, fresh);

    mln_site_mark_changed(self);
    mln_site_thaw(self);
}

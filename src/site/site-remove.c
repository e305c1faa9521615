/* Removing from a site, and putting it back. */
#include "site/site-private.h"

#include "base/error.h"

#include <glib/gi18n.h>

/* A connection, wall or preset in the site's list, or a display in its connection's. */
typedef struct {
    gpointer object;
    MlnConnection *connection;
    guint position;
} Place;

typedef struct {
    MlnWall *wall;
    MlnDisplay *display;
    guint column, row;
    gboolean shared; /* the display also hung in a wall that stayed */
} Tile;

typedef struct {
    MlnPreset *preset;
    MlnPresetEntry *entry;
    gpointer target; /* the display or wall, which may be renamed meanwhile; or NULL */
    guint layout_id; /* of the layout that it names, for the same reason; or 0 */
    guint position;
} Entry;

typedef struct {
    MlnWall *wall;
    MlnWallLayout *layout;
    guint position;
    GPtrArray *presets; /* those that named it */
} Layout;

/* Each array is in the order of removal, and is put back from its end. */
struct MlnSiteRemoval {
    GArray *places;
    GArray *tiles;
    GArray *entries;
    GArray *layouts;
};

static void
clear_place(gpointer data)
{
    Place *place = data;

    g_object_unref(place->object);
    g_clear_object(&place->connection);
}

static void
clear_tile(gpointer data)
{
    Tile *tile = data;

    g_object_unref(tile->wall);
    g_object_unref(tile->display);
}

static void
clear_entry(gpointer data)
{
    Entry *entry = data;

    g_object_unref(entry->preset);
    mln_preset_entry_unref(entry->entry);
    g_clear_object(&entry->target);
}

static void
clear_layout(gpointer data)
{
    Layout *layout = data;

    g_object_unref(layout->wall);
    mln_wall_layout_free(layout->layout);
    g_ptr_array_unref(layout->presets);
}

static GArray *
new_records(guint size, GDestroyNotify clear)
{
    GArray *records = g_array_new(FALSE, FALSE, size);

    g_array_set_clear_func(records, clear);
    return records;
}

/* Freezes the site until finish(). */
static MlnSiteRemoval *
begin(MlnSite *site)
{
    MlnSiteRemoval *self = g_new(MlnSiteRemoval, 1);

    self->places = new_records(sizeof(Place), clear_place);
    self->tiles = new_records(sizeof(Tile), clear_tile);
    self->entries = new_records(sizeof(Entry), clear_entry);
    self->layouts = new_records(sizeof(Layout), clear_layout);
    mln_site_freeze(site);
    return self;
}

static MlnSiteRemoval *
finish(MlnSiteRemoval *self, MlnSite *site)
{
    mln_site_thaw(site);
    return self;
}

void
mln_site_removal_free(MlnSiteRemoval *self)
{
    if (self == NULL)
        return;
    g_array_unref(self->places);
    g_array_unref(self->tiles);
    g_array_unref(self->entries);
    g_array_unref(self->layouts);
    g_free(self);
}

/* The displays that hang in a wall of the site. */
static GHashTable *
collect_hung(MlnSite *site)
{
    const GPtrArray *walls = mln_batched_list_get_items(site->walls.list);
    GHashTable *hung = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < walls->len; i++) {
        for (guint tile = 0; tile < mln_wall_get_n_tiles(walls->pdata[i]); tile++)
            g_hash_table_add(hung, mln_wall_get_tile(walls->pdata[i], tile));
    }
    return hung;
}

static void
take_object(MlnSiteRemoval *self, MlnSite *site, gpointer object)
{
    Place place = {.object = g_object_ref(object)};

    if (MLN_IS_DISPLAY(object)) {
        place.connection = g_object_ref(mln_display_get_connection(object));
        place.position = mln_site_detach_display(site, object);
    } else {
        place.position = mln_site_detach(site, object);
    }
    g_array_append_val(self->places, place);
}

/* Empties the tiles of the displays in `leaving`; with NULL, all. */
static void
take_tiles(MlnSiteRemoval *self, MlnWall *wall, GHashTable *leaving)
{
    guint columns = mln_wall_get_columns(wall);
    g_autofree MlnDisplay **kept = g_new0(MlnDisplay *, mln_wall_get_n_tiles(wall));

    for (guint i = 0; i < mln_wall_get_n_tiles(wall); i++) {
        MlnDisplay *display = mln_wall_get_tile(wall, i);

        if (display != NULL && (leaving == NULL || g_hash_table_contains(leaving, display))) {
            Tile tile = {.wall = g_object_ref(wall),
                         .display = g_object_ref(display),
                         .column = i % columns,
                         .row = i / columns};

            g_array_append_val(self->tiles, tile);
        } else {
            kept[i] = display;
        }
    }
    mln_wall_set_tiles(wall, kept);
}

/* Takes the entries for the displays or walls in `leaving`; with NULL, all. */
static void
take_entries(MlnSiteRemoval *self, MlnSite *site, MlnPreset *preset, GHashTable *leaving)
{
    for (guint i = mln_preset_get_n_entries(preset); i-- > 0;) {
        MlnPresetEntry *entry = mln_preset_get_entry(preset, i);
        gpointer target = mln_site_find_target(site, entry);

        if (leaving != NULL && !g_hash_table_contains(leaving, target))
            continue;

        const MlnWallLayout *layout = mln_site_find_entry_layout(site, entry);
        Entry record = {.preset = g_object_ref(preset),
                        .entry = mln_preset_entry_ref(entry),
                        .target = target != NULL ? g_object_ref(target) : NULL,
                        .layout_id = layout != NULL ? layout->id : 0,
                        .position = i};
        g_array_append_val(self->entries, record);
        mln_preset_set(preset, entry->scope, entry->target, NULL);
    }
}

static void
take_mentions(MlnSiteRemoval *self, MlnSite *site, GHashTable *leaving)
{
    const GPtrArray *walls = mln_batched_list_get_items(site->walls.list);
    const GPtrArray *presets = mln_batched_list_get_items(site->presets.list);

    for (guint i = 0; i < walls->len; i++)
        take_tiles(self, walls->pdata[i], leaving);
    for (guint i = 0; i < presets->len; i++)
        take_entries(self, site, presets->pdata[i], leaving);
}

MlnSiteRemoval *
mln_site_remove_displays(MlnSite *self, const GPtrArray *displays)
{
    g_autoptr(GHashTable) leaving = g_hash_table_new(NULL, NULL);
    MlnSiteRemoval *undo = begin(self);

    for (guint i = 0; i < displays->len; i++) {
        if (mln_site_contains(self, displays->pdata[i]))
            g_hash_table_add(leaving, displays->pdata[i]);
    }
    take_mentions(undo, self, leaving);
    for (guint i = 0; i < displays->len; i++) {
        if (!g_hash_table_remove(leaving, displays->pdata[i]))
            continue;

        MlnConnection *connection = mln_display_get_connection(displays->pdata[i]);
        take_object(undo, self, displays->pdata[i]);
        if (mln_connection_get_n_displays(connection) == 0)
            take_object(undo, self, connection);
    }
    return finish(undo, self);
}

MlnSiteRemoval *
mln_site_remove_display(MlnSite *self, MlnDisplay *display)
{
    g_autoptr(GPtrArray) displays = g_ptr_array_new();

    g_ptr_array_add(displays, display);
    return mln_site_remove_displays(self, displays);
}

MlnSiteRemoval *
mln_site_remove_connection(MlnSite *self, MlnConnection *connection)
{
    g_return_val_if_fail(mln_site_contains(self, connection), NULL);

    g_autoptr(GPtrArray) displays = g_ptr_array_new();
    for (guint i = 0; i < mln_connection_get_n_displays(connection); i++)
        g_ptr_array_add(displays, mln_connection_get_display(connection, i));
    if (displays->len > 0)
        return mln_site_remove_displays(self, displays);

    MlnSiteRemoval *undo = begin(self);
    take_object(undo, self, connection);
    return finish(undo, self);
}

MlnSiteRemoval *
mln_site_remove_wall(MlnSite *self, MlnWall *wall)
{
    g_return_val_if_fail(mln_site_contains(self, wall), NULL);

    g_autoptr(GHashTable) leaving = g_hash_table_new(NULL, NULL);
    MlnSiteRemoval *undo = begin(self);

    g_hash_table_add(leaving, wall);
    take_mentions(undo, self, leaving);
    take_object(undo, self, wall);
    take_tiles(undo, wall, NULL);

    g_autoptr(GHashTable) hung = collect_hung(self);
    for (guint i = 0; i < undo->tiles->len; i++) {
        Tile *tile = &g_array_index(undo->tiles, Tile, i);

        tile->shared = g_hash_table_contains(hung, tile->display);
    }
    return finish(undo, self);
}

MlnSiteRemoval *
mln_site_remove_layout(MlnSite *self, MlnWall *wall, const MlnWallLayout *layout)
{
    guint position = 0;

    if (mln_wall_find_layout_by_id(wall, layout->id, &position) != layout)
        g_return_val_if_reached(NULL);

    MlnSiteRemoval *undo = begin(self);
    Layout record = {g_object_ref(wall), mln_wall_layout_copy(layout), position,
                     mln_site_dup_layout_users(self, wall, layout)};

    g_array_append_val(undo->layouts, record);
    for (guint i = 0; i < record.presets->len; i++)
        mln_preset_set_layout(record.presets->pdata[i], mln_wall_get_name(wall), NULL);
    mln_wall_remove_layout(wall, position);
    return finish(undo, self);
}

MlnSiteRemoval *
mln_site_remove_preset(MlnSite *self, MlnPreset *preset)
{
    g_return_val_if_fail(mln_site_contains(self, preset), NULL);

    MlnSiteRemoval *undo = begin(self);

    take_object(undo, self, preset);
    take_entries(undo, self, preset, NULL);
    return finish(undo, self);
}

/* The connection that now has the address of a removed or kept one, or NULL. */
static MlnConnection *
find_successor(MlnSite *self, MlnConnection *connection)
{
    return mln_site_find_connection(self, mln_connection_get_address(connection));
}

static gboolean
check_place(MlnSite *self, const Place *place, GError **error)
{
    GType type = G_OBJECT_TYPE(place->object);
    g_autofree char *name = mln_site_dup_key(place->object);

    if (type == MLN_TYPE_CONNECTION)
        return TRUE;
    if (!mln_site_check_name(self, type, name, NULL, NULL))
        return mln_set_invalid_error(
            error, _("The name “%s” is in use again, so nothing was put back."), name);
    return type != MLN_TYPE_DISPLAY ||
           mln_site_check_slot(find_successor(self, place->connection),
                               mln_display_get_config(place->object), NULL, error);
}

static gboolean
check_places(MlnSite *self, const GArray *places, GError **error)
{
    g_autoptr(GHashTable) counts = g_hash_table_new(NULL, NULL);

    for (guint i = 0; i < places->len; i++) {
        const Place *place = &g_array_index(places, Place, i);
        gpointer class = G_OBJECT_GET_CLASS(place->object);
        guint count = GPOINTER_TO_UINT(g_hash_table_lookup(counts, class)) + 1;

        g_hash_table_insert(counts, class, GUINT_TO_POINTER(count));
        if (!check_place(self, place, error) ||
            !mln_site_check_room(self, G_OBJECT_TYPE(place->object), count, error))
            return FALSE;
    }
    return TRUE;
}

static void
restore_place(MlnSite *self, const Place *place)
{
    if (place->connection != NULL) {
        if (find_successor(self, place->connection) == NULL)
            mln_site_attach(self, place->connection, G_MAXUINT);
        mln_site_attach_display(self, find_successor(self, place->connection), place->position,
                                place->object);
    } else if (!MLN_IS_CONNECTION(place->object) || find_successor(self, place->object) == NULL) {
        mln_site_attach(self, place->object, place->position);
    }
}

static void
restore_tile(MlnSite *self, const Tile *tile, GHashTable *hung)
{
    guint columns = mln_wall_get_columns(tile->wall);
    guint index = tile->row * columns + tile->column;

    if (tile->column < columns && tile->row < mln_wall_get_rows(tile->wall) &&
        mln_wall_get_tile(tile->wall, index) == NULL && mln_site_contains(self, tile->wall) &&
        mln_site_contains(self, tile->display) &&
        (tile->shared || !g_hash_table_contains(hung, tile->display)))
        mln_wall_set_tile(tile->wall, index, tile->display);
}

static void
restore_entry(MlnSite *self, const Entry *record)
{
    const MlnPresetEntry *old = record->entry;

    if (record->target != NULL && !mln_site_contains(self, record->target))
        return;

    g_autofree char *target =
        record->target != NULL ? mln_site_dup_key(record->target) : g_strdup(old->target);
    const MlnWallLayout *layout =
        record->layout_id != 0 ? mln_wall_find_layout_by_id(record->target, record->layout_id, NULL)
                               : NULL;
    g_autoptr(MlnPresetEntry) entry =
        mln_preset_entry_new(old->scope, target, old->values,
                             layout != NULL ? layout->name : old->layout, old->unknown_keys);
    if (mln_preset_find(record->preset, old->scope, target, NULL) == NULL)
        mln_preset_insert(record->preset, record->position, entry);
}

/* A preset that has named another layout since keeps that. */
static gboolean
restore_layout(MlnSite *self, const Layout *record, GError **error)
{
    const char *wall = mln_wall_get_name(record->wall);

    if (!mln_site_contains(self, record->wall))
        return mln_set_invalid_error(
            error, _("The wall “%s” has been removed, so nothing was put back."), wall);
    if (mln_wall_find_layout(record->wall, record->layout->name) != NULL)
        return mln_set_invalid_error(error,
                                     _("The name “%s” is in use again, so nothing was put back."),
                                     record->layout->name);

    mln_site_freeze(self);
    gboolean done = mln_wall_put_layout(record->wall, record->position, record->layout, error);
    for (guint i = 0; done && i < record->presets->len; i++) {
        MlnPreset *preset = record->presets->pdata[i];
        const MlnPresetEntry *entry = mln_preset_find(preset, MLN_SCOPE_WALL, wall, NULL);

        if (entry == NULL || entry->layout == NULL)
            mln_preset_set_layout(preset, wall, record->layout->name);
    }
    mln_site_thaw(self);
    return done;
}

gboolean
mln_site_undo(MlnSite *self, MlnSiteRemoval *undo, GError **error)
{
    /* A layout is removed alone. */
    if (undo->layouts->len > 0)
        return restore_layout(self, &g_array_index(undo->layouts, Layout, 0), error);
    if (!check_places(self, undo->places, error))
        return FALSE;

    g_autoptr(GHashTable) hung = collect_hung(self);
    mln_site_freeze(self);
    self->restoring = TRUE;
    for (guint i = undo->places->len; i-- > 0;)
        restore_place(self, &g_array_index(undo->places, Place, i));
    for (guint i = undo->tiles->len; i-- > 0;)
        restore_tile(self, &g_array_index(undo->tiles, Tile, i), hung);
    for (guint i = undo->entries->len; i-- > 0;)
        restore_entry(self, &g_array_index(undo->entries, Entry, i));
    self->restoring = FALSE;
    mln_site_thaw(self);
    return TRUE;
}

/* The site object: its indexes, its list models and its signals. "learned" tells of something
 * that is worth saving but can be found out again, such as a checked profile. */
#include "site/site-private.h"

#include "base/error.h"
#include "site/display/display-private.h"
#include "site/name.h"

#include <glib/gi18n.h>

/* Leaves room in a name for the number that makes it free. */
#define NAME_NUMBER_LENGTH 6

G_DEFINE_FINAL_TYPE(MlnSite, mln_site, G_TYPE_OBJECT)

static GParamSpec *name_property;
static guint changed_signal;

static void
indexed_list_init(MlnIndexedList *self, GType type)
{
    self->list = mln_batched_list_new(type);
    self->by_key = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

static void
indexed_list_clear(MlnIndexedList *self, MlnSite *site)
{
    GHashTableIter iter;
    gpointer object = NULL;

    g_hash_table_iter_init(&iter, self->by_key);
    while (g_hash_table_iter_next(&iter, NULL, &object)) {
        g_signal_handlers_disconnect_by_data(object, site);
        if (MLN_IS_DISPLAY(object))
            MLN_DISPLAY(object)->site = NULL;
    }
    g_hash_table_unref(self->by_key);
    g_object_unref(self->list);
}

static MlnIndexedList *
get_indexed_list(MlnSite *self, GType type)
{
    if (type == MLN_TYPE_DISPLAY)
        return &self->displays;
    if (type == MLN_TYPE_CONNECTION)
        return &self->connections;
    return type == MLN_TYPE_WALL ? &self->walls : &self->presets;
}

static void
mln_site_finalize(GObject *object)
{
    MlnSite *self = MLN_SITE(object);

    indexed_list_clear(&self->presets, self);
    indexed_list_clear(&self->walls, self);
    indexed_list_clear(&self->displays, self);
    indexed_list_clear(&self->connections, self);
    g_free(self->name);
    G_OBJECT_CLASS(mln_site_parent_class)->finalize(object);
}

static void
mln_site_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    g_value_set_string(value, MLN_SITE(object)->name);
}

static void
mln_site_class_init(MlnSiteClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);

    object_class->finalize = mln_site_finalize;
    object_class->get_property = mln_site_get_property;
    name_property =
        g_param_spec_string("name", NULL, NULL, "", G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
    g_object_class_install_property(object_class, 1, name_property);
    g_signal_new("learned", MLN_TYPE_SITE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
    changed_signal = g_signal_new("changed", MLN_TYPE_SITE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
}

static void
mln_site_init(MlnSite *self)
{
    self->name = g_strdup("");
    indexed_list_init(&self->connections, MLN_TYPE_CONNECTION);
    indexed_list_init(&self->displays, MLN_TYPE_DISPLAY);
    indexed_list_init(&self->walls, MLN_TYPE_WALL);
    indexed_list_init(&self->presets, MLN_TYPE_PRESET);
}

MlnSite *
mln_site_new(void)
{
    return g_object_new(MLN_TYPE_SITE, NULL);
}

const char *
mln_site_get_name(MlnSite *self)
{
    return self->name;
}

gboolean
mln_site_set_name(MlnSite *self, const char *name, GError **error)
{
    if (*name != '\0' && !mln_name_check(name, error))
        return FALSE;
    if (mln_set_str(&self->name, name)) {
        g_object_notify_by_pspec(G_OBJECT(self), name_property);
        mln_site_mark_changed(self);
    }
    return TRUE;
}

void
mln_site_set_temporary(MlnSite *self)
{
    self->temporary = TRUE;
}

gboolean
mln_site_is_temporary(MlnSite *self)
{
    return self->temporary;
}

void
mln_site_freeze(MlnSite *self)
{
    self->n_freezes++;
}

static void
publish(MlnSite *self)
{
    if (self->reordered) {
        g_autoptr(GPtrArray) displays = mln_site_select_all(self);

        self->reordered = FALSE;
        mln_batched_list_clear(self->displays.list);
        for (guint i = 0; i < displays->len; i++)
            mln_batched_list_insert(self->displays.list, i, displays->pdata[i]);
    }
    mln_batched_list_publish(self->connections.list);
    mln_batched_list_publish(self->displays.list);
    mln_batched_list_publish(self->walls.list);
    mln_batched_list_publish(self->presets.list);
}

void
mln_site_thaw(MlnSite *self)
{
    g_return_if_fail(self->n_freezes > 0);

    if (--self->n_freezes > 0 || !self->changed)
        return;
    self->changed = FALSE;
    g_object_ref(self);
    publish(self);
    g_signal_emit(self, changed_signal, 0);
    g_object_unref(self);
}

void
mln_site_mark_changed(MlnSite *self)
{
    mln_site_freeze(self);
    self->changed = TRUE;
    mln_site_thaw(self);
}

GListModel *
mln_site_get_connections(MlnSite *self)
{
    return G_LIST_MODEL(self->connections.list);
}

GListModel *
mln_site_get_displays(MlnSite *self)
{
    return G_LIST_MODEL(self->displays.list);
}

GListModel *
mln_site_get_walls(MlnSite *self)
{
    return G_LIST_MODEL(self->walls.list);
}

GListModel *
mln_site_get_presets(MlnSite *self)
{
    return G_LIST_MODEL(self->presets.list);
}

guint
mln_site_get_n_displays(MlnSite *self)
{
    return g_hash_table_size(self->displays.by_key);
}

MlnDisplay *
mln_site_find_display(MlnSite *self, const char *name)
{
    return g_hash_table_lookup(self->displays.by_key, name);
}

MlnConnection *
mln_site_find_connection(MlnSite *self, const char *address)
{
    g_autoptr(MlnAddress) endpoint = mln_address_parse(address, NULL);
    g_autofree char *key = endpoint != NULL ? mln_address_to_string(endpoint) : NULL;

    return key != NULL ? g_hash_table_lookup(self->connections.by_key, key) : NULL;
}

MlnWall *
mln_site_find_wall(MlnSite *self, const char *name)
{
    return g_hash_table_lookup(self->walls.by_key, name);
}

MlnPreset *
mln_site_find_preset(MlnSite *self, const char *name)
{
    return g_hash_table_lookup(self->presets.by_key, name);
}

MlnWall *
mln_site_find_tile(MlnSite *self, MlnDisplay *display, guint *index)
{
    const GPtrArray *walls = mln_batched_list_get_items(self->walls.list);

    for (guint i = 0; i < walls->len; i++) {
        if (mln_wall_find(walls->pdata[i], display, index))
            return walls->pdata[i];
    }
    return NULL;
}

gpointer
mln_site_find_target(MlnSite *self, const MlnPresetEntry *entry)
{
    if (entry->scope == MLN_SCOPE_DISPLAY)
        return mln_site_find_display(self, entry->target);
    return entry->scope == MLN_SCOPE_WALL ? mln_site_find_wall(self, entry->target) : NULL;
}

char *
mln_site_dup_free_name(MlnSite *self, const char *wanted)
{
    glong length = MIN(g_utf8_strlen(wanted, -1), MLN_NAME_LENGTH_MAX - NAME_NUMBER_LENGTH);
    g_autofree char *stem = g_utf8_substring(wanted, 0, length);
    char *name = g_strdup(wanted);

    for (guint number = 2; mln_site_find_display(self, name) != NULL; number++) {
        g_free(name);
        name = g_strdup_printf("%s %u", stem, number);
    }
    return name;
}

char *
mln_site_dup_key(gpointer object)
{
    char *name = NULL;

    if (MLN_IS_CONNECTION(object))
        return mln_address_to_string(mln_connection_get_endpoint(object));
    g_object_get(object, "name", &name, NULL);
    return name;
}

gboolean
mln_site_contains(MlnSite *self, gpointer object)
{
    g_autofree char *key = mln_site_dup_key(object);

    return g_hash_table_lookup(get_indexed_list(self, G_OBJECT_TYPE(object))->by_key, key) ==
           object;
}

gboolean
mln_site_check_room(MlnSite *self, GType type, guint n_new, GError **error)
{
    guint limit = type == MLN_TYPE_WALL     ? MLN_SITE_WALLS_MAX
                  : type == MLN_TYPE_PRESET ? MLN_SITE_PRESETS_MAX
                                            : MLN_SITE_DISPLAYS_MAX;

    if (g_hash_table_size(get_indexed_list(self, type)->by_key) + n_new <= limit)
        return TRUE;
    return mln_set_invalid_error(
        error,
        _("A site holds at most %d displays, as many connections, %d walls and %d "
          "presets. Split it into several sites."),
        MLN_SITE_DISPLAYS_MAX, MLN_SITE_WALLS_MAX, MLN_SITE_PRESETS_MAX);
}

gboolean
mln_site_check_name(MlnSite *self, GType type, const char *name, gpointer except, GError **error)
{
    if (!mln_name_check(name, error))
        return FALSE;

    gpointer holder = g_hash_table_lookup(get_indexed_list(self, type)->by_key, name);
    if (holder == NULL || holder == except)
        return TRUE;
    if (type == MLN_TYPE_DISPLAY)
        return mln_set_invalid_error(
            error, _("Another display is named “%s”. Choose another name."), name);
    if (type == MLN_TYPE_WALL)
        return mln_set_invalid_error(error, _("Another wall is named “%s”. Choose another name."),
                                     name);
    return mln_set_invalid_error(error, _("Another preset is named “%s”. Choose another name."),
                                 name);
}

static void
on_placed(MlnWall *wall, MlnDisplay *display, MlnSite *self)
{
    const GPtrArray *walls = mln_batched_list_get_items(self->walls.list);
    guint tile = 0;

    if (self->restoring)
        return;
    /* The wall's own "changed" follows, and announces both walls as one change of the site. */
    for (guint i = 0; i < walls->len; i++) {
        MlnWall *other = walls->pdata[i];

        if (other != wall && mln_wall_find(other, display, &tile)) {
            g_signal_handlers_block_by_func(other, mln_site_mark_changed, self);
            mln_wall_set_tile(other, tile, NULL);
            g_signal_handlers_unblock_by_func(other, mln_site_mark_changed, self);
        }
    }
}

void
mln_site_attach(MlnSite *self, gpointer object, guint position)
{
    MlnIndexedList *objects = get_indexed_list(self, G_OBJECT_TYPE(object));

    g_hash_table_insert(objects->by_key, mln_site_dup_key(object), object);
    mln_batched_list_insert(objects->list, position, object);
    if (MLN_IS_CONNECTION(object))
        self->reordered = TRUE;
    /* Detection changes a connection's rate without going through the site. */
    g_signal_connect_swapped(object, MLN_IS_CONNECTION(object) ? "notify::baud" : "changed",
                             G_CALLBACK(mln_site_mark_changed), self);
    if (MLN_IS_CONNECTION(object))
        g_signal_connect_swapped(object, "notify::broadcast", G_CALLBACK(mln_site_mark_changed),
                                 self);
    if (MLN_IS_WALL(object))
        g_signal_connect(object, "placed", G_CALLBACK(on_placed), self);
    mln_site_mark_changed(self);
}

guint
mln_site_detach(MlnSite *self, gpointer object)
{
    MlnIndexedList *objects = get_indexed_list(self, G_OBJECT_TYPE(object));
    g_autofree char *key = mln_site_dup_key(object);

    g_signal_handlers_disconnect_by_data(object, self);
    g_hash_table_remove(objects->by_key, key);
    mln_site_mark_changed(self);
    return mln_batched_list_remove(objects->list, object);
}

void
mln_site_attach_display(MlnSite *self, MlnConnection *connection, guint position,
                        MlnDisplay *display)
{
    g_hash_table_insert(self->displays.by_key, g_strdup(mln_display_get_name(display)), display);
    display->site = self;
    mln_connection_insert(connection, position, display);
    g_signal_connect_swapped(display, "configured", G_CALLBACK(mln_site_mark_changed), self);
    self->reordered = TRUE;
    mln_site_mark_changed(self);
}

guint
mln_site_detach_display(MlnSite *self, MlnDisplay *display)
{
    g_signal_handlers_disconnect_by_data(display, self);
    g_hash_table_remove(self->displays.by_key, mln_display_get_name(display));
    display->site = NULL;
    self->reordered = TRUE;
    mln_site_mark_changed(self);
    return mln_connection_remove(mln_display_get_connection(display), display);
}

void
mln_site_drop_if_empty(MlnSite *self, MlnConnection *connection)
{
    if (mln_connection_get_n_displays(connection) == 0 && mln_site_contains(self, connection))
        mln_site_detach(self, connection);
}

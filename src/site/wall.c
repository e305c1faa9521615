#include "site/wall.h"

#include "base/error.h"
#include "base/spelling.h"
#include "site/name.h"

#include <glib/gi18n.h>
#include <string.h>

struct _MlnWall {
    GObject parent_instance;
    char *name;
    guint columns, rows;
    MlnRotation rotation;
    gboolean frame_compensation;
    MlnCabling *cabling;
    MlnDisplay **tiles;
    GPtrArray *layouts;
};

G_DEFINE_FINAL_TYPE(MlnWall, mln_wall, G_TYPE_OBJECT)

enum {
    PROP_NAME = 1,
    PROP_COLUMNS,
    PROP_ROWS,
    PROP_FRAME_COMPENSATION,
    N_PROPS
};
static GParamSpec *props[N_PROPS];
static guint changed_signal;
static guint placed_signal;

static void
free_tiles(MlnDisplay **tiles, guint n_tiles)
{
    for (guint i = 0; i < n_tiles; i++)
        g_clear_object(&tiles[i]);
    g_free(tiles);
}

static void
mln_wall_finalize(GObject *object)
{
    MlnWall *self = MLN_WALL(object);

    free_tiles(self->tiles, mln_wall_get_n_tiles(self));
    g_ptr_array_unref(self->layouts);
    g_free(self->cabling);
    g_free(self->name);
    G_OBJECT_CLASS(mln_wall_parent_class)->finalize(object);
}

static void
mln_wall_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    MlnWall *self = MLN_WALL(object);

    if (id == PROP_NAME)
        g_value_set_string(value, self->name);
    else if (id == PROP_FRAME_COMPENSATION)
        g_value_set_boolean(value, self->frame_compensation);
    else
        g_value_set_uint(value, id == PROP_COLUMNS ? self->columns : self->rows);
}

static void
mln_wall_set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    mln_wall_set_frame_compensation(MLN_WALL(object), g_value_get_boolean(value));
}

static void
mln_wall_class_init(MlnWallClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS | G_PARAM_EXPLICIT_NOTIFY;

    object_class->finalize = mln_wall_finalize;
    object_class->get_property = mln_wall_get_property;
    object_class->set_property = mln_wall_set_property;

    props[PROP_NAME] = g_param_spec_string("name", NULL, NULL, NULL, flags);
    props[PROP_COLUMNS] = g_param_spec_uint("columns", NULL, NULL, 1, MLN_WALL_SIDE_MAX, 1, flags);
    props[PROP_ROWS] = g_param_spec_uint("rows", NULL, NULL, 1, MLN_WALL_SIDE_MAX, 1, flags);
    props[PROP_FRAME_COMPENSATION] =
        g_param_spec_boolean("frame-compensation", NULL, NULL, FALSE, flags | G_PARAM_WRITABLE);
    g_object_class_install_properties(object_class, N_PROPS, props);

    changed_signal = g_signal_new("changed", MLN_TYPE_WALL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                  G_TYPE_NONE, 0);
    placed_signal = g_signal_new("placed", MLN_TYPE_WALL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, MLN_TYPE_DISPLAY);
}

static void
mln_wall_init(MlnWall *self)
{
    self->columns = 1;
    self->rows = 1;
    self->tiles = g_new0(MlnDisplay *, 1);
    self->layouts = g_ptr_array_new_with_free_func((GDestroyNotify)mln_wall_layout_free);
}

/* `property` may be NULL. */
static void
announce(MlnWall *self, GParamSpec *property)
{
    if (property != NULL)
        g_object_notify_by_pspec(G_OBJECT(self), property);
    g_signal_emit(self, changed_signal, 0);
}

MlnWall *
mln_wall_new(const char *name, guint columns, guint rows, GError **error)
{
    g_autoptr(MlnWall) self = g_object_new(MLN_TYPE_WALL, NULL);

    if (!mln_wall_set_name(self, name, error) || !mln_wall_resize(self, columns, rows, error))
        return NULL;
    return g_steal_pointer(&self);
}

const char *
mln_wall_get_name(MlnWall *self)
{
    return self->name;
}

gboolean
mln_wall_set_name(MlnWall *self, const char *name, GError **error)
{
    if (!mln_name_check(name, error))
        return FALSE;
    if (mln_set_str(&self->name, name))
        announce(self, props[PROP_NAME]);
    return TRUE;
}

guint
mln_wall_get_columns(MlnWall *self)
{
    return self->columns;
}

guint
mln_wall_get_rows(MlnWall *self)
{
    return self->rows;
}

gboolean
mln_wall_resize(MlnWall *self, guint columns, guint rows, GError **error)
{
    if (MIN(columns, rows) < 1 || MAX(columns, rows) > MLN_WALL_SIDE_MAX)
        return mln_set_invalid_error(error, _("A wall has from 1 to %d columns, and as many rows."),
                                     MLN_WALL_SIDE_MAX);
    if (columns == self->columns && rows == self->rows)
        return TRUE;

    MlnDisplay **tiles = g_new0(MlnDisplay *, (gsize)columns * rows);
    for (guint row = 0; row < MIN(rows, self->rows); row++) {
        for (guint column = 0; column < MIN(columns, self->columns); column++)
            tiles[row * columns + column] =
                g_steal_pointer(&self->tiles[row * self->columns + column]);
    }
    free_tiles(self->tiles, mln_wall_get_n_tiles(self));
    self->tiles = tiles;
    self->columns = columns;
    self->rows = rows;
    g_object_notify_by_pspec(G_OBJECT(self), props[PROP_COLUMNS]);
    announce(self, props[PROP_ROWS]);
    return TRUE;
}

MlnRotation
mln_wall_get_rotation(MlnWall *self)
{
    return self->rotation;
}

void
mln_wall_set_rotation(MlnWall *self, MlnRotation rotation)
{
    if (rotation == self->rotation)
        return;
    self->rotation = rotation;
    announce(self, NULL);
}

gboolean
mln_wall_get_frame_compensation(MlnWall *self)
{
    return self->frame_compensation;
}

void
mln_wall_set_frame_compensation(MlnWall *self, gboolean on)
{
    if (!on == !self->frame_compensation)
        return;
    self->frame_compensation = !!on;
    announce(self, props[PROP_FRAME_COMPENSATION]);
}

const MlnCabling *
mln_wall_get_cabling(MlnWall *self)
{
    return self->cabling;
}

void
mln_wall_set_cabling(MlnWall *self, const MlnCabling *cabling)
{
    MlnCabling *old = self->cabling;

    if (old == cabling ||
        (old != NULL && cabling != NULL && memcmp(old, cabling, sizeof *old) == 0))
        return;
    self->cabling = g_memdup2(cabling, sizeof *cabling);
    g_free(old);
    announce(self, NULL);
}

guint
mln_wall_get_n_tiles(MlnWall *self)
{
    return self->columns * self->rows;
}

MlnDisplay *
mln_wall_get_tile(MlnWall *self, guint index)
{
    g_return_val_if_fail(index < mln_wall_get_n_tiles(self), NULL);

    return self->tiles[index];
}

gboolean
mln_wall_find(MlnWall *self, MlnDisplay *display, guint *index)
{
    for (guint i = 0; i < mln_wall_get_n_tiles(self); i++) {
        if (self->tiles[i] == display) {
            if (index != NULL)
                *index = i;
            return TRUE;
        }
    }
    return FALSE;
}

void
mln_wall_set_tiles(MlnWall *self, MlnDisplay *const *tiles)
{
    guint n_tiles = mln_wall_get_n_tiles(self);

    if (memcmp(tiles, self->tiles, n_tiles * sizeof(MlnDisplay *)) == 0)
        return;

    g_autoptr(GPtrArray) before = mln_wall_dup_displays(self);
    g_autoptr(GHashTable) seen = g_hash_table_new(NULL, NULL);
    for (guint i = 0; i < n_tiles; i++) {
        MlnDisplay *display = g_hash_table_add(seen, tiles[i]) ? tiles[i] : NULL;

        g_set_object(&self->tiles[i], display);
    }

    g_autoptr(GPtrArray) after = mln_wall_dup_displays(self);
    for (guint i = 0; i < before->len; i++)
        g_hash_table_remove(seen, before->pdata[i]);
    for (guint i = 0; i < after->len; i++) {
        if (g_hash_table_contains(seen, after->pdata[i]))
            g_signal_emit(self, placed_signal, 0, after->pdata[i]);
    }
    announce(self, NULL);
}

static MlnDisplay **
copy_tiles(MlnWall *self)
{
    return g_memdup2(self->tiles, mln_wall_get_n_tiles(self) * sizeof(MlnDisplay *));
}

void
mln_wall_set_tile(MlnWall *self, guint index, MlnDisplay *display)
{
    g_return_if_fail(index < mln_wall_get_n_tiles(self));

    g_autofree MlnDisplay **tiles = copy_tiles(self);
    guint old = 0;

    if (mln_wall_find(self, display, &old))
        tiles[old] = NULL;
    tiles[index] = display;
    mln_wall_set_tiles(self, tiles);
}

void
mln_wall_swap_tiles(MlnWall *self, guint first, guint second)
{
    g_return_if_fail(MAX(first, second) < mln_wall_get_n_tiles(self));

    g_autofree MlnDisplay **tiles = copy_tiles(self);

    tiles[first] = self->tiles[second];
    tiles[second] = self->tiles[first];
    mln_wall_set_tiles(self, tiles);
}

GPtrArray *
mln_wall_dup_displays(MlnWall *self)
{
    GPtrArray *displays = g_ptr_array_new_with_free_func(g_object_unref);

    for (guint i = 0; i < mln_wall_get_n_tiles(self); i++) {
        if (self->tiles[i] != NULL)
            g_ptr_array_add(displays, g_object_ref(self->tiles[i]));
    }
    return displays;
}

guint
mln_wall_get_n_layouts(MlnWall *self)
{
    return self->layouts->len;
}

const MlnWallLayout *
mln_wall_get_layout(MlnWall *self, guint index)
{
    return g_ptr_array_index(self->layouts, index);
}

const MlnWallLayout *
mln_wall_find_layout(MlnWall *self, const char *name)
{
    for (guint i = 0; i < self->layouts->len; i++) {
        if (g_strcmp0(mln_wall_get_layout(self, i)->name, name) == 0)
            return mln_wall_get_layout(self, i);
    }
    return NULL;
}

const MlnWallLayout *
mln_wall_find_layout_by_id(MlnWall *self, guint id, guint *index)
{
    for (guint i = 0; i < self->layouts->len; i++) {
        if (mln_wall_get_layout(self, i)->id != id)
            continue;
        if (index != NULL)
            *index = i;
        return mln_wall_get_layout(self, i);
    }
    return NULL;
}

const MlnWallLayout *
mln_wall_require_layout(MlnWall *self, const char *typed, GError **error)
{
    g_autofree const char **names = g_new0(const char *, self->layouts->len + 1);
    GError *ambiguous = NULL;

    for (guint i = 0; i < self->layouts->len; i++)
        names[i] = mln_wall_get_layout(self, i)->name;

    const char *name = mln_spelling_match(typed, names, &ambiguous);

    if (name != NULL)
        return mln_wall_find_layout(self, name);
    if (ambiguous != NULL) {
        g_propagate_error(error, ambiguous);
        return NULL;
    }

    g_autoptr(MlnSuggestion) suggestion = mln_suggestion_new(typed);
    g_autofree char *all = g_strjoinv(", ", (GStrv)names);

    mln_suggestion_offer_names(suggestion, names);
    mln_set_invalid_error(error, _("The wall “%s” has no layout named “%s”."), self->name, typed);
    if (mln_suggestion_get_best(suggestion) != NULL) {
        mln_suggestion_add_to_error(suggestion, error);
    } else if (error != NULL) {
        g_autoptr(GError) missing = g_steal_pointer(error);

        if (names[0] == NULL)
            mln_set_invalid_error(error, _("%s It has none."), missing->message);
        else
            mln_set_invalid_error(error, _("%s It has these: %s"), missing->message, all);
    }
    return NULL;
}

gboolean
mln_wall_put_layout(MlnWall *self, guint position, const MlnWallLayout *layout, GError **error)
{
    const MlnWallLayout *namesake = mln_wall_find_layout(self, layout->name);
    const gboolean replaces = mln_wall_find_layout_by_id(self, layout->id, &position) != NULL;

    if (!mln_name_check(layout->name, error))
        return FALSE;
    if (namesake != NULL && namesake->id != layout->id)
        return mln_set_invalid_error(
            error, _("Another layout of this wall is named “%s”. Choose another name."),
            layout->name);
    if ((!replaces && self->layouts->len == MLN_WALL_LAYOUTS_MAX) ||
        layout->zones->len > MLN_LAYOUT_ZONES_MAX)
        return mln_set_invalid_error(error, _("A wall has at most %d layouts, of %d zones each."),
                                     MLN_WALL_LAYOUTS_MAX, MLN_LAYOUT_ZONES_MAX);

    g_ptr_array_insert(self->layouts, (int)MIN(position, self->layouts->len),
                       mln_wall_layout_copy(layout));
    if (replaces)
        g_ptr_array_remove_index(self->layouts, position + 1);
    announce(self, NULL);
    return TRUE;
}

void
mln_wall_remove_layout(MlnWall *self, guint index)
{
    g_ptr_array_remove_index(self->layouts, index);
    announce(self, NULL);
}

void
mln_wall_copy_layouts(MlnWall *self, MlnWall *model)
{
    const guint n_old = self->layouts->len;

    for (guint i = 0; i < model->layouts->len; i++) {
        MlnWallLayout *copy = mln_wall_layout_copy(mln_wall_get_layout(model, i));
        const MlnWallLayout *old = mln_wall_find_layout(self, copy->name);

        if (old != NULL)
            copy->id = old->id;
        g_ptr_array_add(self->layouts, copy);
    }
    if (self->layouts->len == 0)
        return;
    g_ptr_array_remove_range(self->layouts, 0, n_old);
    announce(self, NULL);
}

#include "site/preset.h"

#include "site/name.h"

struct _MlnPreset {
    GObject parent_instance;
    char *name;
    GPtrArray *entries;
    GHashTable *by_target[MLN_N_SCOPES];
};

G_DEFINE_FINAL_TYPE(MlnPreset, mln_preset, G_TYPE_OBJECT)

static GParamSpec *name_property;
static guint changed_signal;

MlnPresetEntry *
mln_preset_entry_new(MlnScope scope, const char *target, const MlnValues *values,
                     const char *layout, const char *unknown_keys)
{
    MlnPresetEntry *self = g_atomic_rc_box_new0(MlnPresetEntry);

    self->scope = scope;
    self->target = g_strdup(scope == MLN_SCOPE_ALL ? "" : target);
    self->values = mln_values_copy(values);
    self->layout = g_strdup(layout);
    self->unknown_keys = g_strdup(unknown_keys);
    return self;
}

MlnPresetEntry *
mln_preset_entry_ref(MlnPresetEntry *self)
{
    return g_atomic_rc_box_acquire(self);
}

static void
clear_entry(gpointer data)
{
    MlnPresetEntry *self = data;

    g_free(self->target);
    mln_values_free(self->values);
    g_free(self->layout);
    g_free(self->unknown_keys);
}

void
mln_preset_entry_unref(MlnPresetEntry *self)
{
    g_atomic_rc_box_release_full(self, clear_entry);
}

static void
mln_preset_finalize(GObject *object)
{
    MlnPreset *self = MLN_PRESET(object);

    for (guint scope = 0; scope < MLN_N_SCOPES; scope++)
        g_hash_table_unref(self->by_target[scope]);
    g_ptr_array_unref(self->entries);
    g_free(self->name);
    G_OBJECT_CLASS(mln_preset_parent_class)->finalize(object);
}

static void
mln_preset_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    g_value_set_string(value, MLN_PRESET(object)->name);
}

static void
mln_preset_class_init(MlnPresetClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_preset_finalize;
    G_OBJECT_CLASS(klass)->get_property = mln_preset_get_property;
    name_property =
        g_param_spec_string("name", NULL, NULL, NULL, G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
    g_object_class_install_property(G_OBJECT_CLASS(klass), 1, name_property);
    changed_signal = g_signal_new("changed", MLN_TYPE_PRESET, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                  NULL, G_TYPE_NONE, 0);
}

static void
mln_preset_init(MlnPreset *self)
{
    self->entries = g_ptr_array_new_with_free_func((GDestroyNotify)mln_preset_entry_unref);
    for (guint scope = 0; scope < MLN_N_SCOPES; scope++)
        self->by_target[scope] = g_hash_table_new(g_str_hash, g_str_equal);
}

MlnPreset *
mln_preset_new(const char *name, GError **error)
{
    g_autoptr(MlnPreset) self = g_object_new(MLN_TYPE_PRESET, NULL);

    return mln_preset_set_name(self, name, error) ? g_steal_pointer(&self) : NULL;
}

const char *
mln_preset_get_name(MlnPreset *self)
{
    return self->name;
}

gboolean
mln_preset_set_name(MlnPreset *self, const char *name, GError **error)
{
    if (!mln_name_check(name, error))
        return FALSE;
    if (mln_set_str(&self->name, name)) {
        g_object_notify_by_pspec(G_OBJECT(self), name_property);
        g_signal_emit(self, changed_signal, 0);
    }
    return TRUE;
}

guint
mln_preset_get_n_entries(MlnPreset *self)
{
    return self->entries->len;
}

MlnPresetEntry *
mln_preset_get_entry(MlnPreset *self, guint index)
{
    g_return_val_if_fail(index < self->entries->len, NULL);

    return self->entries->pdata[index];
}

MlnPresetEntry *
mln_preset_find(MlnPreset *self, MlnScope scope, const char *target, guint *index)
{
    MlnPresetEntry *entry =
        g_hash_table_lookup(self->by_target[scope], scope == MLN_SCOPE_ALL ? "" : target);

    if (entry != NULL && index != NULL)
        g_ptr_array_find(self->entries, entry, index);
    return entry;
}

/* Hands over the target's entry, if it has one, and its position. */
static MlnPresetEntry *
take_entry(MlnPreset *self, MlnScope scope, const char *target, guint *position)
{
    MlnPresetEntry *entry = mln_preset_find(self, scope, target, position);

    if (entry == NULL)
        return NULL;
    g_hash_table_remove(self->by_target[scope], entry->target);
    return g_ptr_array_steal_index(self->entries, *position);
}

void
mln_preset_insert(MlnPreset *self, guint position, MlnPresetEntry *entry)
{
    g_return_if_fail(mln_preset_find(self, entry->scope, entry->target, NULL) == NULL);

    g_ptr_array_insert(self->entries, (int)MIN(position, self->entries->len),
                       mln_preset_entry_ref(entry));
    g_hash_table_insert(self->by_target[entry->scope], entry->target, entry);
    g_signal_emit(self, changed_signal, 0);
}

void
mln_preset_set(MlnPreset *self, MlnScope scope, const char *target, const MlnValues *values)
{
    guint position = G_MAXUINT;
    g_autoptr(MlnPresetEntry) old = take_entry(self, scope, target, &position);

    if (values != NULL) {
        g_autoptr(MlnPresetEntry) entry =
            mln_preset_entry_new(scope, target, values, old != NULL ? old->layout : NULL,
                                 old != NULL ? old->unknown_keys : NULL);

        mln_preset_insert(self, position, entry);
    } else if (old != NULL) {
        g_signal_emit(self, changed_signal, 0);
    }
}

void
mln_preset_set_layout(MlnPreset *self, const char *wall, const char *layout)
{
    guint position = G_MAXUINT;
    g_autoptr(MlnValues) none = mln_values_new();
    g_autoptr(MlnPresetEntry) old = take_entry(self, MLN_SCOPE_WALL, wall, &position);
    g_autoptr(MlnPresetEntry) entry =
        mln_preset_entry_new(MLN_SCOPE_WALL, wall, old != NULL ? old->values : none, layout,
                             old != NULL ? old->unknown_keys : NULL);

    if (layout != NULL || mln_values_get_size(entry->values) > 0 || entry->unknown_keys != NULL)
        mln_preset_insert(self, position, entry);
    else if (old != NULL)
        g_signal_emit(self, changed_signal, 0);
}

void
mln_preset_retarget(MlnPreset *self, MlnScope scope, const char *from, const char *to)
{
    const MlnPresetEntry *old = mln_preset_find(self, scope, from, NULL);
    guint position = 0;

    if (old == NULL || g_str_equal(from, to))
        return;

    g_autoptr(MlnPresetEntry) entry =
        mln_preset_entry_new(scope, to, old->values, old->layout, old->unknown_keys);
    MlnPresetEntry *displaced = take_entry(self, scope, to, &position);

    g_clear_pointer(&displaced, mln_preset_entry_unref);
    mln_preset_entry_unref(take_entry(self, scope, from, &position));
    mln_preset_insert(self, position, entry);
}

void
mln_preset_clear(MlnPreset *self)
{
    if (self->entries->len == 0)
        return;
    for (guint scope = 0; scope < MLN_N_SCOPES; scope++)
        g_hash_table_remove_all(self->by_target[scope]);
    g_ptr_array_set_size(self->entries, 0);
    g_signal_emit(self, changed_signal, 0);
}

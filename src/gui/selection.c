#include "gui/selection.h"

#include <glib/gi18n.h>

#include "protocol/values.h"

/* Each update walks all displays, so the more there are, the longer changes are gathered. */
#define DISPLAYS_PER_GATHER_MS 10
#define NAMES_LISTED 10

struct _MlnSelection {
    GObject parent_instance;
    GPtrArray *displays;
    GPtrArray *profiles;
    GHashTable *changed_names; /* GQuark */
    gboolean state_changed;
    guint flush_id;
};

enum {
    VALUE_CHANGED,
    STATE_CHANGED,
    PROFILES_CHANGED,
    N_SIGNALS
};
static guint signals[N_SIGNALS];

G_DEFINE_FINAL_TYPE(MlnSelection, mln_selection, G_TYPE_OBJECT)

static gboolean
update_profiles(MlnSelection *self)
{
    g_autoptr(GPtrArray) old = g_steal_pointer(&self->profiles);
    gboolean changed = FALSE;

    self->profiles = g_ptr_array_new();
    for (guint i = 0; i < self->displays->len; i++) {
        gpointer profile = (gpointer)mln_display_get_profile(self->displays->pdata[i]);

        if (profile != NULL && !g_ptr_array_find(self->profiles, profile, NULL)) {
            g_ptr_array_add(self->profiles, profile);
            changed |= !g_ptr_array_find(old, profile, NULL);
        }
    }
    return changed || old->len != self->profiles->len;
}

static gboolean
flush(gpointer data)
{
    g_autoptr(MlnSelection) self = g_object_ref(data);
    g_autoptr(GList) names = g_hash_table_get_keys(self->changed_names);

    self->flush_id = 0;
    g_hash_table_remove_all(self->changed_names);
    if (self->state_changed) {
        self->state_changed = FALSE;
        if (update_profiles(self))
            g_signal_emit(self, signals[PROFILES_CHANGED], 0);
        g_signal_emit(self, signals[STATE_CHANGED], 0);
    }
    for (const GList *name = names; name != NULL; name = name->next)
        g_signal_emit(self, signals[VALUE_CHANGED], GPOINTER_TO_UINT(name->data));
    return G_SOURCE_REMOVE;
}

static void
queue_flush(MlnSelection *self)
{
    if (self->flush_id == 0)
        self->flush_id = g_timeout_add(self->displays->len / DISPLAYS_PER_GATHER_MS, flush, self);
}

static void
on_value_changed(MlnSelection *self, const char *name)
{
    g_hash_table_add(self->changed_names, GUINT_TO_POINTER(g_quark_from_string(name)));
    queue_flush(self);
}

static void
on_state_changed(MlnSelection *self)
{
    self->state_changed = TRUE;
    queue_flush(self);
}

static void
mln_selection_finalize(GObject *object)
{
    MlnSelection *self = MLN_SELECTION(object);

    for (guint i = 0; i < self->displays->len; i++)
        g_signal_handlers_disconnect_by_data(self->displays->pdata[i], self);
    g_clear_handle_id(&self->flush_id, g_source_remove);
    g_ptr_array_unref(self->displays);
    g_ptr_array_unref(self->profiles);
    g_hash_table_unref(self->changed_names);
    G_OBJECT_CLASS(mln_selection_parent_class)->finalize(object);
}

static guint
add_signal(const char *name, GSignalFlags flags)
{
    return g_signal_new(name, MLN_TYPE_SELECTION, G_SIGNAL_RUN_LAST | flags, 0, NULL, NULL, NULL,
                        G_TYPE_NONE, 0);
}

static void
mln_selection_class_init(MlnSelectionClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_selection_finalize;
    signals[VALUE_CHANGED] = add_signal("value-changed", G_SIGNAL_DETAILED);
    signals[STATE_CHANGED] = add_signal("state-changed", 0);
    signals[PROFILES_CHANGED] = add_signal("profiles-changed", 0);
}

static void
mln_selection_init(MlnSelection *self)
{
    self->displays = g_ptr_array_new_with_free_func(g_object_unref);
    self->profiles = g_ptr_array_new();
    self->changed_names = g_hash_table_new(NULL, NULL);
}

MlnSelection *
mln_selection_new(const GPtrArray *displays)
{
    MlnSelection *self = g_object_new(MLN_TYPE_SELECTION, NULL);

    for (guint i = 0; displays != NULL && i < displays->len; i++) {
        MlnDisplay *display = displays->pdata[i];

        g_ptr_array_add(self->displays, g_object_ref(display));
        g_signal_connect_swapped(display, "value-changed", G_CALLBACK(on_value_changed), self);
        g_signal_connect_swapped(display, "notify", G_CALLBACK(on_state_changed), self);
    }
    update_profiles(self);
    return self;
}

const GPtrArray *
mln_selection_get_displays(MlnSelection *self)
{
    return self->displays;
}

guint
mln_selection_get_size(MlnSelection *self)
{
    return self->displays->len;
}

MlnDisplay *
mln_selection_get_only(MlnSelection *self)
{
    return self->displays->len == 1 ? self->displays->pdata[0] : NULL;
}

const GPtrArray *
mln_selection_get_profiles(MlnSelection *self)
{
    return self->profiles;
}

static void
add_status(MlnSelectionValue *reading, MlnDisplay *display, MlnValueStatus status)
{
    static const int urgency[] = {
        [MLN_VALUE_UNKNOWN] = 0, [MLN_VALUE_REFUSED] = 1, [MLN_VALUE_CONFIRMED] = 2,
        [MLN_VALUE_SENT] = 3,    [MLN_VALUE_FAILED] = 4,  [MLN_VALUE_PENDING] = 5,
    };

    if (reading->example == NULL || urgency[status] > urgency[reading->status]) {
        reading->status = status;
        reading->example = display;
        reading->n_alike = 0;
    }
    if (status == reading->status)
        reading->n_alike++;
}

void
mln_selection_read(MlnSelection *self, const char *name, MlnSelectionValue *reading)
{
    gboolean has_number = FALSE;

    *reading = (MlnSelectionValue){0};
    for (guint i = 0; i < self->displays->len; i++) {
        MlnDisplay *display = self->displays->pdata[i];
        const char *value = mln_display_get_wanted(display, name);
        int number;

        add_status(reading, display, mln_display_get_value_status(display, name));
        if (value == NULL)
            value = mln_display_get_value(display, name);
        if (value == NULL)
            continue;
        reading->mixed |= reading->value != NULL && !g_str_equal(reading->value, value);
        reading->value = value;
        if (mln_value_to_int(value, &number)) {
            reading->low = has_number ? MIN(reading->low, number) : number;
            reading->high = has_number ? MAX(reading->high, number) : number;
            has_number = TRUE;
        }
    }
    if (reading->mixed)
        reading->value = NULL;
}

char *
mln_displays_dup_names(const GPtrArray *displays)
{
    g_autoptr(GString) names = g_string_new(NULL);
    guint listed = MIN(displays->len, NAMES_LISTED);
    guint rest = displays->len - listed;

    for (guint i = 0; i < listed; i++) {
        g_string_append_printf(names, "%s%s", i > 0 ? ", " : "",
                               mln_display_get_name(displays->pdata[i]));
    }
    if (rest == 0)
        return g_strdup(names->str);
    /* Translators: %s is a list of displays' names. */
    return g_strdup_printf(ngettext("%s and %u more", "%s and %u more", rest), names->str, rest);
}

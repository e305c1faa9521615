#include "protocol/profile/extend.h"

#include <gio/gio.h>
#include <glib/gi18n.h>

#include "base/error.h"

#define DEPTH_MAX 8

void
mln_json_object_overlay(JsonObject *to, JsonObject *from)
{
    g_autoptr(GList) keys = from != NULL ? json_object_get_members(from) : NULL;

    for (const GList *key = keys; key != NULL; key = key->next)
        json_object_set_member(to, key->data, json_object_dup_member(from, key->data));
}

/* These two give NULL for a member of another type, which the loader reports later. */
static const char *
peek_string(JsonObject *object, const char *key)
{
    const char *text = NULL;

    if (object != NULL)
        mln_json_read_string(object, key, &text, NULL);
    return text;
}

static JsonArray *
peek_array(JsonObject *object, const char *key)
{
    JsonArray *array = NULL;

    if (object != NULL)
        mln_json_read_array(object, key, &array, NULL);
    return array;
}

static guint
count(JsonArray *array)
{
    return array != NULL ? json_array_get_length(array) : 0;
}

static JsonObject *
object_at(JsonArray *array, guint index)
{
    return mln_json_node_get_object(json_array_get_element(array, index));
}

/* The command's own name, its action and its settings. The strings are borrowed. */
static GPtrArray *
list_names(JsonObject *command)
{
    static const char *const layouts[] = {"fields", "set-fields"};
    GPtrArray *names = g_ptr_array_new();

    g_ptr_array_add(names, (gpointer)peek_string(command, "name"));
    g_ptr_array_add(names, (gpointer)peek_string(command, "action"));
    for (gsize i = 0; i < G_N_ELEMENTS(layouts); i++) {
        JsonArray *fields = peek_array(command, layouts[i]);

        for (guint k = 0; k < count(fields); k++)
            g_ptr_array_add(names, (gpointer)peek_string(object_at(fields, k), "setting"));
    }
    while (g_ptr_array_remove(names, NULL))
        continue;
    return names;
}

/* Marks the commands that have the name as gone. Lowers `first` to the place of the first of them.
 */
static gboolean
remove_named(JsonArray *inherited, gboolean *gone, const char *name, guint *first)
{
    gboolean found = FALSE;

    for (guint i = 0; name != NULL && i < count(inherited); i++) {
        g_autoptr(GPtrArray) names = list_names(object_at(inherited, i));

        if (g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL)) {
            found = gone[i] = TRUE;
            *first = MIN(*first, i);
        }
    }
    return found;
}

static gboolean
is_decode_only(JsonObject *command)
{
    JsonArray *flags = peek_array(command, "flags");

    for (guint i = 0; i < count(flags); i++) {
        if (g_strcmp0(mln_json_node_get_string(json_array_get_element(flags, i)), "decode-only") ==
            0)
            return TRUE;
    }
    return FALSE;
}

/* A command stands where the first one stood that it replaces, or else at the end. */
static JsonArray *
join_commands(JsonArray *inherited, JsonObject *file, GError **error)
{
    const guint n_inherited = count(inherited);
    g_autofree gboolean *gone = g_new0(gboolean, n_inherited + 1);
    JsonArray *own = NULL;
    JsonArray *removed = NULL;

    if (!mln_json_read_array(file, "commands", &own, error) ||
        !mln_json_read_array(file, "remove", &removed, error))
        return NULL;
    for (guint i = 0; i < count(removed); i++) {
        const char *name = mln_json_node_get_string(json_array_get_element(removed, i));
        guint first = 0;

        if (!remove_named(inherited, gone, name, &first)) {
            mln_set_invalid_error(
                error, _("remove[%u]: The extended profile has no such setting or command."), i);
            return NULL;
        }
    }

    g_autofree guint *places = g_new0(guint, count(own) + 1);

    for (guint i = 0; i < count(own); i++) {
        g_autoptr(GPtrArray) names = list_names(object_at(own, i));

        if (object_at(own, i) == NULL) {
            mln_set_invalid_error(error, _("commands[%u]: This must be an object."), i);
            return NULL;
        }
        places[i] = n_inherited;
        for (guint k = 0; !is_decode_only(object_at(own, i)) && k < names->len; k++)
            remove_named(inherited, gone, names->pdata[k], &places[i]);
    }

    JsonArray *all = json_array_new();

    for (guint place = 0; place <= n_inherited; place++) {
        for (guint i = 0; i < count(own); i++) {
            if (places[i] == place)
                json_array_add_element(all, json_array_dup_element(own, i));
        }
        if (place < n_inherited && !gone[place])
            json_array_add_element(all, json_array_dup_element(inherited, place));
    }
    return all;
}

/* A user's profile comes before a built-in one, unless it is the one that asks. */
static JsonObject *
find_parent(JsonObject *file, const char *name, GHashTable *others, GError **error)
{
    JsonObject *parent = others != NULL ? g_hash_table_lookup(others, name) : NULL;

    if (parent != NULL && g_strcmp0(name, peek_string(file, "name")) != 0)
        return json_object_ref(parent);

    g_autofree char *path = g_strconcat(MLN_PROFILE_RESOURCES, name, ".json", NULL);
    g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

    if (bytes != NULL)
        return mln_json_parse(bytes, error);
    mln_set_invalid_error(error, _("extends: There is no profile “%s”."), name);
    return NULL;
}

static JsonObject *
join_tables(JsonObject *parent, JsonObject *file, GError **error)
{
    JsonObject *inherited = NULL;
    JsonObject *own = NULL;

    if (!mln_json_read_object(parent, "tables", &inherited, error) ||
        !mln_json_read_object(file, "tables", &own, error))
        return NULL;

    JsonObject *tables = json_object_new();

    mln_json_object_overlay(tables, inherited);
    mln_json_object_overlay(tables, own);
    return tables;
}

static JsonObject *
join(JsonObject *parent, JsonObject *file, GError **error)
{
    /* These say which displays a profile is for, and so are never those of another. */
    static const char *const own_keys[] = {"format", "name",          "title",
                                           "models", "example-model", "remove"};
    g_autoptr(JsonObject) tables = join_tables(parent, file, error);
    JsonArray *commands =
        tables != NULL ? join_commands(peek_array(parent, "commands"), file, error) : NULL;
    const gboolean replaces =
        g_strcmp0(peek_string(parent, "name"), peek_string(file, "name")) == 0;

    if (commands == NULL)
        return NULL;

    JsonObject *whole = json_object_new();

    mln_json_object_overlay(whole, parent);
    for (gsize i = 0; !replaces && i < G_N_ELEMENTS(own_keys); i++) {
        if (json_object_has_member(whole, own_keys[i]))
            json_object_remove_member(whole, own_keys[i]);
    }
    mln_json_object_overlay(whole, file);
    json_object_set_object_member(whole, "tables", g_steal_pointer(&tables));
    json_object_set_array_member(whole, "commands", commands);
    return whole;
}

JsonObject *
mln_profile_extend(JsonObject *file, GHashTable *others, GError **error)
{
    g_autoptr(GPtrArray) line = g_ptr_array_new_with_free_func((GDestroyNotify)json_object_unref);

    g_ptr_array_add(line, json_object_ref(file));
    for (;;) {
        JsonObject *child = line->pdata[line->len - 1];
        const char *name = NULL;

        if (!mln_json_read_string(child, "extends", &name, error))
            return NULL;
        if (name == NULL)
            break;
        if (line->len > DEPTH_MAX) {
            mln_set_invalid_error(
                error,
                _("extends: The profiles extend each other in a circle, or more than %d deep."),
                DEPTH_MAX);
            return NULL;
        }

        JsonObject *parent = find_parent(child, name, others, error);

        if (parent == NULL)
            return NULL;
        g_ptr_array_add(line, parent);
    }
    if (line->len == 1 && json_object_has_member(file, "remove")) {
        mln_set_invalid_error(error, _("remove: This needs “extends”."));
        return NULL;
    }

    JsonObject *whole = g_ptr_array_steal_index(line, line->len - 1);

    for (guint i = line->len; whole != NULL && i-- > 0;) {
        g_autoptr(JsonObject) parent = whole;

        whole = join(parent, line->pdata[i], error);
    }
    return whole;
}

#include "site/store/unknown-keys.h"

#include "base/json.h"

static const char *const data_keys[] = {
    [MLN_UNKNOWN_KEYS_OWN] = "mln-extra",
    [MLN_UNKNOWN_KEYS_CABLING] = "mln-extra-cabling",
};

static const char *const known_keys[] = {
    [MLN_UNKNOWN_KEYS_OWN] = "mln-known",
    [MLN_UNKNOWN_KEYS_CABLING] = "mln-known-cabling",
};

/* Only beside unknown keys, so that a sound site pays nothing. */
static void
set_known(gpointer object, MlnUnknownKeysSlot part, const char *const *known)
{
    g_object_set_data_full(object, known_keys[part],
                           mln_unknown_keys_get(object, part) != NULL ? g_strdupv((GStrv)known)
                                                                      : NULL,
                           (GDestroyNotify)g_strfreev);
}

static void
copy_members(JsonObject *source, const char *const *except, JsonObject *target)
{
    g_autoptr(GList) keys = json_object_get_members(source);

    for (const GList *key = keys; key != NULL; key = key->next) {
        if (except == NULL || !g_strv_contains(except, key->data))
            json_object_set_member(target, key->data, json_object_dup_member(source, key->data));
    }
}

char *
mln_unknown_keys_collect(JsonObject *source, const char *const *known, const char *earlier)
{
    g_autoptr(JsonObject) unknown = json_object_new();

    mln_unknown_keys_restore(unknown, earlier);
    copy_members(source, known, unknown);
    return json_object_get_size(unknown) > 0 ? mln_json_format(unknown, FALSE) : NULL;
}

void
mln_unknown_keys_restore(JsonObject *target, const char *unknown_keys)
{
    if (unknown_keys == NULL)
        return;

    g_autoptr(JsonNode) root = json_from_string(unknown_keys, NULL);
    copy_members(json_node_get_object(root), NULL, target);
}

void
mln_unknown_keys_keep(gpointer object, MlnUnknownKeysSlot part, JsonObject *source,
                      const char *const *known)
{
    g_object_set_data_full(
        object, data_keys[part],
        mln_unknown_keys_collect(source, known, mln_unknown_keys_get(object, part)), g_free);
    set_known(object, part, known);
}

const char *const *
mln_unknown_keys_get_known(gpointer object, MlnUnknownKeysSlot part)
{
    return g_object_get_data(object, known_keys[part]);
}

const char *
mln_unknown_keys_get(gpointer object, MlnUnknownKeysSlot part)
{
    return g_object_get_data(object, data_keys[part]);
}

void
mln_unknown_keys_copy(gpointer from, gpointer to)
{
    for (guint part = 0; part < G_N_ELEMENTS(data_keys); part++) {
        g_object_set_data_full(to, data_keys[part], g_strdup(mln_unknown_keys_get(from, part)),
                               g_free);
        set_known(to, part, mln_unknown_keys_get_known(from, part));
    }
}

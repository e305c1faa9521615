#include "protocol/profile/reader.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/hex.h"

#define NAME_LENGTH_MAX 64

gboolean
mln_profile_reader_check_keys(JsonObject *object, const char *const *known, GError **error)
{
    g_autoptr(GList) keys = json_object_get_members(object);

    for (const GList *item = keys; item != NULL; item = item->next) {
        if (!g_str_equal(item->data, "note") && !g_strv_contains(known, item->data))
            return mln_set_invalid_error(error, _("%s: There is no such key."),
                                         (const char *)item->data);
    }
    return TRUE;
}

const char *
mln_profile_keep_string(const MlnProfileReader *reader, const char *text)
{
    char *kept = g_string_chunk_insert(reader->profile->strings, text);

    return reader->page > 0 ? g_strdelimit(kept, "#", (char)('0' + reader->page)) : kept;
}

gboolean
mln_profile_read_string(const MlnProfileReader *reader, JsonObject *object, const char *key,
                        const char **value, GError **error)
{
    const char *text = NULL;

    if (!mln_json_read_string(object, key, &text, error))
        return FALSE;
    if (text != NULL)
        *value = mln_profile_keep_string(reader, text);
    return TRUE;
}

gboolean
mln_profile_read_name(const MlnProfileReader *reader, JsonObject *object, const char *key,
                      const char **value, GError **error)
{
    const char *name = NULL;

    if (!mln_profile_read_string(reader, object, key, &name, error))
        return FALSE;
    if (name == NULL)
        return TRUE;
    if (!g_ascii_isalnum(name[0]) || strlen(name) > NAME_LENGTH_MAX ||
        name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789-")] != '\0')
        return mln_set_invalid_error(
            error, _("%s: A name has up to %d lower-case letters, digits and hyphens."), key,
            NAME_LENGTH_MAX);
    *value = name;
    return TRUE;
}

gboolean
mln_profile_read_bytes(const MlnProfileReader *reader, JsonObject *object, const char *key,
                       guint longest, MlnPayload *bytes, GError **error)
{
    const char *text = NULL;

    if (!mln_profile_read_string(reader, object, key, &text, error))
        return FALSE;
    if (text == NULL)
        return TRUE;

    g_autoptr(GBytes) parsed = mln_hex_parse(text, error);

    if (parsed == NULL) {
        g_prefix_error(error, "%s: ", key);
        return FALSE;
    }
    if (g_bytes_get_size(parsed) > longest)
        return mln_set_invalid_error(
            error,
            ngettext("%s: At most %u byte fits here.", "%s: At most %u bytes fit here.", longest),
            key, longest);
    bytes->length = g_bytes_get_size(parsed);
    memcpy(bytes->data, g_bytes_get_data(parsed, NULL), bytes->length);
    return TRUE;
}

gboolean
mln_profile_parse_condition(const MlnProfileReader *reader, const char *text,
                            MlnCondition *condition, GError **error)
{
    g_auto(GStrv) parts = g_strsplit(text != NULL ? text : "", "=", 2);

    if (g_strv_length(parts) != 2)
        return mln_set_invalid_error(error, _("Write this as “setting=value”."));
    condition->name = mln_profile_keep_string(reader, parts[0]);
    condition->value = mln_profile_keep_string(reader, parts[1]);
    return TRUE;
}

/* A field's codes and its tables of named values. */
#include "protocol/profile/reader.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "protocol/field.h"
#include "protocol/values.h"

#define CODE_BYTES_MAX 4
#define NAME_LETTERS "abcdefghijklmnopqrstuvwxyz0123456789-.:"

/* The tables of one field, as they are being read. */
typedef struct {
    const MlnProfileReader *reader;
    MlnField *field;
    gboolean in_action;
    const char *shortest; /* the value whose code has the fewest bytes of hex text, or NULL */
    guint shortest_width;
} Tables;

static gboolean
is_number(JsonObject *object, const char *key)
{
    JsonNode *node = json_object_get_member(object, key);

    return node != NULL && JSON_NODE_HOLDS_VALUE(node) &&
           json_node_get_value_type(node) == G_TYPE_INT64;
}

gboolean
mln_profile_read_code(const MlnProfileReader *reader, JsonObject *object, const char *key,
                      guint32 *code, guint *width, GError **error)
{
    MlnPayload bytes = {0};
    int number = 0;

    if (is_number(object, key)) {
        if (!mln_json_read_int(object, key, 0, G_MAXINT, &number, error))
            return FALSE;
        *code = number;
        *width = (g_bit_storage(number) + 7) / 8;
        return TRUE;
    }
    if (!mln_profile_read_bytes(reader, object, key, CODE_BYTES_MAX, &bytes, error))
        return FALSE;
    *code = 0;
    for (guint i = 0; i < bytes.length; i++)
        *code = *code << 8 | bytes.data[i];
    *width = bytes.length;
    return TRUE;
}

/* A value is its code, or an object with the code and the editions that have it. */
static gboolean
read_choice_code(Tables *self, JsonObject *table, const char *name, MlnChoice *choice,
                 GError **error)
{
    static const char *const keys[] = {"code", "since", "until", NULL};
    JsonObject *details = mln_json_node_get_object(json_object_get_member(table, name));
    JsonObject *holder = details != NULL ? details : table;
    const char *key = details != NULL ? "code" : name;
    guint width = 0;

    if ((details != NULL &&
         (!mln_profile_reader_check_keys(details, keys, error) ||
          !mln_profile_read_range(self->reader, details, &choice->range, error))) ||
        !mln_json_require(holder, key, error) ||
        !mln_profile_read_code(self->reader, holder, key, &choice->code, &width, error)) {
        if (details != NULL)
            g_prefix_error(error, "%s.", name);
        return FALSE;
    }
    if (!is_number(holder, key) && (self->shortest == NULL || width < self->shortest_width)) {
        self->shortest = choice->name;
        self->shortest_width = width;
    }
    self->field->width = MAX(self->field->width, width);
    return TRUE;
}

static gboolean
read_choice(Tables *self, JsonObject *table, const char *name, MlnChoiceUse use, GError **error)
{
    MlnChoice choice = {.name = mln_profile_keep_string(self->reader, name), .use = use};
    const gboolean may_be_number =
        self->in_action || (self->field->type == MLN_FIELD_NUMBER && use != MLN_CHOICE_OFFERED);

    if (!read_choice_code(self, table, name, &choice, error))
        return FALSE;
    if (name[0] == '\0' || name[strspn(name, NAME_LETTERS)] != '\0' ||
        (!may_be_number && mln_value_to_int(name, NULL)))
        return mln_set_invalid_error(
            error,
            _("%s: A value's name has lower-case letters, digits, hyphens, dots and "
              "colons, and is not a whole number."),
            name);

    const MlnChoice *same_code = mln_field_find_code(self->field, choice.code);

    if (use == MLN_CHOICE_OFFERED && same_code != NULL)
        return mln_set_invalid_error(error, _("%s: It has the same code as %s."), name,
                                     same_code->name);
    g_array_append_val(self->field->choices, choice);
    return TRUE;
}

static gboolean
read_number_name(Tables *self, JsonObject *table, const char *name, MlnChoiceUse use,
                 GError **error)
{
    MlnField *field = self->field;
    int number = 0;

    if (!mln_json_require(table, name, error) ||
        !mln_json_read_int(table, name, 0, G_MAXINT, &number, error))
        return FALSE;
    if (!g_ascii_isalpha(name[0]) || name[strspn(name, NAME_LETTERS G_CSET_A_2_Z "/_")] != '\0')
        return mln_set_invalid_error(
            error, _("%s: Such a name starts with a letter, and has no spaces or commas."), name);

    const MlnChoice entry = {
        .name = mln_profile_keep_string(self->reader, name), .code = number, .use = use};

    if (field->number_names == NULL)
        field->number_names = g_array_new(FALSE, FALSE, sizeof(MlnChoice));
    g_array_append_val(field->number_names, entry);
    return TRUE;
}

typedef struct {
    const char *key;
    MlnChoiceUse use;
    gboolean (*read)(Tables *self, JsonObject *table, const char *name, MlnChoiceUse use,
                     GError **error);
} TableKind;

static gboolean
read_table(Tables *self, JsonObject *object, const TableKind *kind, GError **error)
{
    JsonNode *node = json_object_get_member(object, kind->key);
    JsonObject *tables = self->reader->tables;

    if (node == NULL)
        return TRUE;

    const char *table_name = mln_json_node_get_string(node);

    if (table_name != NULL)
        node = tables != NULL ? json_object_get_member(tables, table_name) : NULL;

    JsonObject *table = node != NULL ? mln_json_node_get_object(node) : NULL;

    if (table == NULL || json_object_get_size(table) > G_MAXUINT8 + 1)
        return mln_set_invalid_error(
            error, _("%s: Give up to 256 names with codes, or the name of a table."), kind->key);

    g_autoptr(GList) names = json_object_get_members(table);

    for (const GList *item = names; item != NULL; item = item->next) {
        if (!g_str_equal(item->data, "note") &&
            !kind->read(self, table, item->data, kind->use, error)) {
            g_prefix_error(error, "%s.", kind->key);
            return FALSE;
        }
    }
    return TRUE;
}

gboolean
mln_profile_read_values(const MlnProfileReader *reader, JsonObject *object, gboolean in_action,
                        MlnField *field, GError **error)
{
    static const TableKind kinds[] = {
        {"values", MLN_CHOICE_OFFERED, read_choice},
        {"hidden-values", MLN_CHOICE_HIDDEN, read_choice},
        {"reported-values", MLN_CHOICE_REPORTED, read_choice},
        {"number-names", MLN_CHOICE_OFFERED, read_number_name},
    };
    Tables tables = {.reader = reader, .field = field, .in_action = in_action};

    for (gsize i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (!read_table(&tables, object, &kinds[i], error))
            return FALSE;
    }
    if (tables.shortest != NULL && tables.shortest_width < field->width &&
        !json_object_has_member(object, "width"))
        g_ptr_array_add(
            reader->profile->warnings,
            g_strdup_printf(_("The code of %s=%s is shorter than the others, and is sent "
                              "with 00 in front. Write it out in full, or give “width”."),
                            field->name, tables.shortest));
    return TRUE;
}

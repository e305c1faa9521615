#include "base/json.h"

#include "base/error.h"
#include "base/json-syntax.h"
#include "base/spelling.h"
#include "base/text.h"

#include <float.h>
#include <glib/gi18n.h>
#include <string.h>

#define INDENT 2
#define UNIT_SEPARATOR '\x1F'

JsonObject *
mln_json_parse(GBytes *bytes, GError **error)
{
    g_autofree char *text = mln_text_decode(bytes, FALSE, error);

    if (text == NULL || !mln_json_check_syntax(text, error))
        return NULL;

    g_autoptr(JsonParser) parser = json_parser_new();
    g_autoptr(GError) problem = NULL;
    if (!json_parser_load_from_data(parser, text, -1, &problem)) {
        mln_set_invalid_error(error, "%s", problem->message);
        return NULL;
    }
    return json_node_dup_object(json_parser_get_root(parser));
}

/* json-glib writes 0.3127 as 0.31269999999999998. Gives the length of what it has rewritten. */
static gsize
shorten_fraction(const char *text, GString *sound)
{
    const gsize length = strspn(text, "0123456789.");
    char shorter[G_ASCII_DTOSTR_BUF_SIZE];

    if (length <= DBL_DIG || text[length] == 'e' || memchr(text, '.', length) == NULL)
        return 0;

    const double number = g_ascii_strtod(text, NULL);

    g_ascii_formatd(shorter, sizeof shorter, "%.15g", number);
    if (strchr(shorter, '.') == NULL || g_ascii_strtod(shorter, NULL) != number)
        return 0;
    g_string_append(sound, shorter);
    return length;
}

/* json-glib 1.6 leaves U+001F unescaped and writes 1e+20 as "1e+20.0". Neither is JSON. */
static char *
repair_output(const char *text)
{
    GString *sound = g_string_sized_new(strlen(text) + 1);
    gboolean in_string = FALSE;
    gboolean in_exponent = FALSE;

    for (const char *c = text; *c != '\0'; c++) {
        const gboolean starts_number = !in_string && g_ascii_isdigit(*c) && !in_exponent &&
                                       strchr("0123456789.", c[-1]) == NULL;
        const gsize shortened = starts_number ? shorten_fraction(c, sound) : 0;

        if (shortened > 0) {
            c += shortened - 1;
        } else if (in_exponent && *c == '.') {
            c++;
        } else if (*c == UNIT_SEPARATOR) {
            g_string_append(sound, "\\u001f");
        } else if (*c == '\\') {
            g_string_append_len(sound, c++, 2);
        } else {
            in_string ^= *c == '"';
            in_exponent = !in_string && (*c == 'e' || (in_exponent && strchr("+-0123456789", *c)));
            g_string_append_c(sound, *c);
        }
    }
    return g_string_free(sound, FALSE);
}

char *
mln_json_format(JsonObject *object, gboolean pretty)
{
    g_autoptr(JsonNode) root = json_node_init_object(json_node_alloc(), object);
    g_autoptr(JsonGenerator) generator = json_generator_new();

    json_generator_set_pretty(generator, pretty);
    json_generator_set_indent(generator, INDENT);
    json_generator_set_root(generator, root);

    g_autofree char *text = json_generator_to_data(generator, NULL);
    return repair_output(text);
}

static JsonNode *
find_member(JsonObject *object, const char *key)
{
    JsonNode *node = json_object_get_member(object, key);

    return node == NULL || JSON_NODE_HOLDS_NULL(node) ? NULL : node;
}

static gboolean
holds(JsonNode *node, GType type)
{
    return node != NULL && json_node_get_value_type(node) == type;
}

gboolean
mln_json_read_string(JsonObject *object, const char *key, const char **value, GError **error)
{
    JsonNode *node = find_member(object, key);

    if (holds(node, G_TYPE_STRING))
        *value = json_node_get_string(node);
    else if (node != NULL)
        return mln_set_invalid_error(error, _("%s: This must be text in double quotation marks."),
                                     key);
    return TRUE;
}

gboolean
mln_json_read_int(JsonObject *object, const char *key, int min, int max, int *value, GError **error)
{
    JsonNode *node = find_member(object, key);

    if (node == NULL)
        return TRUE;
    if (holds(node, G_TYPE_STRING))
        return mln_set_invalid_error(
            error,
            _("%s: This must be a whole number from %d to %d, without quotation "
              "marks."),
            key, min, max);

    /* Some programs write every number with a fraction, so 3.0 is 3. */
    if (holds(node, G_TYPE_INT64) || holds(node, G_TYPE_DOUBLE)) {
        double number = json_node_get_double(node);

        if (number >= min && number <= max && number == (int)number) {
            *value = (int)number;
            return TRUE;
        }
    }
    return mln_set_invalid_error(error, _("%s: This must be a whole number from %d to %d."), key,
                                 min, max);
}

gboolean
mln_json_read_boolean(JsonObject *object, const char *key, gboolean *value, GError **error)
{
    JsonNode *node = find_member(object, key);

    if (holds(node, G_TYPE_BOOLEAN))
        *value = json_node_get_boolean(node);
    else if (node != NULL)
        return mln_set_invalid_error(error, _("%s: This must be true or false."), key);
    return TRUE;
}

gboolean
mln_json_read_array(JsonObject *object, const char *key, JsonArray **value, GError **error)
{
    JsonNode *node = find_member(object, key);

    if (holds(node, JSON_TYPE_ARRAY))
        *value = json_node_get_array(node);
    else if (node != NULL)
        return mln_set_invalid_error(error, _("%s: This must be a list in square brackets."), key);
    return TRUE;
}

gboolean
mln_json_read_object(JsonObject *object, const char *key, JsonObject **value, GError **error)
{
    JsonNode *node = find_member(object, key);

    if (holds(node, JSON_TYPE_OBJECT))
        *value = json_node_get_object(node);
    else if (node != NULL)
        return mln_set_invalid_error(error, _("%s: This must be an object in curly brackets."),
                                     key);
    return TRUE;
}

gboolean
mln_json_require(JsonObject *object, const char *key, GError **error)
{
    if (find_member(object, key) != NULL)
        return TRUE;

    g_autoptr(MlnSuggestion) suggestion = mln_suggestion_new(key);
    g_autoptr(GList) others = json_object_get_members(object);

    for (const GList *other = others; other != NULL; other = other->next) {
        if (!g_str_equal(other->data, key))
            mln_suggestion_offer(suggestion, other->data, other->data);
    }
    if (mln_suggestion_get_best(suggestion) == NULL)
        return mln_set_invalid_error(error, _("%s: This key is missing, and is required."), key);

    g_autofree char *quoted = mln_text_escape_controls(mln_suggestion_get_best(suggestion));

    return mln_set_invalid_error(
        error, _("%s: This key is missing, and is required. “%s” may be a misspelling of it."), key,
        quoted);
}

gboolean
mln_json_within(const char *key, gboolean passed, GError **error)
{
    if (!passed)
        g_prefix_error(error, "%s.", key);
    return passed;
}

gboolean
mln_json_check_format(JsonObject *object, int newest, GError **error)
{
    JsonNode *node = find_member(object, "format");
    int format = 0;

    if (holds(node, G_TYPE_INT64) && json_node_get_int(node) > newest)
        return mln_set_invalid_error(
            error,
            _("%s: The file is of format %lld, which is newer than the format %d "
              "that this version reads. Update Mullion."),
            "format", (long long)json_node_get_int(node), newest);
    return mln_json_require(object, "format", error) &&
           (mln_json_read_int(object, "format", 1, newest, &format, NULL) ||
            mln_set_invalid_error(
                error, _("%s: This must be a whole number such as %d, without quotation marks."),
                "format", newest));
}

const char *
mln_json_node_get_string(JsonNode *node)
{
    return holds(node, G_TYPE_STRING) ? json_node_get_string(node) : NULL;
}

JsonObject *
mln_json_node_get_object(JsonNode *node)
{
    return holds(node, JSON_TYPE_OBJECT) ? json_node_get_object(node) : NULL;
}

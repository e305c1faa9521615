/* JSON documents read within limits, with errors that name the place. The getters and readers lend
 * what the document owns. Any thread may call these. */
#pragma once

#include <json-glib/json-glib.h>

#define MLN_JSON_DEPTH_MAX 32
#define MLN_JSON_VALUES_MAX 4000000

/* The document must be one object. A byte-order mark, UTF-16 and CRLF are taken; a key that stands
 * twice in one object is not. Errors start with "line L, column C: " where there is a place. */
JsonObject *mln_json_parse(GBytes *bytes, GError **error);
/* Text that every JSON reader takes, without a final line break. */
char *mln_json_format(JsonObject *object, gboolean pretty);

/* Each reader leaves `value` alone if the key is absent or null, and fails with a message that
 * starts with the key if it has the wrong type or range. Results are borrowed. */
gboolean mln_json_read_string(JsonObject *object, const char *key, const char **value,
                              GError **error);
gboolean mln_json_read_int(JsonObject *object, const char *key, int min, int max, int *value,
                           GError **error);
gboolean mln_json_read_boolean(JsonObject *object, const char *key, gboolean *value,
                               GError **error);
gboolean mln_json_read_array(JsonObject *object, const char *key, JsonArray **value,
                             GError **error);
gboolean mln_json_read_object(JsonObject *object, const char *key, JsonObject **value,
                              GError **error);
/* Fails if the key is absent or null. */
gboolean mln_json_require(JsonObject *object, const char *key, GError **error);
/* Passes on the result of reading the object under that key, and puts the key before a failure's
 * place. */
gboolean mln_json_within(const char *key, gboolean passed, GError **error);
/* Requires "format" and refuses one above `newest`. */
gboolean mln_json_check_format(JsonObject *object, int newest, GError **error);

/* NULL unless the node holds that type. */
const char *mln_json_node_get_string(JsonNode *node);
JsonObject *mln_json_node_get_object(JsonNode *node);

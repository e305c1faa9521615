#include "protocol/values-json.h"

#include "base/error.h"
#include "base/json.h"
#include "protocol/field.h"

#include <glib/gi18n.h>

#define ENTRY_VALUES_MAX 1000
#define INT_TEXT_SIZE 16

static gboolean
read_value(JsonObject *object, const char *name, MlnValues *values, GError **error)
{
    JsonNode *node = json_object_get_member(object, name);
    GType type = json_node_get_value_type(node);
    int number = 0;

    if (type == G_TYPE_STRING)
        mln_values_set(values, name, json_node_get_string(node));
    else if (type == G_TYPE_BOOLEAN)
        mln_values_set(values, name, json_node_get_boolean(node) ? "on" : "off");
    else if (!JSON_NODE_HOLDS_NULL(node) &&
             mln_json_read_int(object, name, G_MININT, G_MAXINT, &number, NULL))
        mln_values_set_int(values, name, number);
    else
        return mln_set_invalid_error(
            error, _("%s: This must be a whole number, or text such as \"on\"."), name);
    return TRUE;
}

gboolean
mln_values_read_members(JsonObject *object, MlnValues *values, GError **error)
{
    g_autoptr(GList) names = json_object_get_members(object);

    for (const GList *name = names; name != NULL; name = name->next) {
        if (!read_value(object, name->data, values, error))
            return FALSE;
    }
    return TRUE;
}

gboolean
mln_values_read_json(JsonObject *entry, MlnValues *values, GError **error)
{
    JsonObject *object = NULL;

    if (!mln_json_require(entry, "values", error) ||
        !mln_json_read_object(entry, "values", &object, error))
        return FALSE;
    if (json_object_get_size(object) > ENTRY_VALUES_MAX)
        return mln_set_invalid_error(error, _("%s: An entry holds at most %d values."), "values",
                                     ENTRY_VALUES_MAX);

    if (mln_values_read_members(object, values, error))
        return TRUE;
    g_prefix_error(error, "%s.", "values");
    return FALSE;
}

/* A text such as "007" stays a text, since a number would read back as another. */
static gboolean
looks_like_number(const char *name, const char *value, int *number)
{
    /* These may happen to be all digits. */
    static const char *const texts[] = {"model", "sent", "received", NULL};
    char spelling[INT_TEXT_SIZE];

    return !g_strv_contains(texts, name) && mln_value_to_int(value, number) &&
           g_snprintf(spelling, sizeof spelling, "%d", *number) > 0 && g_str_equal(spelling, value);
}

void
mln_json_set_value(JsonObject *object, const MlnProfile *profile, const char *name,
                   const char *value)
{
    const MlnSetting *setting = profile != NULL ? mln_profile_find(profile, name) : NULL;
    int number = 0;

    if (value == NULL)
        json_object_set_null_member(object, name);
    else if (setting != NULL
                 ? setting->field != NULL && mln_field_is_number(setting->field, value, &number)
                 : looks_like_number(name, value, &number))
        json_object_set_int_member(object, name, number);
    else
        json_object_set_string_member(object, name, value);
}

JsonObject *
mln_values_to_json(const MlnProfile *profile, const MlnValues *values)
{
    JsonObject *object = json_object_new();

    for (guint i = 0; i < mln_values_get_size(values); i++)
        mln_json_set_value(object, profile, mln_values_get_name_at(values, i),
                           mln_values_get_at(values, i));
    return object;
}

#include "protocol/profile/reader.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "protocol/field.h"
#include "protocol/text-format.h"
#include "protocol/values.h"

#define CODE_BYTES_MAX 4
#define NUMBER_LIMIT 16777215
#define SCALE_MAX 100
#define YEAR_FIRST 2000
#define YEAR_LAST 2099

static void
clear_field(gpointer data)
{
    MlnField *field = data;

    g_clear_pointer(&field->choices, g_array_unref);
    g_clear_pointer(&field->number_names, g_array_unref);
}

gboolean
mln_profile_read_wording(const MlnProfileReader *reader, JsonObject *object, MlnField *field,
                         GError **error)
{
    const MlnTerm *term = mln_vocabulary_find(field->name);
    const char *topic = NULL;

    field->topic = term != NULL ? term->topic : MLN_TOPIC_SETUP;
    if (!mln_profile_read_string(reader, object, "label", &field->label, error) ||
        !mln_profile_read_string(reader, object, "explanation", &field->explanation, error) ||
        !mln_json_read_string(object, "topic", &topic, error))
        return FALSE;
    if (topic != NULL && !mln_topic_from_name(topic, &field->topic))
        return mln_set_invalid_error(error, _("topic: There is no topic “%s”."), topic);
    return TRUE;
}

static gboolean
read_options(const MlnProfileReader *reader, JsonObject *object, MlnField *field, GError **error)
{
    int width = (int)field->width;
    guint mask_width = 0;
    guint keep_width = 0;

    if (!mln_json_read_int(object, "width", 1, MLN_PAYLOAD_MAX, &width, error) ||
        !mln_json_read_int(object, "min", -NUMBER_LIMIT, NUMBER_LIMIT, &field->min, error) ||
        !mln_json_read_int(object, "max", -NUMBER_LIMIT, NUMBER_LIMIT, &field->max, error) ||
        !mln_json_read_int(object, "offset", -NUMBER_LIMIT, NUMBER_LIMIT, &field->offset, error) ||
        !mln_json_read_int(object, "scale", 1, SCALE_MAX, &field->scale, error) ||
        !mln_json_read_boolean(object, "little-endian", &field->little_endian, error) ||
        !mln_json_read_boolean(object, "signed", &field->is_signed, error) ||
        !mln_json_read_boolean(object, "optional", &field->optional, error) ||
        !mln_json_read_boolean(object, "open", &field->open, error) ||
        !mln_json_read_boolean(object, "counted", &field->counted, error) ||
        !mln_profile_read_string(reader, object, "order", &field->order, error) ||
        !mln_profile_read_code(reader, object, "mask", &field->mask, &mask_width, error) ||
        !mln_profile_read_code(reader, object, "keep", &field->keep, &keep_width, error))
        return FALSE;
    field->width = width;
    field->has_keep = keep_width > 0;
    if (field->min > field->max && json_object_has_member(object, "max"))
        return mln_set_invalid_error(error, _("min: %d is above the maximum, %d."), field->min,
                                     field->max);
    return TRUE;
}

static gboolean
read_relations(const MlnProfileReader *reader, JsonObject *object, MlnField *field, GError **error)
{
    JsonNode *node = json_object_get_member(object, "needed-by");

    if (node != NULL && !mln_profile_parse_condition(reader, mln_json_node_get_string(node),
                                                     &field->needed_by, error)) {
        g_prefix_error(error, "needed-by: ");
        return FALSE;
    }
    return mln_profile_read_name(reader, object, "tied-to", &field->tied_to, error);
}

static gboolean
read_padding(const MlnProfileReader *reader, JsonObject *object, MlnField *field, GError **error)
{
    const int longest = (int)mln_framing_get_payload_max(reader->profile->framing);
    int set_length = 0;
    int report_length = 0;
    guint width = 0;

    if (!mln_profile_read_code(reader, object, "pad", &field->pad, &width, error) ||
        !mln_json_read_int(object, "set-length", 1, longest, &set_length, error) ||
        !mln_json_read_int(object, "report-length", 1, longest, &report_length, error))
        return FALSE;
    field->padded = width > 0;
    field->set_length = set_length;
    field->report_length = report_length;
    if (width > 1 || (field->padded ? json_object_has_member(object, "counted")
                                    : set_length + report_length > 0))
        return mln_set_invalid_error(error,
                                     _("pad: Give one byte, in a list that is not counted."));
    return TRUE;
}

typedef struct {
    const char *name;
    MlnFieldType type;
    MlnTextFormat format;
    const char *keys; /* those that it takes besides the common ones, each between spaces */
} TypeRule;

static const TypeRule type_rules[] = {
    {"number", MLN_FIELD_NUMBER, MLN_TEXT_PLAIN,
     " min max offset scale width little-endian signed mask keep number-names tied-to "},
    {"choice", MLN_FIELD_CHOICE, MLN_TEXT_PLAIN, " width open mask keep number-names "},
    {"text", MLN_FIELD_TEXT, MLN_TEXT_PLAIN, " width "},
    {"digits", MLN_FIELD_TEXT, MLN_TEXT_DIGITS, " width "},
    {"ipv4", MLN_FIELD_TEXT, MLN_TEXT_IPV4, " "},
    {"mac", MLN_FIELD_TEXT, MLN_TEXT_MAC, " "},
    {"date", MLN_FIELD_DATE, MLN_TEXT_PLAIN, " min max order "},
    {"time", MLN_FIELD_TIME, MLN_TEXT_PLAIN, " keep needed-by "},
    {"list", MLN_FIELD_LIST, MLN_TEXT_PLAIN, " width open counted pad set-length report-length "},
    {"flags", MLN_FIELD_FLAGS, MLN_TEXT_PLAIN, " mask "},
    {"tile-position", MLN_FIELD_NUMBER, MLN_TEXT_PLAIN, " keep "},
    {"wall-size", MLN_FIELD_WALL_COLUMNS, MLN_TEXT_PLAIN, " keep "},
};

static gboolean
check_keys(JsonObject *object, const TypeRule *rule, GError **error)
{
    g_autofree char *all = g_strconcat("setting type values hidden-values reported-values share "
                                       "default optional label explanation topic",
                                       rule->keys, "note", NULL);
    g_auto(GStrv) known = g_strsplit(all, " ", 0);

    return mln_profile_reader_check_keys(object, (const char *const *)known, error);
}

static const TypeRule *
read_type(JsonObject *object, GError **error)
{
    const char *name = json_object_has_member(object, "max") ? "number" : "choice";

    if (!mln_json_read_string(object, "type", &name, error))
        return NULL;
    for (gsize i = 0; i < G_N_ELEMENTS(type_rules); i++) {
        if (g_str_equal(name, type_rules[i].name))
            return check_keys(object, &type_rules[i], error) ? &type_rules[i] : NULL;
    }
    mln_set_invalid_error(error, _("type: There is no type “%s”."), name);
    return NULL;
}

static gboolean
settle_date(JsonObject *object, MlnField *field, GError **error)
{
    if (field->order == NULL)
        field->order = "ymd";
    field->width = strlen(field->order);

    const gboolean century = strchr(field->order, 'c') != NULL;

    if (field->width != (century ? 4 : 3) || strchr(field->order, 'y') == NULL ||
        strchr(field->order, 'm') == NULL || strchr(field->order, 'd') == NULL)
        return mln_set_invalid_error(
            error, _("order: Give each of y, m and d once, and c if there is one."));
    if (!json_object_has_member(object, "min"))
        field->min = YEAR_FIRST;
    if (!json_object_has_member(object, "max"))
        field->max = YEAR_LAST;
    if (field->min < (century ? 1 : YEAR_FIRST) || field->max > (century ? 9999 : YEAR_LAST))
        return mln_set_invalid_error(
            error, _("min: These years cannot be written in this order of bytes."));
    return TRUE;
}

/* Fills in what follows from the type. */
static gboolean
settle_type(const MlnProfileReader *reader, JsonObject *object, const TypeRule *rule,
            MlnField *field, GError **error)
{
    const MlnStride *stride = &reader->profile->stride;
    const gboolean sized = field->type == MLN_FIELD_WALL_COLUMNS;

    if (sized || g_str_equal(rule->name, "tile-position")) {
        if (stride->stride == 0)
            return mln_set_invalid_error(error, _("type: Tiling needs the profile's “strides”."));
        field->stride = *stride;
        field->width = 1;
        field->min = 1;
        field->max = (int)(stride->max_columns * (sized ? 1 : stride->max_rows));
    } else if (field->type == MLN_FIELD_NUMBER) {
        return mln_json_require(object, "max", error);
    } else if (field->type == MLN_FIELD_DATE) {
        return settle_date(object, field, error);
    } else if (field->type == MLN_FIELD_TIME) {
        field->width = 2;
    } else if (field->format == MLN_TEXT_DIGITS) {
        return mln_json_require(object, "width", error);
    } else if (field->format != MLN_TEXT_PLAIN) {
        field->width = MLN_TEXT_ADDRESS_WIDTH;
    } else if (field->type == MLN_FIELD_TEXT || field->type == MLN_FIELD_LIST) {
        if (!json_object_has_member(object, "width"))
            field->width = mln_framing_get_payload_max(reader->profile->framing) - 1;
    } else if (field->type == MLN_FIELD_FLAGS) {
        field->width = 1;
    }
    return TRUE;
}

static gboolean
is_variable(const MlnField *field)
{
    return field->type == MLN_FIELD_TEXT || field->type == MLN_FIELD_LIST;
}

/* Every code and both ends of the range must fit the bytes that the field has. */
static gboolean
check_codes(const MlnField *field, GError **error)
{
    if (!is_variable(field) && field->width > CODE_BYTES_MAX)
        return mln_set_invalid_error(error, _("width: A field has at most %d bytes."),
                                     CODE_BYTES_MAX);
    if (field->width < CODE_BYTES_MAX && field->mask >> (8 * field->width) != 0)
        return mln_set_invalid_error(error, _("mask: It is wider than the field."));
    if (field->keep > mln_field_get_largest_code(field))
        return mln_set_invalid_error(error, _("keep: The code does not fit the field."));
    if (field->choices->len == 0 &&
        (field->type == MLN_FIELD_CHOICE || field->type == MLN_FIELD_LIST ||
         field->type == MLN_FIELD_FLAGS))
        return mln_set_invalid_error(error, _("values: This field needs values, or a “max”."));
    for (guint i = 0; i < field->choices->len; i++) {
        const MlnChoice *choice = &g_array_index(field->choices, MlnChoice, i);

        if (choice->code > mln_field_get_largest_code(field) ||
            (field->type == MLN_FIELD_FLAGS && __builtin_popcount(choice->code) != 1))
            return mln_set_invalid_error(error, _("values.%s: The code does not fit the field."),
                                         choice->name);
    }
    for (guint i = 0; field->type == MLN_FIELD_NUMBER && i < 2; i++) {
        g_autofree char *end = g_strdup_printf("%d", i == 0 ? field->min : field->max);
        MlnField alone = *field;
        MlnPayload payload = {0};

        alone.at = 0;
        if (!mln_field_encode(&alone, end, &payload))
            return mln_set_invalid_error(error, _("%s: %s does not fit the field."),
                                         i == 0 ? "min" : "max", end);
    }
    return TRUE;
}

/* A value with the code that says "leave as it is" could never be written. */
static gboolean
check_keep(const MlnField *field, GError **error)
{
    MlnField alone = *field;
    MlnPayload payload = {0};

    if (!field->has_keep)
        return TRUE;
    alone.at = 0;
    alone.open = FALSE;
    mln_field_put_code(&alone, field->keep, &payload);

    g_autofree char *value = mln_field_decode(&alone, &payload);
    g_autofree char *taken = value != NULL ? mln_field_check(&alone, value, NULL) : NULL;

    return taken == NULL ||
           mln_set_invalid_error(error, _("keep: This is also the code of the value %s."), taken);
}

static gboolean
read_default(const MlnProfileReader *reader, JsonObject *object, MlnField *field, GError **error)
{
    JsonNode *node = json_object_get_member(object, "default");
    int number = 0;

    if (node == NULL)
        return TRUE;
    if (mln_json_node_get_string(node) == NULL &&
        !mln_json_read_int(object, "default", G_MININT, G_MAXINT, &number, error))
        return FALSE;

    g_autofree char *digits = g_strdup_printf("%d", number);
    const char *text = mln_json_node_get_string(node);
    g_autofree char *value = mln_field_check(field, text != NULL ? text : digits, error);

    if (value == NULL) {
        g_prefix_error(error, "default: ");
        return FALSE;
    }
    field->fallback = mln_profile_keep_string(reader, value);
    return TRUE;
}

static gboolean
read_setting(const MlnProfileReader *reader, JsonObject *object, gboolean in_action,
             MlnField *field, GError **error)
{
    const TypeRule *rule = read_type(object, error);

    if (rule == NULL)
        return FALSE;
    field->type = rule->type;
    field->format = rule->format;
    if (field->type == MLN_FIELD_WALL_COLUMNS)
        field->name = "wall-columns";
    else if (!mln_json_require(object, "setting", error) ||
             !mln_profile_read_name(reader, object, "setting", &field->name, error))
        return FALSE;

    return mln_profile_read_values(reader, object, in_action, field, error) &&
           read_relations(reader, object, field, error) &&
           read_padding(reader, object, field, error) &&
           read_options(reader, object, field, error) &&
           settle_type(reader, object, rule, field, error) && check_codes(field, error) &&
           check_keep(field, error) && mln_profile_read_wording(reader, object, field, error);
}

static gboolean
read_constant(const MlnProfileReader *reader, JsonObject *object, MlnField *field, GError **error)
{
    field->expected = json_object_has_member(object, "expect");

    const char *key = field->expected ? "expect" : "bytes";
    const char *const keys[] = {key, "optional", field->expected ? "otherwise" : NULL, NULL};

    return mln_profile_reader_check_keys(object, keys, error) &&
           mln_json_require(object, key, error) &&
           mln_json_read_boolean(object, "optional", &field->optional, error) &&
           mln_profile_read_name(reader, object, "otherwise", &field->otherwise, error) &&
           mln_profile_read_code(reader, object, key, &field->constant, &field->width, error);
}

static gboolean
read_kept(const MlnProfileReader *reader, JsonObject *object, MlnField *field, GError **error)
{
    static const char *const keys[] = {"kept", "optional", "mask", "share", NULL};

    int width = 0;
    guint mask_width = 0;

    if (!mln_profile_reader_check_keys(object, keys, error) ||
        !mln_json_require(object, "kept", error) ||
        !mln_json_read_int(object, "kept", 1, MLN_PAYLOAD_MAX, &width, error) ||
        !mln_json_read_boolean(object, "optional", &field->optional, error) ||
        !mln_profile_read_code(reader, object, "mask", &field->mask, &mask_width, error))
        return FALSE;
    field->kept = TRUE;
    field->width = width;
    return field->mask == 0 || check_codes(field, error);
}

static gboolean
read_field(const MlnProfileReader *reader, JsonObject *object, gboolean in_action, MlnField *field,
           GError **error)
{
    if (json_object_has_member(object, "kept"))
        return read_kept(reader, object, field, error);
    if (json_object_has_member(object, "bytes") || json_object_has_member(object, "expect"))
        return read_constant(reader, object, field, error);
    return read_setting(reader, object, in_action, field, error);
}

static gboolean
place_field(JsonObject *object, const GArray *fields, MlnField *field, GError **error)
{
    static const MlnField nothing;
    const MlnField *before = fields->len > 1 ? mln_fields_at(fields, fields->len - 2) : &nothing;
    gboolean share = FALSE;

    if (!mln_json_read_boolean(object, "share", &share, error))
        return FALSE;
    if (is_variable(before))
        return mln_set_invalid_error(error, _("type: Nothing can follow text or a list."));
    if (share &&
        (field->mask == 0 || before->width != field->width || (before->mask & field->mask) != 0))
        return mln_set_invalid_error(
            error, _("share: This needs a mask of its own, and a field before it."));
    field->at = share ? before->at : before->at + before->width;
    if (field->at + (is_variable(field) ? 1 : field->width) > MLN_PAYLOAD_MAX)
        return mln_set_invalid_error(error, _("width: The payload would be longer than %d bytes."),
                                     MLN_PAYLOAD_MAX);
    return TRUE;
}

static gboolean
append_field(const MlnProfileReader *reader, JsonObject *object, gboolean in_action, GArray *fields,
             GError **error)
{
    const MlnField blank = {
        .width = 1,
        .scale = 1,
        .choices = g_array_new(FALSE, FALSE, sizeof(MlnChoice)),
    };

    g_array_append_val(fields, blank);

    MlnField *field = &g_array_index(fields, MlnField, fields->len - 1);

    if (!read_field(reader, object, in_action, field, error) ||
        !place_field(object, fields, field, error) || !read_default(reader, object, field, error))
        return FALSE;

    if (field->type == MLN_FIELD_WALL_COLUMNS) {
        MlnField rows = *field;

        rows.name = "wall-rows";
        rows.type = MLN_FIELD_WALL_ROWS;
        rows.max = (int)field->stride.max_rows;
        g_array_ref(rows.choices);
        g_array_append_val(fields, rows);
    }
    return TRUE;
}

GArray *
mln_profile_read_fields(const MlnProfileReader *reader, JsonArray *list, gboolean in_action,
                        GError **error)
{
    g_autoptr(GArray) fields = g_array_new(FALSE, FALSE, sizeof(MlnField));

    g_array_set_clear_func(fields, clear_field);
    for (guint i = 0; list != NULL && i < json_array_get_length(list); i++) {
        JsonObject *object = mln_json_node_get_object(json_array_get_element(list, i));

        if (object == NULL) {
            mln_set_invalid_error(error, _("[%u]: This must be an object."), i);
            return NULL;
        }
        if (!append_field(reader, object, in_action, fields, error)) {
            g_prefix_error(error, "[%u].", i);
            return NULL;
        }
    }
    return g_steal_pointer(&fields);
}

#include "protocol/field.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "protocol/text-format.h"
#include "protocol/values.h"

#define QUOTED_MAX 60
#define HOUR_MAX 23
#define MINUTE_MAX 59
#define NAMES_LISTED_MAX 24

gboolean
mln_field_has_range(const MlnField *self)
{
    return self->type == MLN_FIELD_NUMBER || self->type == MLN_FIELD_WALL_COLUMNS ||
           self->type == MLN_FIELD_WALL_ROWS;
}

gboolean
mln_field_is_number(const MlnField *self, const char *value, int *number)
{
    const MlnChoice *choice = mln_field_find_name(self, value);

    if (choice != NULL && (!mln_field_has_range(self) || choice->use == MLN_CHOICE_OFFERED))
        return FALSE;
    return (mln_field_has_range(self) || self->type == MLN_FIELD_CHOICE) &&
           mln_value_to_int(value, number);
}

static guint
count_number_names(const MlnField *self)
{
    return self->number_names != NULL ? self->number_names->len : 0;
}

static const MlnChoice *
number_name_at(const MlnField *self, guint index)
{
    return &g_array_index(self->number_names, MlnChoice, index);
}

/* "Europe/London" may be typed as "london", and "New_York" with a space or a hyphen. */
static const MlnChoice *
find_number_name(const MlnField *self, const char *text)
{
    g_autofree char *typed = g_strdelimit(g_strdup(text), " _", '-');

    for (guint i = 0; i < count_number_names(self); i++) {
        g_autofree char *name = g_strdelimit(g_strdup(number_name_at(self, i)->name), "_", '-');
        const char *slash = strrchr(name, '/');

        if (g_ascii_strcasecmp(name, typed) == 0 ||
            (slash != NULL && g_ascii_strcasecmp(slash + 1, typed) == 0))
            return number_name_at(self, i);
    }
    return NULL;
}

/* What the field takes besides its named values, or NULL. */
static char *
describe_unnamed(const MlnField *self)
{
    if (mln_field_has_range(self) && self->scale > 1)
        return g_strdup_printf(_("%d to %d in steps of %d"), self->min, self->max, self->scale);
    if (mln_field_has_range(self))
        return g_strdup_printf(_("%d to %d"), self->min, self->max);
    if (self->type == MLN_FIELD_DATE)
        return g_strdup_printf(_("a date from %d-01-01 to %d-12-31"), self->min, self->max);
    if (self->type == MLN_FIELD_TIME)
        return g_strdup(_("a time from 00:00 to 23:59"));
    if (self->type == MLN_FIELD_TEXT)
        return self->format == MLN_TEXT_PLAIN ? g_strdup(_("text"))
                                              : mln_text_format_describe(self);
    if (self->type == MLN_FIELD_NONE)
        return g_strdup(_("no value"));
    return self->open ? g_strdup(_("or another code as a number")) : NULL;
}

char *
mln_field_describe_range(const MlnField *self)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    g_autofree char *unnamed = describe_unnamed(self);
    const guint n_names = count_number_names(self);

    for (guint i = 0; i < self->choices->len; i++) {
        const MlnChoice *choice = &g_array_index(self->choices, MlnChoice, i);

        if (choice->use == MLN_CHOICE_OFFERED)
            g_strv_builder_add(builder, choice->name);
    }
    for (guint i = 0; n_names <= NAMES_LISTED_MAX && i < n_names; i++)
        g_strv_builder_add(builder, number_name_at(self, i)->name);
    if (unnamed != NULL)
        g_strv_builder_add(builder, unnamed);
    if (n_names > NAMES_LISTED_MAX) {
        g_autofree char *example =
            g_strdup_printf(_("or a name such as %s"), number_name_at(self, n_names / 3)->name);

        g_strv_builder_add(builder, example);
    }

    g_auto(GStrv) parts = g_strv_builder_end(builder);
    g_autofree char *range = g_strjoinv(", ", parts);

    if (self->type == MLN_FIELD_LIST)
        return g_strdup_printf(_("a list with commas of up to %u of: %s"), self->width, range);
    if (self->type == MLN_FIELD_FLAGS)
        return g_strdup_printf(_("“none”, or a list with commas of: %s"), range);
    return g_steal_pointer(&range);
}

/* A second name of a code gives way to the first, which is what a report decodes to. */
static char *
name_of_code(const MlnField *self, guint32 code)
{
    const MlnChoice *choice = mln_field_find_code(self, code);

    return choice != NULL ? g_strdup(choice->name) : g_strdup_printf("%u", code);
}

static gboolean
parse_choice(const MlnField *self, const char *text, guint32 *code)
{
    const MlnChoice *choice = mln_field_find_name(self, text);
    const gboolean hex = g_ascii_strncasecmp(text, "0x", 2) == 0;
    guint64 number = 0;

    if (choice != NULL) {
        *code = choice->code;
        return choice->use != MLN_CHOICE_REPORTED;
    }
    if (!self->open || !g_ascii_string_to_unsigned(hex ? text + 2 : text, hex ? 16 : 10, 0,
                                                   mln_field_get_largest_code(self), &number, NULL))
        return FALSE;
    *code = number;
    return !self->has_keep || number != self->keep;
}

static char *
check_many(const MlnField *self, const char *text)
{
    if (g_ascii_strcasecmp(text, MLN_VALUE_NONE) == 0)
        return self->type == MLN_FIELD_FLAGS || self->counted ? g_strdup(MLN_VALUE_NONE) : NULL;

    g_auto(GStrv) names = g_strsplit(text, ",", MLN_PAYLOAD_MAX + 1);
    MlnPayload payload = {0};

    if (names[0] == NULL || (self->type == MLN_FIELD_LIST && g_strv_length(names) > self->width))
        return NULL;
    for (guint i = 0; names[i] != NULL; i++) {
        guint32 code = 0;

        if (!parse_choice(self, g_strstrip(names[i]), &code))
            return NULL;
        g_free(names[i]);
        names[i] = name_of_code(self, code);
    }

    g_autofree char *joined = g_strjoinv(",", names);

    return mln_field_encode(self, joined, &payload) ? mln_field_decode(self, &payload) : NULL;
}

static char *
check_date(const MlnField *self, const char *text)
{
    int parts[3] = {0};

    if (!mln_value_split(text, "-", parts, G_N_ELEMENTS(parts)) || parts[0] < self->min ||
        parts[0] > self->max || parts[1] > G_DATE_DECEMBER || parts[2] > G_MAXUINT8 ||
        !g_date_valid_dmy(parts[2], parts[1], parts[0]))
        return NULL;
    return g_strdup_printf("%04d-%02d-%02d", parts[0], parts[1], parts[2]);
}

static char *
check_time(const char *text)
{
    int parts[2] = {0};

    if (!mln_value_split(text, ":", parts, G_N_ELEMENTS(parts)) || parts[0] > HOUR_MAX ||
        parts[1] > MINUTE_MAX)
        return NULL;
    return g_strdup_printf("%02d:%02d", parts[0], parts[1]);
}

/* A number whose code also has a name, such as 0 for "off", is spelt as the name. */
static char *
check_number(const MlnField *self, const char *text)
{
    MlnPayload payload = {0};
    int number = 0;

    if (!mln_value_to_int(text, &number) || number < self->min || number > self->max ||
        !mln_field_encode(self, text, &payload))
        return NULL;
    return mln_field_decode(self, &payload);
}

static char *
canonicalize(const MlnField *self, const char *text)
{
    guint32 code = 0;

    if (self->type == MLN_FIELD_NONE)
        return text[0] == '\0' ? g_strdup("") : NULL;
    if (self->format != MLN_TEXT_PLAIN)
        return mln_text_format_check(self, text);
    if (self->type == MLN_FIELD_TEXT)
        return g_str_is_ascii(text) && strlen(text) <= self->width ? g_strdup(text) : NULL;
    if (self->type == MLN_FIELD_LIST || self->type == MLN_FIELD_FLAGS)
        return check_many(self, text);
    if (parse_choice(self, text, &code))
        return name_of_code(self, code);
    if (self->type == MLN_FIELD_DATE)
        return check_date(self, text);
    if (self->type == MLN_FIELD_TIME)
        return check_time(text);
    return mln_field_has_range(self) ? check_number(self, text) : NULL;
}

char *
mln_field_check(const MlnField *self, const char *text, GError **error)
{
    g_autofree char *trimmed = g_strstrip(g_strdup(text));
    const MlnChoice *named = find_number_name(self, trimmed);
    g_autofree char *number = named != NULL ? g_strdup_printf("%u", named->code) : NULL;
    char *value = canonicalize(self, number != NULL ? number : trimmed);

    if (value != NULL)
        return value;

    g_autofree char *range = mln_field_describe_range(self);
    g_autofree char *start = g_strndup(trimmed, QUOTED_MAX);
    g_autofree char *quoted = mln_text_escape_controls(start);
    g_autofree char *name = mln_vocabulary_dup_message_name(self->name);

    if (trimmed[0] == '\0')
        mln_set_invalid_error(error, _("%s needs a value. It takes %s."), name, range);
    else
        mln_set_invalid_error(error, _("%s cannot be “%s”. It takes %s."), name, quoted, range);
    return NULL;
}

gboolean
mln_field_is_placeholder(const MlnField *self, const char *value)
{
    const MlnChoice *choice = mln_field_find_name(self, value);
    MlnPayload payload = {0};
    guint32 code = 0;

    if (choice != NULL)
        return choice->use == MLN_CHOICE_REPORTED;
    return self->has_keep && mln_field_encode(self, value, &payload) &&
           mln_field_get_code(self, &payload, &code) && code == self->keep;
}

char *
mln_field_respell(const MlnField *self, const char *value)
{
    MlnPayload payload = {0};
    char *spelt = NULL;

    if ((self->type == MLN_FIELD_TIME || self->type == MLN_FIELD_NUMBER) &&
        mln_field_encode(self, value, &payload))
        spelt = mln_field_decode(self, &payload);
    return spelt != NULL ? spelt : g_strdup(value);
}

char *
mln_field_dup_label(const MlnField *self)
{
    return self->label != NULL ? g_strdup(self->label) : mln_vocabulary_dup_label(self->name);
}

static char *
dup_choice_label(const MlnField *self, const char *value)
{
    const char *label = mln_vocabulary_get_value_label(value);

    if (mln_field_find_name(self, value) == NULL && mln_value_to_int(value, NULL))
        return g_strdup_printf(_("Code %s"), value);
    return g_strdup(label != NULL ? label : value);
}

static char *
dup_number_label(const MlnField *self, const char *value)
{
    int number = 0;

    for (guint i = 0; mln_value_to_int(value, &number) && i < count_number_names(self); i++) {
        const MlnChoice *named = number_name_at(self, i);
        const char *label = mln_vocabulary_get_value_label(named->name);

        if (named->code == (guint32)number)
            return label != NULL ? g_strdup(label) : g_strdelimit(g_strdup(named->name), "_", ' ');
    }
    return NULL;
}

char *
mln_field_dup_value_label(const MlnField *self, const char *value)
{
    char *number_label = dup_number_label(self, value);

    if (number_label != NULL)
        return number_label;
    if (self->type == MLN_FIELD_LIST || self->type == MLN_FIELD_FLAGS) {
        g_autofree char *used = mln_field_strip_padding(self, value);
        g_auto(GStrv) names = g_strsplit(used != NULL ? used : value, ",", 0);

        if (g_str_equal(value, MLN_VALUE_NONE))
            return g_strdup(_("None"));
        for (guint i = 0; names[i] != NULL; i++) {
            g_autofree char *name = names[i];

            names[i] = dup_choice_label(self, name);
        }
        return g_strjoinv(", ", names);
    }
    if (self->type == MLN_FIELD_CHOICE || mln_field_find_name(self, value) != NULL)
        return dup_choice_label(self, value);

    const MlnTerm *term = mln_vocabulary_find(self->name);

    if (term != NULL && term->unit != NULL && mln_field_has_range(self))
        return g_strdup_printf("%s %s", value, _(term->unit));
    return g_strdup(value);
}

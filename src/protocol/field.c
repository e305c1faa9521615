#include "protocol/field.h"

#include <string.h>

#include "protocol/text-format.h"
#include "protocol/values.h"

#define CENTURY_DEFAULT 20
#define HOUR_UNSET 24
#define MINUTE_UNSET 60

const MlnChoice *
mln_field_find_name(const MlnField *self, const char *name)
{
    for (guint i = 0; i < self->choices->len; i++) {
        const MlnChoice *choice = &g_array_index(self->choices, MlnChoice, i);

        /* A second code of a number does not stand in the way of writing that number. */
        if (g_ascii_strcasecmp(choice->name, name) == 0 &&
            (choice->use != MLN_CHOICE_REPORTED || !mln_value_to_int(name, NULL)))
            return choice;
    }
    return NULL;
}

const MlnChoice *
mln_field_find_code(const MlnField *self, guint32 code)
{
    for (guint i = 0; i < self->choices->len; i++) {
        const MlnChoice *choice = &g_array_index(self->choices, MlnChoice, i);

        if (choice->code == code)
            return choice;
    }
    return NULL;
}

static guint
shift(const MlnField *self)
{
    return self->mask != 0 ? (guint)g_bit_nth_lsf(self->mask, -1) : 0;
}

guint32
mln_field_get_largest_code(const MlnField *self)
{
    if (self->type == MLN_FIELD_LIST || self->type == MLN_FIELD_TEXT)
        return G_MAXUINT8;
    if (self->mask != 0)
        return self->mask >> shift(self);
    return (guint32)((G_GUINT64_CONSTANT(1) << (8 * self->width)) - 1);
}

static guint
byte_shift(const MlnField *self, guint index)
{
    return 8 * (self->little_endian ? index : self->width - 1 - index);
}

static void
grow(MlnPayload *payload, guint length)
{
    while (payload->length < length)
        payload->data[payload->length++] = 0;
}

gboolean
mln_field_get_code(const MlnField *self, const MlnPayload *payload, guint32 *code)
{
    guint32 raw = 0;

    if (self->at + self->width > payload->length)
        return FALSE;
    for (guint i = 0; i < self->width; i++)
        raw |= (guint32)payload->data[self->at + i] << byte_shift(self, i);
    *code = self->mask != 0 ? (raw & self->mask) >> shift(self) : raw;
    return TRUE;
}

void
mln_field_put_code(const MlnField *self, guint32 code, MlnPayload *payload)
{
    const guint32 mask = self->mask != 0 ? self->mask : G_MAXUINT32;
    const guint32 raw = (code << shift(self)) & mask;

    grow(payload, self->at + self->width);
    for (guint i = 0; i < self->width; i++) {
        guint8 *byte = &payload->data[self->at + i];

        *byte = (*byte & ~(mask >> byte_shift(self, i))) | (raw >> byte_shift(self, i));
    }
}

gboolean
mln_value_split(const char *value, const char *separator, int *numbers, guint count)
{
    g_auto(GStrv) parts = g_strsplit(value, separator, (int)count + 1);

    if (g_strv_length(parts) != count)
        return FALSE;
    for (guint i = 0; i < count; i++) {
        if (!g_ascii_isdigit(parts[i][0]) || !mln_value_to_int(parts[i], &numbers[i]))
            return FALSE;
    }
    return TRUE;
}

/* Displays pad with NUL, FF or spaces. Anything else that is not ASCII text is spelt out. */
static char *
decode_text(const guint8 *bytes, gsize size)
{
    GString *text = g_string_new(NULL);

    while (size > 0 && (bytes[size - 1] == 0 || bytes[size - 1] == 0xFF || bytes[size - 1] == ' '))
        size--;
    for (gsize i = 0; i < size; i++) {
        if (g_ascii_isprint(bytes[i]))
            g_string_append_c(text, (char)bytes[i]);
        else
            g_string_append_printf(text, "\\x%02X", bytes[i]);
    }
    return g_strchug(g_string_free(text, FALSE));
}

static char *
join_codes(const MlnField *self, const guint8 *codes, gsize count)
{
    GString *text = g_string_new(count == 0 ? MLN_VALUE_NONE : NULL);

    for (gsize i = 0; i < count; i++) {
        const MlnChoice *choice = mln_field_find_code(self, codes[i]);

        if (i > 0)
            g_string_append_c(text, ',');
        if (choice != NULL)
            g_string_append(text, choice->name);
        else
            g_string_append_printf(text, "%u", codes[i]);
    }
    return g_string_free(text, FALSE);
}

static char *
decode_list(const MlnField *self, const guint8 *bytes, gsize size)
{
    if (!self->counted)
        return join_codes(self, bytes, size);
    return bytes[0] < size ? join_codes(self, bytes + 1, bytes[0]) : NULL;
}

static char *
decode_flags(const MlnField *self, guint32 code)
{
    guint8 bits[8];
    gsize count = 0;

    for (guint i = 0; i < G_N_ELEMENTS(bits); i++) {
        if ((code & (1U << i)) != 0)
            bits[count++] = 1U << i;
    }
    return join_codes(self, bits, count);
}

static guint
date_part(const MlnField *self, const guint8 *bytes, char letter)
{
    const char *place = strchr(self->order, letter);

    return place != NULL ? bytes[place - self->order] : CENTURY_DEFAULT;
}

static char *
decode_number(const MlnField *self, guint32 code)
{
    const gint64 largest = mln_field_get_largest_code(self);
    gint64 number = code;

    if (self->is_signed && number > largest / 2)
        number -= largest + 1;
    return g_strdup_printf("%" G_GINT64_FORMAT, (number - self->offset) * self->scale);
}

static char *
decode_wall_size(const MlnField *self, guint32 code)
{
    guint columns = 0;
    guint rows = 0;

    if (!mln_tiling_decode(self->stride.stride, code, &columns, &rows))
        return NULL;
    return g_strdup_printf("%u", self->type == MLN_FIELD_WALL_COLUMNS ? columns : rows);
}

char *
mln_field_decode(const MlnField *self, const MlnPayload *payload)
{
    const guint8 *bytes = payload->data + self->at;
    guint32 code = 0;

    if (self->type == MLN_FIELD_NONE || self->at >= payload->length)
        return NULL;
    if (self->type == MLN_FIELD_TEXT) {
        g_autofree char *text = decode_text(bytes, payload->length - self->at);

        return self->format == MLN_TEXT_PLAIN ? g_steal_pointer(&text)
                                              : mln_text_format_from_wire(self, text);
    }
    if (self->type == MLN_FIELD_LIST)
        return decode_list(self, bytes, payload->length - self->at);
    if (!mln_field_get_code(self, payload, &code))
        return NULL;
    if (self->type == MLN_FIELD_FLAGS)
        return decode_flags(self, code);

    const MlnChoice *choice = mln_field_find_code(self, code);

    if (choice != NULL)
        return g_strdup(choice->name);

    switch (self->type) {
    case MLN_FIELD_DATE:
        return g_strdup_printf("%04u-%02u-%02u",
                               date_part(self, bytes, 'c') * 100 + date_part(self, bytes, 'y'),
                               date_part(self, bytes, 'm'), date_part(self, bytes, 'd'));
    case MLN_FIELD_TIME:
        if ((bytes[0] == HOUR_UNSET || bytes[1] == MINUTE_UNSET) &&
            mln_field_find_name(self, MLN_VALUE_UNSET) != NULL)
            return g_strdup(MLN_VALUE_UNSET);
        return g_strdup_printf("%02u:%02u", bytes[0], bytes[1]);
    case MLN_FIELD_WALL_COLUMNS:
    case MLN_FIELD_WALL_ROWS:
        return decode_wall_size(self, code);
    default:
        return decode_number(self, code);
    }
}

static gboolean
put_bytes(const MlnField *self, const void *bytes, gsize size, MlnPayload *payload)
{
    if (self->at + size > MLN_PAYLOAD_MAX)
        return FALSE;
    grow(payload, self->at + size);
    memcpy(payload->data + self->at, bytes, size);
    return TRUE;
}

static gboolean
find_code(const MlnField *self, const char *value, guint32 *code)
{
    const MlnChoice *choice = mln_field_find_name(self, value);
    const gint64 largest = mln_field_get_largest_code(self);
    int number = 0;

    if (choice != NULL) {
        *code = choice->code;
        return TRUE;
    }
    if (!mln_value_to_int(value, &number) || number % self->scale != 0)
        return FALSE;

    const gint64 raw = (gint64)(number / self->scale) + self->offset;
    const gint64 lowest = self->is_signed ? -(largest / 2) - 1 : 0;

    *code = (guint32)(raw & largest);
    return raw >= lowest && raw <= lowest + largest;
}

static gboolean
encode_many(const MlnField *self, const char *value, MlnPayload *payload)
{
    g_auto(GStrv) names = g_strsplit(g_str_equal(value, MLN_VALUE_NONE) ? "" : value, ",", 0);
    const guint count = g_strv_length(names);
    guint8 codes[MLN_PAYLOAD_MAX + 1] = {count};
    guint32 bits = 0;

    if (count > MLN_PAYLOAD_MAX)
        return FALSE;
    for (guint i = 0; i < count; i++) {
        guint32 code = 0;

        if (!find_code(self, names[i], &code))
            return FALSE;
        codes[i + 1] = code;
        bits |= code;
    }
    if (self->type == MLN_FIELD_FLAGS) {
        mln_field_put_code(self, bits, payload);
        return TRUE;
    }
    return self->counted ? put_bytes(self, codes, count + 1, payload)
                         : put_bytes(self, codes + 1, count, payload);
}

static gboolean
encode_date(const MlnField *self, const char *value, MlnPayload *payload)
{
    int parts[3] = {0};
    guint8 bytes[4] = {0};

    if (!mln_value_split(value, "-", parts, G_N_ELEMENTS(parts)))
        return FALSE;
    for (guint i = 0; i < self->width; i++) {
        const char letter = self->order[i];

        if (letter == 'c' || letter == 'y')
            bytes[i] = letter == 'c' ? parts[0] / 100 : parts[0] % 100;
        else
            bytes[i] = letter == 'm' ? parts[1] : parts[2];
    }
    return put_bytes(self, bytes, self->width, payload);
}

static gboolean
encode_time(const MlnField *self, const char *value, MlnPayload *payload)
{
    int parts[2] = {0};

    return mln_value_split(value, ":", parts, G_N_ELEMENTS(parts)) &&
           put_bytes(self, (const guint8[]){parts[0], parts[1]}, G_N_ELEMENTS(parts), payload);
}

/* Changes one half of the H/V byte. The other stays as the payload has it, or is 1. */
static gboolean
encode_wall_size(const MlnField *self, const char *value, MlnPayload *payload)
{
    guint32 code = 0;
    guint columns = 1;
    guint rows = 1;
    int number = 0;
    guint8 byte = 0;

    if (!mln_value_to_int(value, &number))
        return FALSE;
    if (mln_field_get_code(self, payload, &code))
        mln_tiling_decode(self->stride.stride, code, &columns, &rows);
    *(self->type == MLN_FIELD_WALL_COLUMNS ? &columns : &rows) = number;
    return mln_tiling_encode(&self->stride, columns, rows, &byte, NULL) &&
           put_bytes(self, &byte, 1, payload);
}

gboolean
mln_field_encode(const MlnField *self, const char *value, MlnPayload *payload)
{
    const gboolean named = mln_field_find_name(self, value) != NULL;
    guint32 code = 0;

    if (self->type == MLN_FIELD_TEXT) {
        g_autofree char *text =
            self->format == MLN_TEXT_PLAIN ? g_strdup(value) : mln_text_format_to_wire(self, value);

        return text != NULL && put_bytes(self, text, strlen(text), payload);
    }
    if (self->type == MLN_FIELD_LIST || self->type == MLN_FIELD_FLAGS)
        return encode_many(self, value, payload);
    if (self->type == MLN_FIELD_WALL_COLUMNS || self->type == MLN_FIELD_WALL_ROWS)
        return encode_wall_size(self, value, payload);
    if (self->type == MLN_FIELD_DATE && !named)
        return encode_date(self, value, payload);
    if (self->type == MLN_FIELD_TIME && !named)
        return encode_time(self, value, payload);
    if (self->type == MLN_FIELD_NONE)
        return TRUE;
    if (!find_code(self, value, &code))
        return FALSE;
    mln_field_put_code(self, code, payload);
    return TRUE;
}

void
mln_field_pad(const MlnField *self, guint length, MlnPayload *payload)
{
    const guint end = MIN(self->at + MAX(length, 1), MLN_PAYLOAD_MAX);

    while (self->padded && payload->length > end && payload->data[payload->length - 1] == self->pad)
        payload->length--;
    while (self->padded && payload->length < end)
        payload->data[payload->length++] = self->pad;
}

char *
mln_field_strip_padding(const MlnField *self, const char *value)
{
    MlnPayload payload = {0};

    if (!self->padded || !mln_field_encode(self, value, &payload))
        return g_strdup(value);
    mln_field_pad(self, 1, &payload);
    return mln_field_decode(self, &payload);
}

#include "base/hex.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"

#define SEPARATORS " \t\r\n,;:-[]{}\"'"
#define HEX_DIGITS "0123456789abcdefABCDEF"
#define QUOTED_MAX 16

static gsize
prefix_length(const char *text)
{
    if ((text[0] == '0' || text[0] == '\\') && g_ascii_tolower(text[1]) == 'x')
        return 2;
    return text[0] == '$' ? 1 : 0;
}

static char *
quote_word(const char *word)
{
    const gsize length = MAX(strcspn(word, SEPARATORS), 1);
    g_autofree char *copy = g_strndup(word, MIN(length, QUOTED_MAX));

    return g_strescape(copy, "\\");
}

/* One run of digits with its prefix or suffix. Returns what follows it. */
static const char *
parse_word(const char *word, GByteArray *bytes, GError **error)
{
    const char *digits = word + prefix_length(word);
    gsize count = strspn(digits, HEX_DIGITS);

    /* In "0xA60x01", the last 0 starts the next byte. */
    if (count > 1 && prefix_length(digits + count - 1) == 2)
        count--;

    const char *rest = digits + count + (g_ascii_tolower(digits[count]) == 'h' ? 1 : 0);

    if (count == 0 || (count > 1 && count % 2 != 0)) {
        g_autofree char *quoted = quote_word(word);

        mln_set_invalid_error(
            error, _("“%s” is not hex. Write two digits for each byte, as in A6 01."), quoted);
        return NULL;
    }
    if (bytes->len + (count + 1) / 2 > MLN_HEX_BYTES_MAX) {
        mln_set_invalid_error(error, _("That is more than the limit of %d bytes."),
                              MLN_HEX_BYTES_MAX);
        return NULL;
    }
    for (gsize i = 0; i < count; i += 2) {
        guint8 byte = g_ascii_xdigit_value(digits[i]);

        if (count > 1)
            byte = byte * 16 + g_ascii_xdigit_value(digits[i + 1]);
        g_byte_array_append(bytes, &byte, 1);
    }
    return rest;
}

GBytes *
mln_hex_parse(const char *text, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();

    for (text += strspn(text, SEPARATORS); *text != '\0'; text += strspn(text, SEPARATORS)) {
        text = parse_word(text, bytes, error);
        if (text == NULL)
            return NULL;
    }
    if (bytes->len == 0) {
        mln_set_invalid_error(error, _("There are no bytes. Write them in hex, as in A6 01."));
        return NULL;
    }
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
}

char *
mln_hex_format(const guint8 *bytes, gsize size)
{
    GString *text = g_string_sized_new(size * 3);

    for (gsize i = 0; i < size; i++)
        g_string_append_printf(text, "%s%02X", i > 0 ? " " : "", bytes[i]);
    return g_string_free(text, FALSE);
}

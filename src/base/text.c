#include "base/text.h"

#include "base/error.h"

#include <glib/gi18n.h>
#include <string.h>

#define UTF8_MARK "\xEF\xBB\xBF"
/* How much of a file without a byte-order mark is searched for the zero bytes of UTF-16. */
#define SNIFF_BYTES 512
/* No Western word has this many accented letters in a row; other scripts have little else. */
#define FOREIGN_RUN 4
#define FOREIGN_PAIRS 2
#define NO_BREAK_SPACE 0xA0

static guint
count_line(const char *text, gsize offset)
{
    guint line = 1;

    for (gsize i = 0; i < offset; i++)
        line += text[i] == '\n';
    return line;
}

static gboolean
starts_with(const char *data, gsize size, const char *mark)
{
    return size >= strlen(mark) && memcmp(data, mark, strlen(mark)) == 0;
}

/* Punctuation and digits put a zero in every second byte, whatever the language. */
static const char *
find_utf16(const char *data, gsize size)
{
    gsize sample = MIN(size, SNIFF_BYTES);
    gsize zeros[2] = {0, 0};

    if (starts_with(data, size, "\xFF\xFE"))
        return "UTF-16LE";
    if (starts_with(data, size, "\xFE\xFF"))
        return "UTF-16BE";
    for (gsize i = 0; i < sample; i++)
        zeros[i % 2] += data[i] == '\0';
    if (zeros[1] > 4 * zeros[0] && zeros[1] > sample / 8)
        return "UTF-16LE";
    if (zeros[0] > 4 * zeros[1] && zeros[0] > sample / 8)
        return "UTF-16BE";
    return NULL;
}

/* Windows-1252 has these among its quotation marks and dashes, but Western text has them rarely or
 * never. In Shift-JIS, GBK and the DOS code pages they start common characters. */
static gboolean
is_unlikely(guchar byte)
{
    return byte != '\0' && strchr("\x81\x83\x86\x87\x88\x89\x8D\x8F\x90\x98\x9D", byte) != NULL;
}

/* A Western word is mostly plain letters. A word of double-byte characters is at least half other
 * bytes, and has some of the range in which Windows-1252 has its punctuation. */
static gboolean
has_double_byte_word(const char *data, gsize size)
{
    guint n_pairs = 0;
    gboolean has_punctuation = FALSE;

    for (gsize i = 0; i + 1 < size; i++) {
        const guchar lead = data[i];
        const guchar trail = data[i + 1];

        if (lead <= 0x80 || lead == NO_BREAK_SPACE || trail < '@' || trail == '|') {
            n_pairs = 0;
            has_punctuation = FALSE;
            continue;
        }
        /* An apostrophe or an opening quotation mark may stand before an accented letter. */
        has_punctuation |= lead < NO_BREAK_SPACE && strchr("\x84\x8C\x92\x93\x9C", lead) == NULL;
        if (++n_pairs >= FOREIGN_PAIRS && has_punctuation)
            return TRUE;
        i++;
    }
    return FALSE;
}

/* Any bytes pass for Windows-1252, so rule out damaged UTF-8 and the other code pages. */
static gboolean
looks_western(const char *data, gsize size)
{
    gsize n_sound = 0;
    gsize n_stray = 0;
    guint run = 0;

    for (gsize i = 0; i < size; i++) {
        run = (guchar)data[i] > NO_BREAK_SPACE ? run + 1 : 0;
        if (run == FOREIGN_RUN || is_unlikely(data[i]))
            return FALSE;
    }
    if (has_double_byte_word(data, size))
        return FALSE;
    for (const char *c = data; c < data + size;) {
        gunichar character = g_utf8_get_char_validated(c, data + size - c);

        if (g_unichar_validate(character)) {
            n_sound += character > G_MAXINT8;
            c = g_utf8_next_char(c);
        } else {
            n_stray++;
            c++;
        }
    }
    return n_stray > n_sound;
}

static char *
decode_narrow(const char *data, gsize size, gboolean legacy, GError **error)
{
    const char *nul = memchr(data, '\0', size);
    const char *end = NULL;

    if (nul != NULL) {
        mln_set_invalid_error(error,
                              _("line %u: There is a zero byte, so this is not a text file."),
                              count_line(data, nul - data));
        return NULL;
    }
    while (starts_with(data, size, UTF8_MARK)) {
        data += strlen(UTF8_MARK);
        size -= strlen(UTF8_MARK);
        legacy = FALSE;
    }
    if (g_utf8_validate_len(data, size, &end))
        return g_strndup(data, size);

    char *text = NULL;
    if (legacy && looks_western(data, size))
        text = g_convert(data, (gssize)size, "UTF-8", "CP1252", NULL, NULL, NULL);
    if (text == NULL && legacy)
        mln_set_invalid_error(
            error,
            _("line %u: The text is not UTF-8, nor Windows-1252. It may be damaged, or in a "
              "code page such as Shift-JIS. Save the file as UTF-8."),
            count_line(data, end - data));
    else if (text == NULL)
        mln_set_invalid_error(error, _("line %u: The text is not UTF-8. Save the file as UTF-8."),
                              count_line(data, end - data));
    return text;
}

char *
mln_text_decode(GBytes *bytes, gboolean legacy, GError **error)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);

    if (size == 0)
        return g_strdup("");

    const char *utf16 = find_utf16(data, size);
    if (utf16 == NULL)
        return decode_narrow(data, size, legacy, error);

    gsize length = 0;
    g_autofree char *text = g_convert(data, (gssize)size, "UTF-8", utf16, NULL, &length, NULL);
    if (text == NULL) {
        mln_set_invalid_error(error,
                              _("The file starts as UTF-16 text, but is damaged or cut short."));
        return NULL;
    }
    return decode_narrow(text, length, FALSE, error);
}

/* These reorder or break the line that a terminal shows. */
static gboolean
is_layout_control(gunichar c)
{
    return (c >= 0x2028 && c <= 0x202E) || (c >= 0x2066 && c <= 0x2069);
}

char *
mln_text_escape_controls(const char *text)
{
    GString *safe = g_string_sized_new(strlen(text));

    while (*text != '\0') {
        gunichar c = g_utf8_get_char_validated(text, -1);

        if (!g_unichar_validate(c) || c < ' ' || c == 0x7F) {
            g_string_append_printf(safe, "\\x%02X", (guchar)*text++);
            continue;
        }
        if (g_unichar_iscntrl(c) || is_layout_control(c))
            g_string_append_printf(safe, "\\u%04X", c);
        else
            g_string_append_unichar(safe, c);
        text = g_utf8_next_char(text);
    }
    return g_string_free(safe, FALSE);
}

static gboolean
is_blank(const char *text)
{
    gunichar c = g_utf8_get_char(text);

    return g_unichar_isspace(c) || g_unichar_type(c) == G_UNICODE_FORMAT;
}

char *
mln_text_trim(const char *text)
{
    const char *end = text + strlen(text);

    while (text < end && is_blank(text))
        text = g_utf8_next_char(text);
    while (text < end && is_blank(g_utf8_prev_char(end)))
        end = g_utf8_prev_char(end);
    return g_strndup(text, end - text);
}

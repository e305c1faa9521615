#include "jobs/detect/noise.h"

#include <glib/gi18n.h>

#include "base/hex.h"
#include "base/text.h"

#define TEXT_PERCENT 80
#define QUOTED_CHARACTERS_MAX 80
#define QUOTED_BYTES_MAX 12
#define REPLY_SIZE_MIN 5

gboolean
mln_noise_is_text(const GByteArray *noise)
{
    guint n_text = 0;
    guint n_letters = 0;

    for (guint i = 0; i < noise->len; i++) {
        n_text += g_ascii_isprint(noise->data[i]) || g_ascii_isspace(noise->data[i]);
        n_letters += g_ascii_isgraph(noise->data[i]);
    }
    return n_letters > 0 && noise->len > 1 && n_text * 100 >= noise->len * TEXT_PERCENT;
}

/* The length of the shortest start that the rest only repeats. */
static guint
find_period(const guint8 *bytes, guint size)
{
    for (guint period = 1; period <= size / 2; period++) {
        if (memcmp(bytes, bytes + period, size - period) == 0)
            return period;
    }
    return size;
}

gboolean
mln_noise_may_be_replies(const GByteArray *noise)
{
    return !mln_noise_is_text(noise) && find_period(noise->data, noise->len) >= REPLY_SIZE_MIN;
}

/* The first line that has anything in it. */
static char *
quote_text(const GByteArray *noise)
{
    const guint size = find_period(noise->data, noise->len);
    g_autoptr(GString) line = g_string_new(NULL);

    for (guint i = 0; i < size && line->len < QUOTED_CHARACTERS_MAX; i++) {
        const char byte = (char)noise->data[i];

        if (line->len > 0 && (byte == '\r' || byte == '\n'))
            break;
        if (byte != '\0' && (line->len > 0 || !g_ascii_isspace(byte)))
            g_string_append_c(line, byte);
    }
    return mln_text_escape_controls(g_strchomp(line->str));
}

char *
mln_noise_describe(const GByteArray *noise, const char *address, gboolean serial)
{
    if (mln_noise_is_text(noise)) {
        g_autofree char *text = quote_text(noise);

        return g_strdup_printf(_("%s sends text: “%s”. That is not a protocol that Mullion speaks. "
                                 "Check what is connected there."),
                               address, text);
    }

    const guint size = find_period(noise->data, noise->len);
    g_autofree char *hex = mln_hex_format(noise->data, MIN(size, QUOTED_BYTES_MAX));
    g_autofree char *quoted = g_strconcat(hex, size > QUOTED_BYTES_MAX ? " …" : "", NULL);

    if (serial)
        return g_strdup_printf(_("%s sends bytes that are no display's reply: %s. Check what is "
                                 "connected there, and the baud rate."),
                               address, quoted);
    return g_strdup_printf(_("%s sends bytes that are no display's reply: %s. Check what is "
                             "connected there; in a gateway, its baud rate and its heartbeat."),
                           address, quoted);
}

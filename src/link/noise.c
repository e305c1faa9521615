#include "link/noise.h"

#include <string.h>

#include "base/text.h"

/* Fewer could be chance, unless a line ends after them. */
#define LETTERS_MIN 4
#define QUOTED_MAX 120
#define FILLER 0xFF

char *
mln_noise_dup_text(const guint8 *bytes, gsize size)
{
    g_autoptr(GString) text = g_string_new(NULL);
    gboolean line_ended = FALSE;
    guint letters = 0;

    for (gsize i = 0; i < size; i++) {
        const char byte = (char)bytes[i];

        /* Telnet puts a NUL after a lone carriage return. */
        if (g_ascii_isspace(byte) || (byte == '\0' && line_ended)) {
            line_ended |= letters > 0 && (byte == '\r' || byte == '\n');
            if (text->len > 0 && text->str[text->len - 1] != ' ')
                g_string_append_c(text, ' ');
        } else if (g_ascii_iscntrl(byte) && (byte == '\0' || !strchr("\a\x1B", byte))) {
            return NULL;
        } else {
            letters += g_ascii_isgraph(byte);
            g_string_append_c(text, byte);
        }
    }
    if ((letters < LETTERS_MIN && !line_ended) || !g_utf8_validate(text->str, -1, NULL))
        return NULL;
    if (g_utf8_strlen(text->str, -1) > QUOTED_MAX) {
        g_string_truncate(text, g_utf8_offset_to_pointer(text->str, QUOTED_MAX) - text->str);
        g_string_append(text, "…");
    }
    return mln_text_escape_controls(g_strchomp(text->str));
}

gboolean
mln_noise_is_filler(const guint8 *bytes, gsize size)
{
    for (gsize i = 0; i < size; i++) {
        if (bytes[i] != FILLER)
            return FALSE;
    }
    return size > 0;
}

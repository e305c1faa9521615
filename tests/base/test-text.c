#include "base/text.h"

#include <string.h>

#define BYTES(literal) literal, sizeof(literal) - 1

static char *
decode(const char *data, gsize size, gboolean legacy, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(data, size);

    return mln_text_decode(bytes, legacy, error);
}

static void
test_encodings(void)
{
    static const struct {
        const char *data;
        gsize size;
    } forms[] = {
        {BYTES("n,\xC3\xA9,\xE2\x82\xAC")},
        {BYTES("\xEF\xBB\xBFn,\xC3\xA9,\xE2\x82\xAC")},
        {BYTES("\xFF\xFEn\0,\0\xE9\0,\0\xAC\x20")},
        {BYTES("\xFE\xFF\0n\0,\0\xE9\0,\x20\xAC")},
        {BYTES("n\0,\0\xE9\0,\0\xAC\x20")},
        {BYTES("\0n\0,\0\xE9\0,\x20\xAC")},
        {BYTES("n,\xE9,\x80")},
    };

    for (guint i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autofree char *text = decode(forms[i].data, forms[i].size, TRUE, NULL);

        g_assert_cmpstr(text, ==, "n,é,€");
    }
}

static void
test_western_punctuation(void)
{
    static const char western[] = "l’écran „Süd“ – “Été” 55” · œuvre… Größe, d’œil, A–É";
    g_autofree char *bytes = g_convert(western, -1, "CP1252", "UTF-8", NULL, NULL, NULL);
    g_autofree char *text = decode(bytes, strlen(bytes), TRUE, NULL);

    g_assert_cmpstr(text, ==, western);
}

static void
test_refusals(void)
{
    static const struct {
        const char *data;
        gsize size;
        gboolean legacy;
        const char *message;
    } cases[] = {
        {BYTES("one\ntwo \xE9\n"), FALSE, "line 2: The text is not UTF-8"},
        {BYTES("\xEF\xBB\xBFmarked \xE9"), TRUE, "line 1: The text is not UTF-8"},
        {BYTES("a long enough\nline\nwith a \0 in it"), TRUE, "line 3: There is a zero byte"},
        {BYTES("B\xC3\xBCro\nstray \xE9"), TRUE, "line 2: The text is not UTF-8"},
        {BYTES("in Windows-1251: \xD5\xEE\xEB\xEB"), TRUE, "line 1: The text is not UTF-8"},
        {BYTES("Shift-JIS: \x89\xEF\x8B\x63\x8E\xBA"), TRUE, "line 1: The text is not UTF-8"},
        {BYTES("Shift-JIS: \x8E\xF3\x95\x74"), TRUE, "line 1: The text is not UTF-8"},
        {BYTES("Shift-JIS: \x83\x8D\x83\x72"), TRUE, "line 1: The text is not UTF-8"},
        {BYTES("\xFF\xFEn\0,"), TRUE, "The file starts as UTF-16"},
        {BYTES("\xFF\xFEn\0\0\0"), TRUE, "line 1: There is a zero byte"},
    };

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(decode(cases[i].data, cases[i].size, cases[i].legacy, &error));
        g_assert_true(g_str_has_prefix(error->message, cases[i].message));
    }
}

static void
test_escape_controls(void)
{
    g_autofree char *safe = mln_text_escape_controls("é\x1B[2J\n\x7F\xC2\x9B\xFF\u2028|\xE2\x82");

    g_assert_cmpstr(safe, ==, "é\\x1B[2J\\x0A\\x7F\\u009B\\xFF\\u2028|\\xE2\\x82");
}

static void
test_trim(void)
{
    g_autofree char *trimmed = mln_text_trim("\u00A0 \tLobby é\u200B\r\n");
    g_autofree char *blank = mln_text_trim(" \uFEFF ");

    g_assert_cmpstr(trimmed, ==, "Lobby é");
    g_assert_cmpstr(blank, ==, "");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/text/encodings", test_encodings);
    g_test_add_func("/text/western-punctuation", test_western_punctuation);
    g_test_add_func("/text/refusals", test_refusals);
    g_test_add_func("/text/escape-controls", test_escape_controls);
    g_test_add_func("/text/trim", test_trim);
    return g_test_run();
}

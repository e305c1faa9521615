#include "link/sensor/spotread-output.h"

#include <math.h>
#include <string.h>

#include "base/text.h"

#define RESULT "Result is XYZ:"
#define QUOTE_LENGTH_MAX 400

static char *
dup_quote(const char *text)
{
    g_autofree char *start = g_strndup(text, QUOTE_LENGTH_MAX);

    return mln_text_escape_controls(start);
}

static GStrv
split_lines(const char *output)
{
    GStrv lines = g_strsplit_set(output, "\r\n", -1);

    for (char **line = lines; *line != NULL; line++)
        g_strstrip(*line);
    return lines;
}

gboolean
mln_spotread_is_listing(const char *output)
{
    return g_regex_match_simple("usage:|no ports found|no instrument|^\\s*1 = '", output,
                                G_REGEX_RAW | G_REGEX_CASELESS | G_REGEX_MULTILINE, 0);
}

guint
mln_spotread_find_instrument(const char *listing, const char *const *excluded, char **name)
{
    g_autoptr(GRegex) entry =
        g_regex_new("^([1-9][0-9]{0,3}) = '(\\S+) \\((.+)\\)'$", G_REGEX_RAW, 0, NULL);
    g_auto(GStrv) lines = split_lines(listing);

    for (char **line = lines; *line != NULL; line++) {
        g_autoptr(GMatchInfo) match = NULL;
        g_auto(GStrv) parts =
            g_regex_match(entry, *line, 0, &match) ? g_match_info_fetch_all(match) : NULL;

        if (parts == NULL || g_strv_contains(excluded, parts[2]) ||
            g_str_has_prefix(parts[3], "Unknown"))
            continue;
        *name = dup_quote(parts[3]);
        return (guint)g_ascii_strtoull(parts[1], NULL, 10);
    }
    return 0;
}

MlnSpotreadPrompt
mln_spotread_get_prompt(const char *output)
{
    g_autofree char *text = g_strchomp(g_strdup(output));

    if (g_str_has_suffix(text, "key to take a reading:"))
        return MLN_SPOTREAD_READY;
    if (g_str_has_suffix(text, "any other key to retry:"))
        return MLN_SPOTREAD_RETRY;
    if (g_str_has_suffix(text, "Q to abort:") || g_str_has_suffix(text, "S to skip:"))
        return MLN_SPOTREAD_CALIBRATION;
    return MLN_SPOTREAD_BUSY;
}

static gboolean
read_light(const char *text, MlnXyz *light)
{
    double numbers[3];

    for (guint i = 0; i < G_N_ELEMENTS(numbers); i++) {
        char *end = NULL;

        numbers[i] = g_ascii_strtod(text, &end);
        if (end == text || !isfinite(numbers[i]))
            return FALSE;
        text = end;
    }
    /* In the dark, noise may go below zero. */
    *light = (MlnXyz){MAX(numbers[0], 0), MAX(numbers[1], 0), MAX(numbers[2], 0)};
    return TRUE;
}

MlnSpotreadOutcome
mln_spotread_get_outcome(const char *output, MlnXyz *light)
{
    const char *result = strstr(output, RESULT);

    if (result != NULL)
        return read_light(result + strlen(RESULT), light) ? MLN_SPOTREAD_READING
                                                          : MLN_SPOTREAD_MISREAD;
    if (strstr(output, "failed due to communication problem") != NULL)
        return MLN_SPOTREAD_LOST;
    if (strstr(output, "being in the wrong position") != NULL)
        return MLN_SPOTREAD_WRONG_POSITION;
    return strstr(output, "Spot read failed due to") != NULL ? MLN_SPOTREAD_MISREAD
                                                             : MLN_SPOTREAD_NOTHING;
}

static gboolean
is_part_of_instruction(const char *line)
{
    static const char *const others[] = {"Spot read ",   RESULT,    "Calibration complete",
                                         "and then hit", "or hit ", "Hit "};

    for (gsize i = 0; i < G_N_ELEMENTS(others); i++) {
        if (g_str_has_prefix(line, others[i]))
            return FALSE;
    }
    return line[0] != '\0';
}

char *
mln_spotread_dup_instruction(const char *output)
{
    g_auto(GStrv) lines = split_lines(output);
    g_autoptr(GString) text = g_string_new(NULL);

    for (char **line = lines; *line != NULL; line++) {
        if (is_part_of_instruction(*line))
            g_string_append_printf(text, "%s%s", text->len > 0 ? " " : "", *line);
    }
    if (g_str_has_suffix(text->str, ","))
        g_string_truncate(text, text->len - 1);
    if (text->len > 0 && !g_str_has_suffix(text->str, "."))
        g_string_append_c(text, '.');
    return dup_quote(text->str);
}

char *
mln_spotread_dup_complaint(const char *output)
{
    g_auto(GStrv) lines = split_lines(output);
    const char *last = "";

    for (char **line = lines; *line != NULL; line++) {
        /* A usage text follows a diagnostic, and a prompt a failure. */
        if (g_str_has_prefix(*line, "Diagnostic:") || g_str_has_prefix(*line, "Spot read failed") ||
            g_str_has_prefix(*line, "Got fatal error"))
            return dup_quote(*line);
        if (**line != '\0')
            last = *line;
    }
    return dup_quote(last);
}

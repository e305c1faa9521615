#include "site/lists/cells.h"

#include "base/text.h"
#include "site/lists/sheet.h"

#include <string.h>

#define DIGITS "0123456789"
#define PLACEHOLDER_BYTES_MAX 60
#define IPV4 "\\d{1,3}(?:\\.\\d{1,3}){3}"

typedef enum {
    PATTERN_PLACEHOLDER,
    PATTERN_TOTAL,
    PATTERN_IPV4,
    PATTERN_UNFINISHED_IPV4,
    PATTERN_IPV4_WITHIN,
    PATTERN_IPV4_AS_NUMBER,
    PATTERN_IPV4_LOOSELY,
    PATTERN_URL,
    PATTERN_ID,
    PATTERN_BAUD,
    PATTERN_MAC,
    PATTERN_PROSE,
    PATTERN_CONTROLS,
    PATTERN_ODD_SPACE,
    N_PATTERNS,
} Pattern;

static const char *const patterns[N_PATTERNS] = {
    [PATTERN_PLACEHOLDER] =
        "^(?:[-‐‑–—−_?.\\\\/*\\s]+|x+|[x?]{2}(?:[-:. ]?[x?]{2})+|#?n[/.\\\\ "
        "-]?[acv]\\.?|k\\.?\\s?a\\.?|"
        "s/o|0\\.0\\.0\\.0|none|nil|null|unknown|unassigned|pending|later|future|spare|todo|"
        "dynamic|static|auto(?:matic)?|reserved|existing|offline|serial|rs-?232c?|"
        "offen|keine?|unbekannt|entf(?:ä|ae)llt|folgt|ohne|dynamisch|statisch|seriell|"
        "aucune?|n[eé]ant|inconnue?|dynamique|statique|non|no|nein|"
        "default|standard|(?:par )?d[eé]faut|missing|open|fehlt|unklar|bauseits|manquante?|"
        "r[eé]serv[eé]e?|daisy[ -]?chain(?:ed)?|rs-?232-\\p{L}+|on delivery|\\p{L}+\\.|"
        "(?:\\p{L}\\.){2,3}|00(?:[:-]00){5}|(?:dhcp|tb[acd])-(?:r[eé]s\\p{L}*|it|client|kunde)|"
        "(?:dhcp|t\\.?b\\.?[acd]\\.?|n/a)(?:[\\s/(,?*:][^\\d]*)?|"
        "(?:to be|not|no|by|via|see|noch|nicht|wird|siehe|[aà]|non|sans|pas|voir|en)\\s[^\\d]+)$",
    [PATTERN_TOTAL] =
        "^(?:(?:sub|grand|sous)[ -]?)?(?:totals?|totaux|sum|count|(?:zwischen|gesamt)?"
        "summe|gesamt|insgesamt|anzahl|somme)(?:$|[\\s:=(])|"
        "\\s(?:(?:sub|sous)-?)?(?:total|(?:zwischen)?summe|gesamt):?$",
    [PATTERN_IPV4] = "^(?!255\\.)" IPV4 "(?::\\d+|/\\d+)?$",
    [PATTERN_UNFINISHED_IPV4] =
        "^(?=[\\d.]*[a-z?*#_])(?:\\d{1,3}|x{1,3}|[\\dlio]{2,3})"
        "(?:\\.(?:\\d[\\da-z]{0,3}|[a-z]\\d{0,2}|[xyzno?*#_l]{1,3}|tb[acd])){3}"
        "(?::\\d+|/\\d+)?$|^\\d{1,3}\\.\\d{1,3}\\.(?:[x?]+|\\d{1,3}\\.\\d{1,3}[-–_][\\w-]*)$",
    /* Not a mask, nor the start of a range. */
    [PATTERN_IPV4_WITHIN] =
        "(?<![\\w.-])(?!255\\.)" IPV4 "(?::\\d+)?+(?![\\w.:]|\\s?[-–]\\s?\\.?\\d)",
    /* Where a dot groups thousands, a spreadsheet makes a number of 192.168.100.101. */
    [PATTERN_IPV4_AS_NUMBER] =
        "^0?(10|172|192),?([01]\\d\\d|2[0-5]\\d),?([0-2]\\d\\d),?([0-2]\\d\\d)$",
    /* A German or French keypad has a comma for the dot. */
    [PATTERN_IPV4_LOOSELY] = "^(\\d{1,3}) ?[.,] ?(\\d{1,3}) ?[.,] ?(\\d{1,3}) ?[.,] ?(\\d{1,3})$",
    /* The port of a web page is not the one for control. */
    [PATTERN_URL] = "^(?|https?://(\\[[^\\]]+\\]|[^/:\\s]+)(?::\\d+)?|(?:tcp|telnet)://([^/\\s]+))"
                    "(?:/\\S*)?$",
    [PATTERN_PROSE] = "^(?!(?s:.*)\\d[.,:]\\d)\\p{L}\\S*+\\s",
    [PATTERN_CONTROLS] = "\\x1B\\[[\\d;]*[a-z]|[^\\P{Cc}\\t\\n]",
    [PATTERN_ODD_SPACE] = "[\\t\\n\\xA0\\x{2007}\\x{202F}]",
    [PATTERN_ID] = "^(?:(?:id|#|nr\\.?|no\\.?)[ :#]*)?(\\d+)(?: ?\\(\\D*\\))?$",
    /* Displays take eight bits, no parity and one stop bit. */
    [PATTERN_BAUD] = "^(\\d{1,3})[,. ]?(\\d{3})\\s?(?:bauds?|bd|bps)?(?:[ ,/-]+(?:8[ ,/-]*n|n[ "
                     ",/-]*8)[ ,/-]*1)?$",
    [PATTERN_MAC] = "(?<![\\da-f]{2}[:-])\\b[\\da-f]{2}(?:[:-][\\da-f]{2}){5}\\b(?![:-])",
};

static const GRegex *
get_regex(Pattern pattern)
{
    static GRegex *compiled[N_PATTERNS];

    if (g_once_init_enter(&compiled[pattern]))
        g_once_init_leave(&compiled[pattern],
                          g_regex_new(patterns[pattern], G_REGEX_CASELESS, 0, NULL));
    return compiled[pattern];
}

static gboolean
matches(Pattern pattern, const char *text)
{
    return *text != '\0' && g_regex_match(get_regex(pattern), text, 0, NULL);
}

char *
mln_cell_fold(const char *text)
{
    g_autofree char *apart = g_utf8_normalize(text, -1, G_NORMALIZE_NFKD);
    GString *folded = g_string_new(NULL);

    for (const char *at = apart != NULL ? apart : ""; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);

        if (g_unichar_isalnum(character))
            g_string_append_unichar(folded, g_unichar_tolower(character));
        else if (!g_unichar_iszerowidth(character) && folded->len > 0 &&
                 folded->str[folded->len - 1] != ' ')
            g_string_append_c(folded, ' ');
    }
    return g_strchomp(g_string_free(folded, FALSE));
}

gboolean
mln_cell_has_word(const char *folded, const char *words)
{
    for (const char *word = words; *word != '\0'; word += *word == '|') {
        const gsize span = strcspn(word, "|");
        const gboolean open_start = word[0] == '*';
        const gboolean open_end = word[span - 1] == '*';
        const char *letters = word + open_start;
        const gsize length = span - open_start - open_end;

        for (const char *at = strchr(folded, *letters); at != NULL; at = strchr(at + 1, *letters)) {
            if ((open_start || at == folded || at[-1] == ' ') &&
                strncmp(at, letters, length) == 0 &&
                (open_end || at[length] == '\0' || at[length] == ' '))
                return TRUE;
        }
        word += span;
    }
    return FALSE;
}

gboolean
mln_cell_is_placeholder(const char *text)
{
    return strlen(text) <= PLACEHOLDER_BYTES_MAX && matches(PATTERN_PLACEHOLDER, text);
}

gboolean
mln_cell_is_ditto(const char *text)
{
    static const char *const marks[] = {
        "\"",        "''",       "”",    "“",     "„",        "〃",   "-\"-",
        "ditto",     "dito",     "dto.", "idem",  "as above", "same", "same as above",
        "see above", "wie oben", "s.o.", "s. o.",
    };

    for (gsize i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (g_ascii_strcasecmp(text, marks[i]) == 0)
            return TRUE;
    }
    return FALSE;
}

gboolean
mln_cell_is_total(const char *text)
{
    return matches(PATTERN_TOTAL, text);
}

gboolean
mln_cell_is_formula_error(const char *text)
{
    static const char *const errors[] = {
        MLN_SHEET_NO_RESULT, "#REF!",   "#VALUE!", "#NAME?",   "#DIV/0!", "#NUM!", "#NULL!",
        "#SPILL!",           "#BEZUG!", "#WERT!",  "#VALEUR!", "#NOM?",   NULL,
    };

    return *text == '#' && g_strv_contains(errors, text);
}

gboolean
mln_cell_is_path(const char *text)
{
    return (text[0] == '/' && text[1] != '\0') || g_str_has_prefix(text, "./") ||
           g_str_has_prefix(text, "../");
}

gboolean
mln_cell_is_windows_port(const char *text)
{
    guint number = 0;

    if (g_ascii_strncasecmp(text, "COM", strlen("COM")) != 0)
        return FALSE;
    text += strlen("COM");
    return mln_cell_parse_number(text + (*text == ' '), 0, G_MAXINT, &number);
}

gboolean
mln_cell_is_ipv4(const char *text)
{
    return g_ascii_isdigit(*text) && matches(PATTERN_IPV4, text);
}

gboolean
mln_cell_is_prose(const char *text)
{
    return matches(PATTERN_PROSE, text) && !mln_cell_is_windows_port(text);
}

gboolean
mln_cell_is_unfinished_ipv4(const char *text)
{
    return matches(PATTERN_UNFINISHED_IPV4, text);
}

gboolean
mln_cell_parse_number(const char *text, guint min, guint max, guint *value)
{
    g_autofree char *digits = g_strndup(text, strspn(text, DIGITS));
    static const char *const endings[] = {"", ".0", ",0", ".00", ",00", NULL};
    guint64 number = 0;

    if (!g_strv_contains(endings, text + strlen(digits)) ||
        !g_ascii_string_to_unsigned(digits, 10, min, max, &number, NULL))
        return FALSE;
    *value = number;
    return TRUE;
}

/* NULL unless the pattern matches exactly once. */
static char *
expand_only_match(Pattern pattern, const char *text, const char *template)
{
    g_autoptr(GMatchInfo) match = NULL;

    if (!g_regex_match(get_regex(pattern), text, 0, &match))
        return NULL;

    g_autofree char *found = g_match_info_expand_references(match, template, NULL);

    return g_match_info_next(match, NULL) ? NULL : g_steal_pointer(&found);
}

static char *
pick_out(Pattern pattern, const char *text, const char *template)
{
    char *found = *text != '\0' ? expand_only_match(pattern, text, template) : NULL;

    return found != NULL ? found : g_strdup(text);
}

char *
mln_cell_dup_name(const char *text)
{
    g_autofree char *plain =
        g_regex_replace_literal(get_regex(PATTERN_CONTROLS), text, -1, 0, "", 0, NULL);
    g_autofree char *spaced =
        g_regex_replace_literal(get_regex(PATTERN_ODD_SPACE), plain, -1, 0, " ", 0, NULL);
    g_autofree char *trimmed = mln_text_trim(spaced);

    return g_utf8_normalize(trimmed, -1, G_NORMALIZE_NFC);
}

char *
mln_cell_dup_id(const char *text)
{
    return pick_out(PATTERN_ID, text, "\\1");
}

char *
mln_cell_dup_baud(const char *text)
{
    return pick_out(PATTERN_BAUD, text, "\\1\\2");
}

char *
mln_cell_dup_mac(const char *text)
{
    return pick_out(PATTERN_MAC, text, "\\0");
}

char *
mln_cell_dup_address(const char *text)
{
    char *found = NULL;

    if (mln_cell_is_path(text))
        return g_strdup(text);
    if (strpbrk(text, ", ") != NULL && matches(PATTERN_IPV4_LOOSELY, text))
        found = expand_only_match(PATTERN_IPV4_LOOSELY, text, "\\1.\\2.\\3.\\4");
    else if (text[strspn(text, DIGITS ",")] == '\0')
        found = expand_only_match(PATTERN_IPV4_AS_NUMBER, text, "\\1.\\2.\\3.\\4");
    else if (strstr(text, "://") != NULL)
        found = expand_only_match(PATTERN_URL, text, "\\1");
    else if (strpbrk(text, " \n/(*") != NULL)
        found = expand_only_match(PATTERN_IPV4_WITHIN, text, "\\0");
    return found != NULL ? found : g_strdup(text);
}

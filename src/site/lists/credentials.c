#include "site/lists/credentials.h"

#include <string.h>

/* Words that mean nothing else. */
#define SURE                                                                                       \
    "\\p{L}{0,20}(?:pass[ -]?words?|passw[oö]rt(?:er)?|kennw[oö]rt(?:er)?|passwd|passphrase|"    \
    "pass[ -]?code|zugangsdaten|anmeldedaten|zugangscode|geheimzahl)|mots?[ -]de[ -]passe|"        \
    "credentials?|creds|pwd?|p/w|u/p|pswd|mdp|psk|pin[ -]?code|code[ ](?:pin|secret|d.acc[eè]s)|" \
    "(?:access|unlock|lock|security|admin|osd|menu|service)[ -]?code|snmp[ ]community|community[ " \
    "]string|"                                                                                     \
    "(?:api|wi-?fi|wpa[23]?|wlan|access|licen[cs]e|network|secret|pre-?shared|auth)[ -]?"          \
    "(?:key|schlüssel)|cl[eé][ ](?:api|wi-?fi|wpa|secr[eè]te)|user[ -]?name|benutzername|"      \
    "nom[ ]d.utilisateur"
/* Words that also mean other things: a connector has pins, and a test can pass. */
#define UNSURE                                                                                     \
    "pin|pass|secret|token|log-?in|log-?on|(?<!end[ -])user|benutzer|utilisateur|identifiants?|"   \
    "zugang|anmeldung|auth|authentication"
#define START "(?<![\\p{L}\\d])"
#define END "(?![\\p{L}])"
/* "Password on the sticker" tells none. */
#define HARMLESS                                                                                   \
    "(?:protected|required|needed|reset|changed?|unknown|not|on|in|at|from|with|see|"              \
    "siehe|beim?|im|auf|nicht|geändert|voir|dans|sur|chez|requis)(?![^\\s,.;])"
#define NOT_A_SECRET                                                                               \
    "(?![ /-]*(?:fail|thr(?:u|ough)|out|group|gruppe|notes?|manual|guide|screen|du[ "              \
    "]moniteur)" END ")"

typedef enum {
    PATTERN_HEADING,
    PATTERN_PHRASE,
    PATTERN_USER_INFO,
    N_PATTERNS,
} Pattern;

static const char *const patterns[N_PATTERNS] = {
    [PATTERN_HEADING] =
        START "(?:" SURE "|(?:" UNSURE ")" NOT_A_SECRET ")" END "|passw[oö]r[dt]|kennwort",
    /* The group is the colon of a line such as "Web password (admin): text". */
    [PATTERN_PHRASE] = START
    "(?:(?:" SURE "|(?:" UNSURE ")" NOT_A_SECRET ")" END "[^:=,;.\\n]{0,30}([:=])"
    "|(?:" SURE ")" END "[ \\t]++(?!(?:(?:is|ist|est)[ ])?" HARMLESS ")\\S"
    "|(?:" UNSURE ")[ \\t]++(?:(?:is|ist|est)[ ])?(?:\\S{0,40}\\d{3}|\\S{1,40}[ ]?/[ ]?\\S)"
    "|log-?[io]n[ ](?:is|ist|est)[ ](?!" HARMLESS ")\\S|pass[ ]\\p{L}{1,40}\\d"
    "|(?:u:[ ]?|user[ ]|login[ ])\\S{1,40}[ ,/]+(?:p:|pass[ ])"
    "|(?<!/)(?:admin|administrator|root)(?:[ ]?/[ ]?|:)[^\\s/])",
    [PATTERN_USER_INFO] = "(?<=://)[^\\s/]{1,200}@|(?<![^\\s(<])"
                          "(?!(?:mailto|e?-?mail|[ck]onta[ck]t|sips?):)"
                          "[\\w.\\\\-]{1,64}:(?!//)\\S{1,128}@(?=[\\w\\[])",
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

gboolean
mln_credentials_is_heading(const char *heading)
{
    g_autofree char *composed = g_utf8_normalize(heading, -1, G_NORMALIZE_NFKC);

    return composed != NULL &&
           g_regex_match(get_regex(PATTERN_HEADING), g_strdelimit(composed, "\n\t_", ' '), 0, NULL);
}

/* Whether the text before `end` is short enough to belong to a label, as in "Web UI password". */
static gboolean
is_qualifier(const char *line, int end)
{
    guint n_spaces = 0;

    for (int i = 0; i < end; i++) {
        if (strchr(",;.:", line[i]) != NULL)
            return FALSE;
        n_spaces += line[i] == ' ';
    }
    return n_spaces <= 2;
}

/* A comma ends nothing, since it may stand between a user's name and the password. */
static const char *
find_next_sentence(const char *text)
{
    for (; *text != '\0'; text++) {
        if ((text[0] == ';' || text[0] == '.') && text[1] == ' ')
            return text + 2;
    }
    return text;
}

/* Returns whether there was one. `continues` is set if its value stands on the next line. */
static gboolean
cut_phrase(GString *line, gboolean *continues)
{
    g_autoptr(GMatchInfo) match = NULL;
    int start = 0;
    int end = 0;
    int colon = -1;

    if (!g_regex_match(get_regex(PATTERN_PHRASE), line->str, 0, &match))
        return FALSE;
    g_match_info_fetch_pos(match, 0, &start, &end);
    g_match_info_fetch_pos(match, 1, &colon, NULL);
    *continues = colon >= 0 && line->str[end + strspn(line->str + end, " \t\r")] == '\0';
    if (colon >= 0 && is_qualifier(line->str, start)) {
        g_string_truncate(line, 0);
        return TRUE;
    }
    g_string_erase(line, start, find_next_sentence(line->str + end) - line->str - start);
    while (line->len > 0 && strchr(" \t,;:(-", line->str[line->len - 1]) != NULL)
        g_string_truncate(line, line->len - 1);
    return TRUE;
}

static gboolean
cut_user_info(GString *line)
{
    g_autoptr(GMatchInfo) match = NULL;
    int start = 0;
    int end = 0;

    if (strchr(line->str, '@') == NULL ||
        !g_regex_match(get_regex(PATTERN_USER_INFO), line->str, 0, &match))
        return FALSE;
    g_match_info_fetch_pos(match, 0, &start, &end);
    g_string_erase(line, start, end - start);
    return TRUE;
}

char *
mln_credentials_strip(const char *text)
{
    g_auto(GStrv) lines = g_strsplit(text != NULL ? text : "", "\n", 0);
    GString *kept = g_string_new(NULL);
    gboolean continues = FALSE;
    guint n_kept = 0;

    for (guint i = 0; lines[i] != NULL; i++) {
        g_autoptr(GString) line = g_string_new(lines[i]);
        const gboolean is_value = continues;

        continues = FALSE;
        while (cut_user_info(line) || cut_phrase(line, &continues))
            continue;
        if (!is_value && (line->len > 0 || *lines[i] == '\0'))
            g_string_append_printf(kept, "%s%s", n_kept++ > 0 ? "\n" : "", line->str);
    }
    return g_string_free(kept, FALSE);
}

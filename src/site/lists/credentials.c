#include "site/lists/credentials.h"

#include <string.h>

/* Words that mean nothing else. */
#define SURE                                                                                         \
    "\\p{L}{0,20}(?:pass[ -]?words?|passw[oö]rt(?:er)?|kennw[oö]rt(?:er)?|passwd|passphrase|"      \
    "pass[ -]?codes?|zugangsdaten|anmeldedaten|(?:zugangs|sperr|freischalt|sicherheits)code|"        \
    "geheimzahl)|mots?[ -]de[ -]passe|credentials?|creds|pwd?s?|p/w|u/p|pswd|passw|kennw|mdp|"       \
    "m\\.d\\.p|psk|pin[ -]?codes?|"                                                                  \
    "(?:admin|osd|men[uü]|ger[aä]te|service|web)(?:pin|pwd?|pass|login|user)|"                     \
    "code[ ](?:pin|secret|admin|osd|d.acc[eè]s|de[ ](?:(?:d[eé])?verrouillage|s[eé]curit[eé]))|" \
    "(?:access|unlock|lock|security|admin|osd|men[uü]|service|keypad|pairing|door|alarm)"           \
    "[ -]?codes?|snmp[ ]community|community[ ]string|"                                               \
    "(?:api|wi-?fi|wpa[23]?|wlan|access|licen[cs]e|network|secret|pre-?shared|auth)[ -]?"            \
    "(?:key|schlüssel)|cl[eé][ ](?:api|wi-?fi|wpa|secr[eè]te)|user[ -]?(?:names?|id)|"            \
    "(?:benutzer|nutzer|anmelde|login)(?:name|kennung)|nom[ ]d.utilisateur"
/* Words that also mean other things: a connector has pins, and a test can pass. */
#define UNSURE                                                                                     \
    "pin|pass|secrets?|token|log-?ins?|log-?on|(?<!end[ -])user|(?:be)?nutzer|utilisateur|"        \
    "identifiants?|zugang|anmeldung|auth|authentication"
#define START "(?<![\\p{L}\\d])"
#define END "(?![\\p{L}])"
/* "Password on the sticker" tells none. */
#define HARMLESS                                                                                   \
    "(?:protected|required|needed|reset|changed?|unknown|not|on|in|at|from|with|see|"              \
    "siehe|beim?|im|auf|nicht|geändert|voir|dans|sur|chez|requis)(?![^\\s,.;])"
#define IS "(?:is|ist|est|lautet)"
#define PIN "\\d{4,8}(?!\\d)"
/* A word with a digit or a sign after a letter, or a PIN. */
#define CRYPTIC "(?:\\S{0,40}\\p{L}[\\d!#$%&*@]|" PIN ")"
#define NOT_A_SECRET                                                                               \
    "(?![ /-]*(?:fail|thr(?:u|ough)|out|group|gruppe|notes?|manual|guide|screen|du[ "              \
    "]moniteur)" END ")"

typedef enum {
    PATTERN_HEADING,
    PATTERN_VAGUE_HEADING,
    PATTERN_VALUE,
    PATTERN_PHRASE,
    PATTERN_IN_NAME,
    PATTERN_USER_INFO,
    N_PATTERNS,
} Pattern;

static const char *const patterns[N_PATTERNS] = {
    [PATTERN_HEADING] =
        START "(?:" SURE "|(?:" UNSURE ")" NOT_A_SECRET ")" END "|passw[oö]r[dt]|kennwort|^pins$",
    [PATTERN_VAGUE_HEADING] =
        "^(?:(?:web|remote|admin|default|device|osd|menu|ir)[ -]?)?(?:codes?|keys?|access|"
        "accounts?|admin|web|ui|gui|interface|lock|security|community|users|un|konto|kennung|"
        "schl[uü]ssel|zugriff|compte|acc[eè]s|cl[eé])$",
    /* Not a link, nor a tag such as "AV-101". */
    [PATTERN_VALUE] = "^(?!\\w+://|(?-i:[A-Z\\d]+(?:[-./][A-Z\\d]+)+$))(?:" PIN "$|admin$|root$|"
                      "(?=\\S{6,64}$)" CRYPTIC "|\\S{1,40}[ ]?[/:][ ]?" CRYPTIC ")",
    /* The group is the colon of a line such as "Web password (admin): text". */
    [PATTERN_PHRASE] = START
    "(?|(?:" SURE "|(?:" UNSURE ")" NOT_A_SECRET ")" END "(?:\\.|[^:=,;.\\n]{0,30})([:=])"
    "|^(?:" SURE ")()$"
    "|(?:" SURE ")[-(#](?!" HARMLESS ")" CRYPTIC "|(?:pwd?|passw|kennw|mdp)\\.[ ]?\\S"
    "|(?:" SURE ")[ ][^,;.\\n]{0,30}?\\b(?:" IS "|(?:changed|reset|set)[ ]to|geändert[ ]auf|"
    "chang[eé][ ]en)[ ](?!" HARMLESS "|default|factory)\\S"
    "|pin" END "[^,;.\\n\\d]{0,25}" PIN "|" PIN "[ ]" IS "[ ]\\p{L}{1,3}[ ](?:pin|" SURE ")" END
    "|(?<!\\p{L}[ -])code[ :=#]+" PIN "|(?:un)?lock(?:ed)?[ ]with[ ]" PIN "|key=\\S"
    "|(?:log-?[io]n|zugang)[ ](?:\\p{L}{1,10}[ ])?(?:admin|administrator|root)[ ,]+\\S"
    "|(?<!/)(?:service|tech|installer|operator|support|guest|user)[ ]?/[ ]?" CRYPTIC "|(?:" SURE
    ")" END "[ \\t]++(?!(?:(?:is|ist|est)[ ])?" HARMLESS ")\\S"
    "|(?:" UNSURE ")[ \\t]++(?:(?:is|ist|est)[ ])?(?:\\S{0,40}\\d{3}|\\S{1,40}[ ]?/[ ]?\\S)"
    "|log-?[io]n[ ](?:is|ist|est)[ ](?!" HARMLESS ")\\S|pass[ ]\\p{L}{1,40}\\d"
    "|(?:u:[ ]?|user[ ]|login[ ])\\S{1,40}[ ,/]+(?:p:|pass[ ])"
    "|(?<!/)(?:admin|administrator|root)(?:[ ]?/[ ]?|:)[^\\s/])",
    /* Stricter, since a display may well be called "Admin: Hall" or "PW 2". */
    [PATTERN_IN_NAME] = START
    "(?:(?:pass[ -]?word|passwort|kennwort|mot[ ]de[ ]passe|pwd?|mdp|pin|log-?in)"
    "[ ]?[:=][ ]?\\S{4}|(?:pin|pin[ -]?code)[ #]?" PIN
    "|(?:password|passwort|kennwort|mot[ ]de[ ]passe)[ ]" CRYPTIC "|admin[ ]?/[ ]?(?:admin" END "|"
    "(?=\\S{5}|" PIN ")" CRYPTIC "))",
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

gboolean
mln_credentials_is_vague_heading(const char *heading)
{
    return g_regex_match(get_regex(PATTERN_VAGUE_HEADING), heading, 0, NULL);
}

gboolean
mln_credentials_is_likely_value(const char *cell)
{
    return g_regex_match(get_regex(PATTERN_VALUE), cell, 0, NULL);
}

char *
mln_credentials_strip_from_name(const char *name)
{
    g_autoptr(GMatchInfo) match = NULL;
    int end = 0;

    if (*name == '\0' || !g_regex_match(get_regex(PATTERN_IN_NAME), name, 0, &match))
        return g_strdup(name);
    g_match_info_fetch_pos(match, 0, &end, NULL);

    const char *bracket = g_strrstr_len(name, end, "(");

    if (bracket != NULL && memchr(bracket, ')', name + end - bracket) == NULL)
        end = (int)(bracket - name);
    while (end > 0 && strchr(" \t\n,;:[-", name[end - 1]) != NULL)
        end--;
    return g_strndup(name, end);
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

#include "site/display/setting-search.h"

#include <string.h>

typedef enum {
    MATCH_EXACT,
    MATCH_WORD_START, /* of the label or the name */
    MATCH_LABEL,
    MATCH_ELSEWHERE,
    MATCH_NONE,
} Match;

/* Lower case with no accents, and one space before each word. */
static char *
fold(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *lower = g_utf8_casefold(valid, -1);
    g_autofree char *split = g_utf8_normalize(lower, -1, G_NORMALIZE_ALL);
    GString *folded = g_string_new(NULL);
    gboolean in_word = FALSE;

    for (const char *at = split; *at != '\0'; at = g_utf8_next_char(at)) {
        gunichar character = g_utf8_get_char(at);

        if (g_unichar_ismark(character))
            continue;
        if (g_unichar_isalnum(character)) {
            g_string_append(folded, in_word ? "" : " ");
            g_string_append_unichar(folded, character);
        }
        in_word = g_unichar_isalnum(character);
    }
    return g_string_free(folded, FALSE);
}

static char *
fold_details(const MlnCommonSetting *setting)
{
    g_autoptr(GString) text = g_string_new(setting->explanation);
    const GArray *numbers = setting->field.number_names;

    g_string_append_printf(text, " %s %s %s", setting->label, setting->name,
                           mln_topic_get_label(setting->first->topic));
    for (guint i = 0; i < mln_common_setting_get_n_choices(setting); i++) {
        const char *value = mln_common_setting_get_choice(setting, i);
        g_autofree char *label = mln_common_setting_dup_value_label(setting, value);

        g_string_append_printf(text, " %s %s", label, value);
    }
    for (guint i = 0; numbers != NULL && i < numbers->len; i++)
        g_string_append_printf(text, " %s", g_array_index(numbers, MlnChoice, i).name);
    return fold(text->str);
}

/* A word may stand within another, as German joins them, unless `at_start` is set. */
static gboolean
has_all(const char *text, GStrv words, gboolean at_start)
{
    for (; *words != NULL; words++) {
        g_autofree char *needle = g_strconcat(at_start ? " " : "", *words, NULL);

        if (strstr(text, needle) == NULL)
            return FALSE;
    }
    return TRUE;
}

static Match
match(const MlnCommonSetting *setting, const char *query, GStrv words)
{
    g_autofree char *label = fold(setting->label);
    g_autofree char *name = fold(setting->name);
    g_autofree char *both = g_strconcat(label, name, NULL);
    g_autofree char *details = NULL;

    if (g_str_equal(query, label) || g_str_equal(query, name))
        return MATCH_EXACT;
    if (has_all(both, words, TRUE))
        return MATCH_WORD_START;
    if (has_all(both, words, FALSE))
        return MATCH_LABEL;
    details = fold_details(setting);
    return has_all(details, words, FALSE) ? MATCH_ELSEWHERE : MATCH_NONE;
}

GPtrArray *
mln_common_settings_search(const GPtrArray *settings, const char *query)
{
    g_autofree char *folded = fold(query);
    GPtrArray *found = g_ptr_array_new();

    if (*folded == '\0')
        return found;

    g_auto(GStrv) words = g_strsplit(folded + 1, " ", 0);
    g_autofree Match *matches = g_new0(Match, settings->len);

    for (guint i = 0; i < settings->len; i++)
        matches[i] = match(settings->pdata[i], folded, words);
    for (Match rank = MATCH_EXACT; rank < MATCH_NONE; rank++) {
        for (guint i = 0; i < settings->len; i++) {
            if (matches[i] == rank)
                g_ptr_array_add(found, settings->pdata[i]);
        }
    }
    return found;
}

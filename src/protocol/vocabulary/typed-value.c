#include "protocol/vocabulary/typed.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/spelling.h"
#include "base/text.h"
#include "protocol/field.h"
#include "protocol/vocabulary/spellings.h"

#define PERCENT 100
#define NOON 12
#define N_DAYS 7
#define DAY_LETTERS_MIN 2
#define TYPED_LENGTH_MAX 2000
#define CODE_WORD "code"

static const char *const days[N_DAYS] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun"};

static gboolean
has(const MlnField *field, const char *name)
{
    return mln_field_find_name(field, name) != NULL;
}

static gboolean
has_key(const char *text, const char *key)
{
    g_autofree char *own = mln_spelling_dup_key(text);

    return g_str_equal(own, key);
}

/* The one value with this label that the field takes. A lock is "on" when it is locked. */
static char *
read_label(const MlnField *field, const char *text)
{
    const GPtrArray *names = mln_spellings_find_values(text);
    const gboolean is_lock = has(field, "locked") && !has(field, "on") && !has(field, "off");
    g_autofree char *found = NULL;

    for (guint i = 0; names != NULL && i < names->len; i++) {
        const char *name = names->pdata[i];

        if (is_lock && g_str_equal(name, "on"))
            name = "locked";
        else if (is_lock && g_str_equal(name, "off"))
            name = "unlocked";

        g_autofree char *value = mln_field_check(field, name, NULL);

        if (value != NULL && found != NULL && !g_str_equal(value, found))
            return NULL;
        if (found == NULL)
            found = g_steal_pointer(&value);
    }
    return g_steal_pointer(&found);
}

static char *
read_choice(const MlnField *field, const char *text)
{
    g_autofree char *key = mln_spelling_dup_key(text);
    g_autofree char *in_kelvin = g_strconcat(key, "k", NULL);

    for (guint i = 0; i < field->choices->len; i++) {
        const char *name = g_array_index(field->choices, MlnChoice, i).name;

        if (has_key(name, key) || (g_ascii_isdigit(key[0]) && g_str_equal(name, in_kelvin)))
            return mln_field_check(field, name, NULL);
    }
    /* Among more than two values, a digit could as well be the display's own code. */
    if (field->type == MLN_FIELD_CHOICE && field->choices->len == 2 && has(field, "on") &&
        (g_str_equal(text, "0") || g_str_equal(text, "1")))
        return mln_field_check(field, text[0] == '1' ? "on" : "off", NULL);
    if (field->open && g_str_has_prefix(key, CODE_WORD))
        return mln_field_check(field, key + strlen(CODE_WORD), NULL);
    return read_label(field, text);
}

/* A level runs up from nothing and has no unit, so a share of it means something. */
static gboolean
is_level(const MlnField *field, const MlnTerm *term)
{
    return (field->min == 0 || (field->min > 0 && field->max == PERCENT)) &&
           (term == NULL || (term->unit == NULL && (term->traits & MLN_TRAIT_PLACE) == 0));
}

/* A whole number, bare or with the field's unit, or a percentage of its top value. */
static gboolean
read_amount(const MlnField *field, const char *text, int *amount)
{
    const MlnTerm *term = mln_vocabulary_find(field->name);
    const gsize n_signs = text[0] == '-' || text[0] == '+' ? 1 : 0;
    g_autofree char *digits = g_strndup(text, n_signs + strspn(text + n_signs, "0123456789"));
    g_autofree char *unit = mln_text_trim(text + strlen(digits));
    g_autofree char *key = mln_spelling_dup_key(unit);
    const int scale = MAX(field->scale, 1);

    if (!mln_value_to_int(digits, amount))
        return FALSE;
    if (g_str_equal(unit, "%") && is_level(field, term) && *amount >= 0 && *amount <= PERCENT) {
        const gint64 whole = (gint64)PERCENT * scale;

        *amount = (int)(((gint64)*amount * field->max + whole / 2) / whole * scale);
        return TRUE;
    }
    return unit[0] == '\0' ||
           (term != NULL && term->unit != NULL &&
            (has_key(term->unit, key) || has_key(mln_spellings_translate(term->unit), key)));
}

static char *
read_number(const MlnField *field, const char *text)
{
    int amount = 0;

    if (!read_amount(field, text, &amount))
        return NULL;

    g_autofree char *number = g_strdup_printf("%d", amount);

    return mln_field_check(field, number, NULL);
}

/* "7.30", "7h30", "19h", "7 pm", "7:30 a.m." */
static char *
read_time(const MlnField *field, const char *text)
{
    g_auto(GStrv) parts =
        g_regex_split_simple("^([0-9]{1,2})(?:[:.h]([0-9]{2})|h|(?= ?[ap])) ?(?:([ap])\\.?m\\.?)?$",
                             text, G_REGEX_CASELESS, 0);
    const guint n_parts = g_strv_length(parts);
    int hour = 0;

    /* The groups stand between the empty texts before and after the match. */
    if (n_parts < 3 || !mln_value_to_int(parts[1], &hour))
        return NULL;
    if (parts[3] != NULL && parts[3][0] != '\0') {
        if (hour < 1 || hour > NOON)
            return NULL;
        hour = hour % NOON + (g_ascii_tolower(parts[3][0]) == 'p' ? NOON : 0);
    }

    g_autofree char *time = g_strdup_printf("%d:%s", hour, parts[2][0] != '\0' ? parts[2] : "00");

    return mln_field_check(field, time, NULL);
}

/* By the start of its name, as in "Thurs", "Do" or "jeu."; -1 unless exactly one day fits. */
static int
find_day(const char *text)
{
    g_autofree char *bare = g_strdelimit(g_strdup(text), ".", ' ');
    g_autofree char *key = mln_spelling_dup_key(bare);
    int found = -1;

    for (int day = 0; strlen(key) >= DAY_LETTERS_MIN && day < N_DAYS; day++) {
        g_auto(GStrv) spellings = mln_spellings_dup_for_value(days[day]);

        for (char **spelling = spellings; *spelling != NULL; spelling++) {
            g_autofree char *own = mln_spelling_dup_key(*spelling);

            if (!g_str_has_prefix(own, key))
                continue;
            if (found >= 0 && found != day)
                return -1;
            found = day;
        }
    }
    return found;
}

/* One day, or a span such as "mon-fri" or "fri-mon". */
static char *
read_days(const char *text)
{
    g_auto(GStrv) ends = g_regex_split_simple("-|–|\\.\\.| to ", text, G_REGEX_CASELESS, 0);
    const guint n_ends = g_strv_length(ends);
    const int first = n_ends == 1 || n_ends == 2 ? find_day(ends[0]) : -1;
    const int last = n_ends == 2 ? find_day(ends[1]) : first;

    if (first < 0 || last < 0)
        return NULL;

    GString *list = g_string_new(days[first]);

    for (int day = first; day != last;) {
        day = (day + 1) % N_DAYS;
        g_string_append_printf(list, ",%s", days[day]);
    }
    return g_string_free(list, FALSE);
}

/* `wrong` gets the first word that is not understood. */
static char *
read_many(const MlnField *field, const char *text, char **wrong)
{
    g_auto(GStrv) words = g_strsplit_set(text, ",;", -1);

    for (guint i = 0; words[i] != NULL; i++) {
        g_autofree char *word = mln_text_trim(words[i]);
        char *value = mln_field_check(field, word, NULL);

        if (value == NULL)
            value = read_choice(field, word);
        if (value == NULL && has(field, days[0]))
            value = read_days(word);
        if (value == NULL) {
            *wrong = g_steal_pointer(&word);
            return NULL;
        }
        g_free(words[i]);
        words[i] = value;
    }

    g_autofree char *joined = g_strjoinv(",", words);

    return mln_field_check(field, joined, NULL);
}

static char *
read_loosely(const MlnField *field, const char *text, char **wrong)
{
    if (field->type == MLN_FIELD_TEXT || field->type == MLN_FIELD_NONE)
        return NULL;
    if (field->type == MLN_FIELD_LIST || field->type == MLN_FIELD_FLAGS)
        return read_many(field, text, wrong);

    char *value = read_choice(field, text);

    if (value == NULL && field->type == MLN_FIELD_TIME)
        return read_time(field, text);
    return value == NULL && mln_field_has_range(field) ? read_number(field, text) : value;
}

static void
suggest_value(const MlnField *field, const char *text, GError **error)
{
    g_autoptr(MlnSuggestion) suggestion = mln_suggestion_new(text);

    for (guint i = 0; i < field->choices->len; i++) {
        const MlnChoice *choice = &g_array_index(field->choices, MlnChoice, i);
        g_auto(GStrv) spellings = mln_spellings_dup_for_value(choice->name);

        for (guint k = 0; choice->use == MLN_CHOICE_OFFERED && spellings[k] != NULL; k++)
            mln_suggestion_offer(suggestion, spellings[k], choice->name);
    }
    mln_suggestion_add_to_error(suggestion, error);
}

static char *
dup_tidy(const char *typed)
{
    g_autofree char *valid = g_utf8_make_valid(typed, -1);

    return mln_text_trim(valid);
}

static gboolean
may_mean_step(const MlnField *field, const char *text)
{
    int amount = 0;

    return mln_field_has_range(field) && field->min >= 0 && (text[0] == '+' || text[0] == '-') &&
           read_amount(field, text + 1, &amount);
}

gboolean
mln_typed_check_preset_sign(const MlnField *field, const char *typed, GError **error)
{
    g_autofree char *text = dup_tidy(typed);

    return !may_mean_step(field, text) ||
           mln_set_invalid_error(
               error,
               _("%s cannot be “%s”. A preset has no steps: it holds the value to reach, from %d "
                 "to %d with no sign."),
               field->name, text, field->min, field->max);
}

static gboolean
check_sign(const MlnField *field, const char *text, GError **error)
{
    if (!may_mean_step(field, text))
        return TRUE;
    return mln_set_invalid_error(
        error, _("%s cannot be “%s”. It takes %d to %d, with no sign. For a step, write %s%c=%s."),
        field->name, text, field->min, field->max, field->name, text[0], text + 1);
}

char *
mln_typed_read_value(const MlnField *field, const char *typed, GError **error)
{
    g_autofree char *text = dup_tidy(typed);
    g_autofree char *wrong = NULL;
    g_autoptr(GError) cause = NULL;

    if (!check_sign(field, text, error))
        return NULL;

    char *value = mln_field_check(field, text, &cause);

    if (value == NULL && text[0] != '\0' && strlen(text) <= TYPED_LENGTH_MAX)
        value = read_loosely(field, text, &wrong);
    if (value == NULL) {
        g_propagate_error(error, g_steal_pointer(&cause));
        suggest_value(field, wrong != NULL ? wrong : text, error);
    }
    return value;
}

gboolean
mln_typed_read_step(const MlnField *field, const char *typed, int *size, GError **error)
{
    g_autofree char *text = dup_tidy(typed);
    g_autofree char *quoted = mln_text_escape_controls(text);
    g_autofree char *range = mln_field_describe_range(field);

    if (!mln_field_has_range(field))
        return mln_set_invalid_error(error, _("%s is no number, so it has no steps. It takes %s."),
                                     field->name, range);
    if (!g_ascii_isdigit(text[0]) || !read_amount(field, text, size) ||
        *size % MAX(field->scale, 1) != 0)
        return mln_set_invalid_error(
            error, _("A step of %s cannot be “%s”. Give a number with no sign, such as %d."),
            field->name, quoted, MAX(field->scale, 1));
    return TRUE;
}

MlnValues *
mln_typed_respell(const MlnProfile *profile, const MlnValues *typed)
{
    gpointer only = (gpointer)profile;
    MlnValues *values = mln_values_new();

    for (guint i = 0; i < mln_values_get_size(typed); i++) {
        const char *word = mln_values_get_name_at(typed, i);
        const char *text = mln_values_get_at(typed, i);
        g_autofree char *name = mln_typed_dup_setting_name(&(GPtrArray){&only, 1}, word, NULL);
        const MlnSetting *setting = name != NULL ? mln_profile_find(profile, name) : NULL;
        g_autofree char *value =
            setting != NULL ? mln_typed_read_value(setting->field, text, NULL) : NULL;

        mln_values_set(values, name != NULL ? name : word, value != NULL ? value : text);
    }
    return values;
}

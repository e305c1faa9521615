#include "base/spelling.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"

#define SUGGESTIONS_MAX 3
#define KEY_LENGTH_MAX 256 /* longer words are compared by their start */
#define PART_LENGTH_MIN 3
#define LETTERS_PER_SLIP 4
#define SLIPS_MAX 3
/* A word that only begins another ranks after every misspelling. */
#define RANK_PART (SLIPS_MAX + 1)
#define RANK_FAR G_MAXUINT

struct MlnSuggestion {
    char *key;
    guint rank;
    GPtrArray *names; /* those of that rank */
};

static char *
dup_folded(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *folded = g_utf8_casefold(valid, -1);

    return g_utf8_normalize(folded, -1, G_NORMALIZE_ALL);
}

static gboolean
is_separator(gunichar character)
{
    return g_unichar_isspace(character) ||
           g_unichar_type(character) == G_UNICODE_DASH_PUNCTUATION ||
           g_utf8_strchr("_,()'’", -1, character) != NULL;
}

char *
mln_spelling_dup_key(const char *text)
{
    g_autofree char *folded = g_strstrip(dup_folded(text));
    GString *key = g_string_new(folded[0] == '-' ? "-" : "");
    gboolean parted = FALSE;

    for (const char *at = folded; *at != '\0'; at = g_utf8_next_char(at)) {
        const gunichar character = g_utf8_get_char(at);

        if (is_separator(character)) {
            parted = key->len > 0 && g_ascii_isdigit(key->str[key->len - 1]);
        } else if (!g_unichar_ismark(character)) {
            if (parted && g_unichar_isdigit(character))
                g_string_append_c(key, ' ');
            g_string_append_unichar(key, character);
            parted = FALSE;
        }
    }
    if (g_str_has_suffix(folded, "-"))
        g_string_append_c(key, '-');
    return g_string_free(key, FALSE);
}

void
mln_spelling_set_ambiguous(GError **error, const char *typed, const char *first, const char *second)
{
    g_autofree char *quoted = mln_text_escape_controls(typed);

    mln_set_invalid_error(error, _("“%s” may mean “%s” or “%s”. Type one of them exactly."), quoted,
                          first, second);
}

const char *
mln_spelling_match(const char *typed, const char *const *names, GError **error)
{
    g_autofree char *wanted = dup_folded(typed);
    const char *found = NULL;

    for (guint i = 0; names[i] != NULL; i++) {
        if (g_str_equal(names[i], typed))
            return names[i];
    }
    for (guint i = 0; names[i] != NULL; i++) {
        g_autofree char *folded = dup_folded(names[i]);

        if (!g_str_equal(folded, wanted))
            continue;
        if (found != NULL) {
            mln_spelling_set_ambiguous(error, typed, found, names[i]);
            return NULL;
        }
        found = names[i];
    }
    return found;
}

/* Letters added, dropped, changed, or swapped with a neighbor. */
static guint
count_slips(const char *a, guint n_a, const char *b, guint n_b)
{
    guint rows[3][KEY_LENGTH_MAX + 1] = {{0}};

    for (guint i = 0; i <= n_a; i++) {
        guint *row = rows[i % 3];
        const guint *above = rows[(i + 2) % 3];
        const guint *two_above = rows[(i + 1) % 3];

        for (guint k = 0; k <= n_b; k++) {
            if (i == 0 || k == 0) {
                row[k] = i + k;
                continue;
            }
            row[k] = MIN(MIN(above[k], row[k - 1]) + 1, above[k - 1] + (a[i - 1] != b[k - 1]));
            if (i > 1 && k > 1 && a[i - 1] == b[k - 2] && a[i - 2] == b[k - 1])
                row[k] = MIN(row[k], two_above[k - 2] + 1);
        }
    }
    return rows[n_a % 3][n_b];
}

static guint
rank_keys(const char *typed, const char *known)
{
    const guint n_typed = MIN(strlen(typed), KEY_LENGTH_MAX);
    const guint n_known = MIN(strlen(known), KEY_LENGTH_MAX);
    const guint shorter = MIN(n_typed, n_known);
    const guint longer = MAX(n_typed, n_known);
    const guint allowed = MIN((longer + 1) / LETTERS_PER_SLIP, SLIPS_MAX);
    const guint slips =
        longer - shorter <= allowed ? count_slips(typed, n_typed, known, n_known) : RANK_FAR;

    if (slips <= allowed)
        return slips;
    return shorter >= PART_LENGTH_MIN && strncmp(typed, known, shorter) == 0 ? RANK_PART : RANK_FAR;
}

MlnSuggestion *
mln_suggestion_new(const char *typed)
{
    MlnSuggestion *self = g_new(MlnSuggestion, 1);

    *self = (MlnSuggestion){mln_spelling_dup_key(typed), RANK_FAR,
                            g_ptr_array_new_with_free_func(g_free)};
    return self;
}

void
mln_suggestion_free(MlnSuggestion *self)
{
    g_free(self->key);
    g_ptr_array_unref(self->names);
    g_free(self);
}

void
mln_suggestion_offer(MlnSuggestion *self, const char *spelling, const char *name)
{
    g_autofree char *key = mln_spelling_dup_key(spelling);
    const guint rank = rank_keys(self->key, key);

    if (rank == RANK_FAR || rank > self->rank)
        return;
    if (rank < self->rank)
        g_ptr_array_set_size(self->names, 0);
    self->rank = rank;
    if (self->names->len < SUGGESTIONS_MAX &&
        !g_ptr_array_find_with_equal_func(self->names, name, g_str_equal, NULL))
        g_ptr_array_add(self->names, g_strdup(name));
}

void
mln_suggestion_offer_names(MlnSuggestion *self, const char *const *names)
{
    for (; *names != NULL; names++)
        mln_suggestion_offer(self, *names, *names);
}

const char *
mln_suggestion_get_best(const MlnSuggestion *self)
{
    return self->names->len > 0 ? self->names->pdata[0] : NULL;
}

char *
mln_suggestion_dup_message(const MlnSuggestion *self, const char *message)
{
    const char *const *names = (const char *const *)self->names->pdata;

    switch (self->names->len) {
    case 0:
        return g_strdup(message);
    case 1:
        /* Translators: the first %s is a sentence that says what is wrong. */
        return g_strdup_printf(_("%s Did you mean “%s”?"), message, names[0]);
    case 2:
        return g_strdup_printf(_("%s Did you mean “%s” or “%s”?"), message, names[0], names[1]);
    default:
        return g_strdup_printf(_("%s Did you mean “%s”, “%s” or “%s”?"), message, names[0],
                               names[1], names[2]);
    }
}

void
mln_suggestion_add_to_error(const MlnSuggestion *self, GError **error)
{
    if (error == NULL || *error == NULL)
        return;

    g_autofree char *plain = (*error)->message;

    (*error)->message = mln_suggestion_dup_message(self, plain);
}

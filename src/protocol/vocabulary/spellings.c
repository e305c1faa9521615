#include "protocol/vocabulary/spellings.h"

#include <glib/gi18n.h>
#include <string.h>

#include "base/spelling.h"
#include "protocol/vocabulary/tables.h"

#define PAGE_MARK "#"
#define WORKING_DAYS "mon,tue,wed,thu,fri"
#define ALL_DAYS WORKING_DAYS ",sat,sun"

typedef struct {
    GHashTable *translations; /* English label -> the user's */
    GHashTable *labels;       /* value's name -> English label */
    GHashTable *values;       /* key of a spelling -> GPtrArray of names */
} Index;

/* Words that are no label, but leave no doubt. */
static const MlnValueTerm other_words[] = {
    {"on", "true"},
    {"on", N_("Yes")},
    {"on", "enable"},
    {"on", "enabled"},
    {"off", "false"},
    {"off", N_("No")},
    {"off", "disable"},
    {"off", "disabled"},
    {"off", N_("Standby")},
    {"locked", "lock"},
    {"unlocked", "unlock"},
    {"auto", "automatic"},
    {"displayport", "dp"},
    {"displayport", "dp1"},
    {"displayport", "displayport1"},
    {"displayport2", "dp2"},
    {"dvi", "dvi-d"},
    {"vga", "vga1"},
    {"usb", "usb1"},
    {"usb-c", "usb-c1"},
    {"ok", "enter"},
    {"none", N_("No days")},
    {ALL_DAYS, N_("Every day")},
    {ALL_DAYS, N_("All")},
    {ALL_DAYS, "daily"},
    {WORKING_DAYS, "weekdays"},
    {WORKING_DAYS, "workdays"},
    {"sat,sun", "weekend"},
    {"sat,sun", "weekends"},
};

static void
note_label(Index *index, const char *label)
{
    if (label != NULL)
        g_hash_table_insert(index->translations, (gpointer)label, (gpointer)_(label));
}

static void
note_value(Index *index, const MlnValueTerm *value)
{
    const char *const spellings[] = {value->label, _(value->label)};

    note_label(index, value->label);
    for (gsize i = 0; i < G_N_ELEMENTS(spellings); i++) {
        g_autofree char *key = mln_spelling_dup_key(spellings[i]);
        GPtrArray *names = g_hash_table_lookup(index->values, key);

        if (names == NULL) {
            names = g_ptr_array_new();
            g_hash_table_insert(index->values, g_steal_pointer(&key), names);
        }
        if (!g_ptr_array_find(names, value->name, NULL))
            g_ptr_array_add(names, (gpointer)value->name);
    }
}

static const Index *
get_index(void)
{
    static Index index;
    static gsize built;

    if (g_once_init_enter(&built)) {
        index.translations = g_hash_table_new(g_str_hash, g_str_equal);
        index.labels = g_hash_table_new(g_str_hash, g_str_equal);
        index.values = g_hash_table_new(g_str_hash, g_str_equal);
        for (gsize i = 0; i < mln_vocabulary_n_terms; i++) {
            note_label(&index, mln_vocabulary_terms[i].label);
            note_label(&index, mln_vocabulary_terms[i].unit);
        }
        for (gsize i = 0; i < mln_vocabulary_n_values; i++) {
            const MlnValueTerm *value = &mln_vocabulary_values[i];

            g_hash_table_insert(index.labels, (gpointer)value->name, (gpointer)value->label);
            note_value(&index, value);
        }
        for (gsize i = 0; i < G_N_ELEMENTS(other_words); i++)
            note_value(&index, &other_words[i]);
        g_once_init_leave(&built, 1);
    }
    return &index;
}

void
mln_spellings_load(void)
{
    get_index();
}

const char *
mln_spellings_translate(const char *label)
{
    const char *translation = g_hash_table_lookup(get_index()->translations, label);

    return translation != NULL ? translation : label;
}

/* `label` may be NULL. */
static GStrv
dup_spellings(const char *name, const char *label)
{
    const char *spellings[] = {name, label, label != NULL ? mln_spellings_translate(label) : NULL,
                               NULL};

    return g_strdupv((GStrv)spellings);
}

GStrv
mln_spellings_dup_for_setting(const char *name)
{
    const MlnTerm *term = mln_vocabulary_find(name);
    GStrv spellings = dup_spellings(name, term != NULL ? term->label : NULL);
    const char *mark = term != NULL ? strstr(term->name, PAGE_MARK) : NULL;

    for (guint i = 1; mark != NULL && spellings[i] != NULL; i++)
        g_strdelimit(spellings[i], PAGE_MARK, name[mark - term->name]);
    return spellings;
}

GStrv
mln_spellings_dup_for_value(const char *name)
{
    return dup_spellings(name, g_hash_table_lookup(get_index()->labels, name));
}

const GPtrArray *
mln_spellings_find_values(const char *typed)
{
    g_autofree char *key = mln_spelling_dup_key(typed);

    return g_hash_table_lookup(get_index()->values, key);
}

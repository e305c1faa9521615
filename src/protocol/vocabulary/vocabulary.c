#include "protocol/vocabulary/vocabulary.h"

#include "protocol/vocabulary/tables.h"

#include <glib/gi18n.h>

#define PAGE_MARK "#"
#define PAGE_DIGITS "123456789"

typedef struct {
    GHashTable *terms;  /* name -> MlnTerm */
    GHashTable *values; /* name -> untranslated label */
} Index;

static const MlnValueTerm topics[MLN_N_TOPICS] = {
    [MLN_TOPIC_MAIN] = {"main", N_("Main")},
    [MLN_TOPIC_PICTURE] = {"picture", N_("Picture")},
    [MLN_TOPIC_COLOR] = {"color", N_("Color")},
    [MLN_TOPIC_GEOMETRY] = {"geometry", N_("Geometry")},
    [MLN_TOPIC_PIP] = {"pip", N_("Picture in picture")},
    [MLN_TOPIC_SOUND] = {"sound", N_("Sound")},
    [MLN_TOPIC_INPUT] = {"input", N_("Input")},
    [MLN_TOPIC_POWER] = {"power", N_("Power")},
    [MLN_TOPIC_TILING] = {"tiling", N_("Tiling")},
    [MLN_TOPIC_CLOCK] = {"clock", N_("Clock")},
    [MLN_TOPIC_SCHEDULE] = {"schedule", N_("Schedule")},
    [MLN_TOPIC_LOCKS] = {"locks", N_("Locks")},
    [MLN_TOPIC_SETUP] = {"setup", N_("Setup")},
    [MLN_TOPIC_NETWORK] = {"network", N_("Network")},
    [MLN_TOPIC_REMOTE] = {"remote", N_("Remote control")},
    [MLN_TOPIC_INFORMATION] = {"information", N_("Information")},
};

static gboolean mentions_labels;

/* Built once and only read afterwards, so any thread may look names up. */
static const Index *
get_index(void)
{
    static Index tables;
    static gsize built;

    if (g_once_init_enter(&built)) {
        tables.terms = g_hash_table_new(g_str_hash, g_str_equal);
        for (gsize i = 0; i < mln_vocabulary_n_terms; i++) {
            const MlnTerm *term = &mln_vocabulary_terms[i];
            g_hash_table_insert(tables.terms, (gpointer)term->name, (gpointer)term);
        }
        tables.values = g_hash_table_new(g_str_hash, g_str_equal);
        for (gsize i = 0; i < mln_vocabulary_n_values; i++) {
            const MlnValueTerm *value = &mln_vocabulary_values[i];
            g_hash_table_insert(tables.values, (gpointer)value->name, (gpointer)value->label);
        }
        g_once_init_leave(&built, 1);
    }
    return &tables;
}

const MlnTerm *
mln_vocabulary_find(const char *name)
{
    GHashTable *terms = get_index()->terms;
    const MlnTerm *term = g_hash_table_lookup(terms, name);
    const char *page = strpbrk(name, PAGE_DIGITS);

    if (term != NULL || page == NULL)
        return term;

    g_autofree char *pattern = g_strdup(name);
    pattern[page - name] = PAGE_MARK[0];
    return g_hash_table_lookup(terms, pattern);
}

char *
mln_vocabulary_dup_label(const char *name)
{
    const MlnTerm *term = mln_vocabulary_find(name);

    if (term == NULL)
        return g_strdup(name);

    char *label = g_strdup(_(term->label));
    const char *mark = strstr(term->name, PAGE_MARK);
    return mark != NULL ? g_strdelimit(label, PAGE_MARK, name[mark - term->name]) : label;
}

const char *
mln_vocabulary_get_value_label(const char *value)
{
    const char *label = g_hash_table_lookup(get_index()->values, value);

    return label != NULL ? _(label) : NULL;
}

void
mln_vocabulary_use_labels_in_messages(void)
{
    mentions_labels = TRUE;
}

gboolean
mln_vocabulary_messages_use_labels(void)
{
    return mentions_labels;
}

static char *
quote(const char *label)
{
    /* Translators: quotation marks around the label of a setting or a value, within a sentence. */
    return g_strdup_printf(_("“%s”"), label);
}

char *
mln_vocabulary_dup_message_name(const char *name)
{
    g_autofree char *label = mentions_labels ? mln_vocabulary_dup_label(name) : NULL;

    return label != NULL ? quote(label) : g_strdup(name);
}

char *
mln_vocabulary_dup_message_value(const char *value)
{
    const char *label = mentions_labels ? mln_vocabulary_get_value_label(value) : NULL;

    return label != NULL ? quote(label) : g_strdup(value);
}

const char *
mln_topic_get_label(MlnTopic topic)
{
    return _(topics[topic].label);
}

gboolean
mln_topic_from_name(const char *name, MlnTopic *topic)
{
    for (MlnTopic each = 0; each < MLN_N_TOPICS; each++) {
        if (g_str_equal(topics[each].name, name)) {
            *topic = each;
            return TRUE;
        }
    }
    return FALSE;
}

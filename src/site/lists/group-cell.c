#include "site/lists/group-cell.h"

#include "base/text.h"
#include "site/lists/cells.h"

#include <glib/gi18n.h>
#include <string.h>

struct MlnGroupNames {
    GHashTable *in_site;   /* a set of names */
    GHashTable *spellings; /* a folded name to its first spelling */
    gboolean commas_part;
};

char *
mln_groups_join(const char *const *groups)
{
    GString *cell = g_string_new(NULL);

    for (guint i = 0; groups != NULL && groups[i] != NULL; i++) {
        g_autoptr(GString) group = g_string_new(groups[i]);

        g_string_replace(group, ";", ";;", 0);
        g_string_append_printf(cell, "%s%s", i > 0 ? "; " : "", group->str);
    }
    return g_string_free(cell, FALSE);
}

GStrv
mln_groups_split(const char *cell)
{
    GPtrArray *groups = g_ptr_array_new();

    while (*cell != '\0') {
        g_autoptr(GString) group = g_string_new(NULL);

        for (; *cell != '\0' && (*cell != ';' || *++cell == ';'); cell++)
            g_string_append_c(group, *cell);

        g_autofree char *name = mln_text_trim(group->str);
        if (*name != '\0')
            g_ptr_array_add(groups, g_steal_pointer(&name));
    }
    g_ptr_array_add(groups, NULL);
    return (GStrv)g_ptr_array_free(groups, FALSE);
}

static char *
fold(const char *name)
{
    g_autofree char *trimmed = mln_text_trim(name);
    g_autofree char *composed = mln_cell_dup_name(trimmed);

    return g_utf8_casefold(composed, -1);
}

static const char *
find_spelling(const MlnGroupNames *self, const char *name)
{
    g_autofree char *key = fold(name);

    return g_hash_table_lookup(self->spellings, key);
}

static void
learn(MlnGroupNames *self, const char *name)
{
    if (find_spelling(self, name) == NULL)
        g_hash_table_insert(self->spellings, fold(name), mln_text_trim(name));
}

/* Of "floor 2" and "Floor 2" in one list, the second is the name. */
static void
learn_or_improve(MlnGroupNames *self, const char *name)
{
    const char *known = find_spelling(self, name);

    if (known == NULL ||
        (!g_hash_table_contains(self->in_site, known) && g_unichar_islower(g_utf8_get_char(known))))
        g_hash_table_insert(self->spellings, fold(name),
                            g_utf8_normalize(name, -1, G_NORMALIZE_NFC));
}

static GStrv
split_lines_too(const char *cell)
{
    g_autoptr(GString) text = g_string_new(cell);

    g_string_replace(text, "\n", " ; ", 0);
    return mln_groups_split(text->str);
}

static gboolean
has_known_part(const MlnGroupNames *self, const char *name)
{
    g_auto(GStrv) parts = g_strsplit(name, ",", 0);

    for (guint i = 0; parts[i] != NULL; i++) {
        if (find_spelling(self, parts[i]) != NULL)
            return TRUE;
    }
    return FALSE;
}

MlnGroupNames *
mln_group_names_new(MlnSite *site, const GPtrArray *cells)
{
    MlnGroupNames *self = g_new0(MlnGroupNames, 1);
    g_auto(GStrv) present = mln_site_dup_groups(site);
    g_autoptr(GPtrArray) with_commas = g_ptr_array_new_with_free_func(g_free);

    self->in_site = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    self->spellings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    for (guint i = 0; present[i] != NULL; i++) {
        g_hash_table_add(self->in_site, g_strdup(present[i]));
        learn(self, present[i]);
    }
    for (guint i = 0; i < cells->len; i++) {
        g_auto(GStrv) names = split_lines_too(cells->pdata[i]);

        for (guint k = 0; names[k] != NULL; k++) {
            if (strchr(names[k], ',') == NULL)
                learn_or_improve(self, names[k]);
            else if (find_spelling(self, names[k]) == NULL)
                g_ptr_array_add(with_commas, g_strdup(names[k]));
        }
    }
    for (guint i = 0; i < with_commas->len; i++)
        self->commas_part |= has_known_part(self, with_commas->pdata[i]);
    return self;
}

void
mln_group_names_free(MlnGroupNames *self)
{
    g_hash_table_unref(self->in_site);
    g_hash_table_unref(self->spellings);
    g_free(self);
}

void
mln_group_names_add(MlnGroupNames *self, GPtrArray *groups, const char *name, MlnRemarks *remarks,
                    guint line)
{
    g_autofree char *trimmed = mln_text_trim(name);

    if (*trimmed == '\0')
        return;
    learn(self, trimmed);

    const char *spelling =
        g_hash_table_contains(self->in_site, trimmed) ? trimmed : find_spelling(self, trimmed);

    if (!g_str_equal(spelling, trimmed))
        mln_remarks_add(remarks, line, _("The group “%s” is read as “%s”."), trimmed, spelling);
    /* One too many is enough for the row to be refused. */
    if (groups->len <= MLN_GROUPS_MAX &&
        !g_ptr_array_find_with_equal_func(groups, spelling, g_str_equal, NULL))
        g_ptr_array_add(groups, g_strdup(spelling));
}

void
mln_group_names_read(MlnGroupNames *self, GPtrArray *groups, const char *cell, MlnRemarks *remarks,
                     guint line)
{
    g_auto(GStrv) names = split_lines_too(cell);

    for (guint i = 0; names[i] != NULL; i++) {
        const gboolean open = strchr(names[i], ',') != NULL &&
                              !(self->commas_part ? find_spelling(self, names[i]) != NULL
                                                  : g_hash_table_contains(self->in_site, names[i]));
        g_auto(GStrv) parts = g_strsplit(names[i], ",", open && self->commas_part ? 0 : 1);

        if (open && self->commas_part)
            mln_remarks_add(remarks, line, _("Commas are read as parting several groups."));
        else if (open)
            mln_remarks_add(remarks, line,
                            _("“%s” is read as one group. Semicolons would part several."),
                            names[i]);
        for (guint k = 0; parts[k] != NULL; k++)
            mln_group_names_add(self, groups, parts[k], remarks, line);
    }
}

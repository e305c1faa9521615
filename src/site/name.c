#include "site/name.h"

#include "base/error.h"
#include "site/display/display.h"

#include <glib/gi18n.h>
#include <string.h>

gboolean
mln_name_check(const char *name, GError **error)
{
    if (name == NULL || name[strspn(name, " \t\r\n")] == '\0')
        return mln_set_invalid_error(error, _("The name is empty. Give it one."));
    if (!g_utf8_validate(name, -1, NULL))
        return mln_set_invalid_error(error, _("The name is not UTF-8 text."));
    if (g_utf8_strlen(name, -1) > MLN_NAME_LENGTH_MAX)
        return mln_set_invalid_error(error, _("The name is longer than %d characters. Shorten it."),
                                     MLN_NAME_LENGTH_MAX);
    return TRUE;
}

gboolean
mln_set_str(char **slot, const char *name)
{
    char *old = *slot;

    if (g_strcmp0(old, name) == 0)
        return FALSE;
    *slot = g_strdup(name);
    g_free(old);
    return TRUE;
}

static int
compare_by_key(gconstpointer first, gconstpointer second, gpointer keys)
{
    return strcmp(g_hash_table_lookup(keys, *(char *const *)first),
                  g_hash_table_lookup(keys, *(char *const *)second));
}

void
mln_names_sort(GPtrArray *names)
{
    g_autoptr(GHashTable) keys = g_hash_table_new_full(NULL, NULL, NULL, g_free);

    for (guint i = 0; i < names->len; i++)
        g_hash_table_insert(keys, names->pdata[i],
                            g_utf8_collate_key_for_filename(names->pdata[i], -1));
    g_ptr_array_sort_with_data(names, compare_by_key, keys);
}

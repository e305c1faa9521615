#include "site/lists/remarks.h"

#include "base/text.h"

#include <glib/gi18n.h>

#define LINES_NAMED_MAX 8

typedef struct {
    char *text;
    GArray *lines; /* guint */
} Remark;

struct MlnRemarks {
    GPtrArray *in_order;
    GHashTable *by_text;
};

static void
free_remark(gpointer data)
{
    Remark *remark = data;

    g_array_unref(remark->lines);
    g_free(remark->text);
    g_free(remark);
}

MlnRemarks *
mln_remarks_new(void)
{
    MlnRemarks *self = g_new(MlnRemarks, 1);

    self->in_order = g_ptr_array_new_with_free_func(free_remark);
    self->by_text = g_hash_table_new(g_str_hash, g_str_equal);
    return self;
}

void
mln_remarks_free(MlnRemarks *self)
{
    g_hash_table_unref(self->by_text);
    g_ptr_array_unref(self->in_order);
    g_free(self);
}

void
mln_remarks_add(MlnRemarks *self, guint line, const char *format, ...)
{
    va_list arguments;

    if (self == NULL)
        return;
    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    Remark *remark = g_hash_table_lookup(self->by_text, text);

    if (remark == NULL) {
        remark = g_new0(Remark, 1);
        remark->text = g_steal_pointer(&text);
        remark->lines = g_array_new(FALSE, FALSE, sizeof line);
        g_ptr_array_add(self->in_order, remark);
        g_hash_table_insert(self->by_text, remark->text, remark);
    }
    if (line != 0)
        g_array_append_val(remark->lines, line);
}

static int
compare_lines(gconstpointer first, gconstpointer second)
{
    return (*(const guint *)first > *(const guint *)second) -
           (*(const guint *)first < *(const guint *)second);
}

static char *
describe(const Remark *remark)
{
    g_autofree char *text = mln_text_escape_controls(remark->text);
    g_autoptr(GString) named = g_string_new(NULL);
    guint count = 0;
    guint last = 0;

    g_array_sort(remark->lines, compare_lines);
    for (guint i = 0; i < remark->lines->len; i++) {
        const guint line = g_array_index(remark->lines, guint, i);

        if (line != last && ++count <= LINES_NAMED_MAX)
            g_string_append_printf(named, "%s%u", count > 1 ? ", " : "", line);
        last = line;
    }
    if (count == 0)
        return g_steal_pointer(&text);
    if (count == 1)
        return g_strdup_printf(_("Line %u: %s"), last, text);
    if (count <= LINES_NAMED_MAX)
        return g_strdup_printf(_("Lines %s: %s"), named->str, text);
    return g_strdup_printf(_("Lines %s and %u more: %s"), named->str, count - LINES_NAMED_MAX,
                           text);
}

GStrv
mln_remarks_dup_all(const MlnRemarks *self)
{
    GStrv all = g_new0(char *, self->in_order->len + 1);

    for (guint i = 0; i < self->in_order->len; i++)
        all[i] = describe(self->in_order->pdata[i]);
    return all;
}

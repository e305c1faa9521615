#include "base/csv-writer.h"

#include "base/text.h"

#include <csv.h>
#include <string.h>

/* Without the mark, Excel reads the file in the system's code page. */
#define BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define GUARD '\''

GString *
mln_csv_new(void)
{
    return g_string_new(BYTE_ORDER_MARK);
}

static gboolean
is_negative_number(const char *text)
{
    return text[0] == '-' && text[1] != '\0' && text[1 + strspn(text + 1, "0123456789")] == '\0';
}

/* Apostrophes are looked through, so that a text that starts with one survives the way back. */
static gboolean
needs_guard(const char *text)
{
    static const char *const starts[] = {"=",  "+",  "-",  "@",  "\t", "\r",
                                         "\n", "＝", "＋", "－", "＠"};

    if (is_negative_number(text))
        return FALSE;
    text += strspn(text, " '");
    for (guint i = 0; i < G_N_ELEMENTS(starts); i++) {
        if (g_str_has_prefix(text, starts[i]))
            return TRUE;
    }
    return FALSE;
}

/* Tabs and line breaks are at home in a cell. Any other control character is spelled out, since
 * the file may be shown on a terminal. */
static GString *
escape_controls(const char *cell)
{
    GString *text = g_string_new(NULL);

    while (*cell != '\0') {
        const gsize length = strcspn(cell, "\t\r\n");
        g_autofree char *part = g_strndup(cell, length);
        g_autofree char *safe = mln_text_escape_controls(part);

        g_string_append(text, safe);
        cell += length;
        if (*cell != '\0')
            g_string_append_c(text, *cell++);
    }
    return text;
}

static void
append_cell(GString *csv, const char *cell)
{
    g_autoptr(GString) text = escape_controls(cell != NULL ? cell : "");

    if (needs_guard(text->str))
        g_string_prepend_c(text, GUARD);
    if (strpbrk(text->str, ",;\"\t\r\n") == NULL) {
        g_string_append(csv, text->str);
        return;
    }

    gsize start = csv->len;
    gsize size = csv_write(NULL, 0, text->str, text->len);
    g_string_set_size(csv, start + size);
    csv_write(csv->str + start, size, text->str, text->len);
}

void
mln_csv_append_row(GString *csv, const char *const *cells, guint n_cells)
{
    for (guint i = 0; i < n_cells; i++) {
        if (i > 0)
            g_string_append_c(csv, ',');
        append_cell(csv, cells[i]);
    }
    g_string_append(csv, "\r\n");
}

const char *
mln_csv_strip_formula_escape(const char *cell)
{
    return cell[0] == GUARD && needs_guard(cell) ? cell + 1 : cell;
}

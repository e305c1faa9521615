#include "cli/output.h"

#include <stdio.h>

#include "base/text.h"

#define COLUMN_GAP 2
#define BOLD "\033[1m"
#define PLAIN "\033[0m"

struct MlnTable {
    GPtrArray *rows; /* each a GPtrArray of escaped cells */
    GArray *widths;
};

MlnTable *
mln_table_new(void)
{
    MlnTable *self = g_new(MlnTable, 1);

    self->rows = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    self->widths = g_array_new(FALSE, TRUE, sizeof(guint));
    return self;
}

void
mln_table_free(MlnTable *self)
{
    g_ptr_array_unref(self->rows);
    g_array_unref(self->widths);
    g_free(self);
}

static guint
measure(const char *text)
{
    guint width = 0;

    for (; *text != '\0'; text = g_utf8_next_char(text)) {
        const gunichar character = g_utf8_get_char(text);

        if (!g_unichar_iszerowidth(character))
            width += g_unichar_iswide(character) ? 2 : 1;
    }
    return width;
}

void
mln_table_add_cell(MlnTable *self, const char *cell)
{
    GPtrArray *row = g_ptr_array_index(self->rows, self->rows->len - 1);
    char *safe = mln_text_escape_controls(cell);

    g_ptr_array_add(row, safe);
    g_array_set_size(self->widths, MAX(self->widths->len, row->len));

    guint *width = &g_array_index(self->widths, guint, row->len - 1);

    *width = MAX(*width, measure(safe));
}

void
mln_table_add_row(MlnTable *self, const char *first, ...)
{
    va_list cells;

    g_ptr_array_add(self->rows, g_ptr_array_new_with_free_func(g_free));
    va_start(cells, first);
    for (const char *cell = first; cell != NULL; cell = va_arg(cells, const char *))
        mln_table_add_cell(self, cell);
    va_end(cells);
}

void
mln_table_print(const MlnTable *self, gboolean headed)
{
    const gboolean styled =
        headed && g_log_writer_supports_color(fileno(stdout)) && g_getenv("NO_COLOR") == NULL;

    mln_print_progress(NULL, 0, 0);
    for (guint i = 0; i < self->rows->len; i++) {
        const GPtrArray *row = g_ptr_array_index(self->rows, i);
        g_autoptr(GString) line = g_string_new(NULL);

        for (guint k = 0; k < row->len; k++) {
            const char *cell = g_ptr_array_index(row, k);
            const guint padding =
                g_array_index(self->widths, guint, k) - measure(cell) + COLUMN_GAP;

            g_string_append_printf(line, "%s%*s", cell, (int)padding, "");
        }
        printf(styled && i == 0 ? BOLD "%s" PLAIN "\n" : "%s\n", g_strchomp(line->str));
    }
}

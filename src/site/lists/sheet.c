#include "site/lists/sheet.h"

#include "base/error.h"

#include <glib/gi18n.h>

#define STRING_BLOCK_SIZE 16384
#define N_LETTERS 26

static void
clear_row(gpointer row)
{
    g_free(((MlnSheetRow *)row)->cells);
}

MlnSheet *
mln_sheet_new(const char *name)
{
    MlnSheet *self = g_new0(MlnSheet, 1);

    self->name = g_strdup(name);
    self->rows = g_array_new(FALSE, FALSE, sizeof(MlnSheetRow));
    g_array_set_clear_func(self->rows, clear_row);
    self->strings = g_string_chunk_new(STRING_BLOCK_SIZE);
    return self;
}

void
mln_sheet_free(MlnSheet *self)
{
    g_array_unref(self->rows);
    g_string_chunk_free(self->strings);
    g_clear_error(&self->problem);
    g_free(self->name);
    g_free(self);
}

MlnSheetRow *
mln_sheet_get_row(const MlnSheet *self, guint index)
{
    return &g_array_index(self->rows, MlnSheetRow, index);
}

const char *
mln_sheet_row_get(const MlnSheetRow *row, int column)
{
    return column >= 0 && (guint)column < row->n_cells ? row->cells[column] : "";
}

void
mln_sheet_row_set(MlnSheetRow *row, guint column, const char *text)
{
    if (column >= row->n_cells) {
        row->cells = g_renew(const char *, row->cells, column + 2);
        while (row->n_cells <= column)
            row->cells[row->n_cells++] = "";
        row->cells[row->n_cells] = NULL;
    }
    row->cells[column] = text;
}

guint
mln_sheet_row_count_filled(const MlnSheetRow *row)
{
    guint count = 0;

    for (guint i = 0; i < row->n_cells; i++)
        count += *row->cells[i] != '\0';
    return count;
}

char *
mln_sheet_dup_column_letters(guint column)
{
    GString *letters = g_string_new(NULL);

    for (guint rest = column + 1; rest > 0; rest = (rest - 1) / N_LETTERS)
        g_string_prepend_c(letters, (char)('A' + (rest - 1) % N_LETTERS));
    return g_string_free(letters, FALSE);
}

gboolean
mln_sheet_fail_too_wide(guint line, GError **error)
{
    return mln_set_invalid_error(error,
                                 _("line %u: The row has more than %d cells, which is the limit."),
                                 line, MLN_SHEET_COLUMNS_MAX);
}

gboolean
mln_sheet_fail_too_long(GError **error)
{
    return mln_set_invalid_error(error, _("The list has more than %d rows, which is the limit."),
                                 MLN_SITE_DISPLAYS_MAX);
}

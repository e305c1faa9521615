#include "site/lists/csv-reader.h"

#include "base/csv-writer.h"
#include "base/error.h"
#include "base/text.h"
#include "site/lists/headings.h"

#include <csv.h>
#include <glib/gi18n.h>
#include <string.h>

#define SEPARATORS ",;\t|"

typedef struct {
    MlnSheet *sheet;
    GPtrArray *cells; /* of the row being read */
    guint n_blanks;   /* empty cells since the last full one */
    guint row_line;
    gboolean in_row;
} Reader;

static void
on_cell(void *data, size_t size, void *user_data)
{
    Reader *self = user_data;

    /* ="01" is how some programs keep a spreadsheet from making a number of a text. */
    const char *raw = data;
    gboolean wrapped = size > 2 && raw[0] == '=' && raw[1] == '"' &&
                       memchr(raw + 2, '"', size - 2) == raw + size - 1;
    g_autofree char *whole = wrapped ? g_strndup(raw + 2, size - 3) : g_strndup(raw, size);
    g_autofree char *text = mln_text_trim(size > 0 ? whole : "");

    if (*text == '\0') {
        self->n_blanks++;
        return;
    }
    for (; self->n_blanks > 0; self->n_blanks--)
        g_ptr_array_add(self->cells, (gpointer) "");
    g_ptr_array_add(self->cells, g_string_chunk_insert(self->sheet->strings,
                                                       mln_csv_strip_formula_escape(text)));
}

static void
on_row(int terminator, void *user_data)
{
    Reader *self = user_data;
    MlnSheetRow row = {.line = self->row_line, .n_cells = self->cells->len};

    self->in_row = FALSE;
    self->n_blanks = 0;
    if (row.n_cells == 0)
        return;
    g_ptr_array_add(self->cells, NULL);
    row.cells = (const char **)g_ptr_array_steal(self->cells, NULL);
    g_array_append_val(self->sheet->rows, row);
}

/* Any of CRLF, LF and CR ends a line. */
static const char *
skip_line(const char *text)
{
    text += strcspn(text, "\r\n");
    return text + (g_str_has_prefix(text, "\r\n") ? 2 : *text != '\0');
}

static gboolean
fail_quote(const Reader *reader, GError **error)
{
    return mln_set_invalid_error(
        error, _("line %u: A quotation mark opens a cell and is not closed."), reader->row_line);
}

/* A quotation mark inside a one-line cell is an inch sign. In a cell that runs over lines it
 * rather means that an unclosed quote is swallowing rows, so there libcsv is strict. */
static gboolean
feed_lines(Reader *reader, struct csv_parser *parser, const char *text, guint line, guint max_rows,
           GError **error)
{
    const GArray *rows = reader->sheet->rows;
    const char *row_start = text;

    for (; *text != '\0' && rows->len <= max_rows; line++) {
        gsize size = strcspn(text, "\r\n");

        csv_set_opts(parser, CSV_REPALL_NL | (reader->in_row ? CSV_STRICT : 0));
        if (!reader->in_row) {
            reader->row_line = line;
            row_start = text;
        }
        reader->in_row = TRUE;
        if (text + size - row_start > MLN_SHEET_ROW_BYTES_MAX)
            return mln_set_invalid_error(
                error,
                _("line %u: The row is longer than %d bytes, which is the limit. A "
                  "closing quotation mark may be missing."),
                reader->row_line, MLN_SHEET_ROW_BYTES_MAX);
        if (csv_parse(parser, text, size, on_cell, on_row, reader) != size ||
            csv_parse(parser, "\n", 1, on_cell, on_row, reader) != 1)
            return fail_quote(reader, error);
        if (rows->len > 0 &&
            g_array_index(rows, MlnSheetRow, rows->len - 1).n_cells > MLN_SHEET_COLUMNS_MAX)
            return mln_sheet_fail_too_wide(reader->row_line, error);
        text = skip_line(text);
    }
    return !reader->in_row || fail_quote(reader, error);
}

/* Stops after the row that passes `max_rows`. */
static gboolean
read_rows(MlnSheet *self, const char *text, guint line, char separator, guint max_rows,
          GError **error)
{
    g_autoptr(GPtrArray) cells = g_ptr_array_new();
    Reader reader = {.sheet = self, .cells = cells};
    struct csv_parser parser;

    csv_init(&parser, 0);
    csv_set_delim(&parser, separator);

    gboolean done = feed_lines(&reader, &parser, text, line, max_rows, error);
    csv_free(&parser);
    return done;
}

/* The separator under which the best headings appear; among equals, the one that parts most. */
static char
guess_separator(const char *text)
{
    char best = SEPARATORS[0];
    guint best_score = 0;
    guint most_cells = 0;

    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        g_autoptr(MlnSheet) trial = mln_sheet_new(NULL);
        guint index = 0;
        guint n_cells = 0;

        read_rows(trial, text, 1, *separator, MLN_SHEET_HEADER_ROWS, NULL);

        const guint score = mln_headings_find_row(trial, NULL, &index);

        if (trial->rows->len > 0)
            n_cells = mln_sheet_get_row(trial, index)->n_cells;
        if (score > best_score || (score == best_score && n_cells > MAX(most_cells, 1))) {
            best_score = score;
            most_cells = n_cells;
            best = *separator;
        }
    }
    return best;
}

/* The separator that a first line such as "sep=;" states, or 0. */
static char
find_stated_separator(const char *text)
{
    text += *text == '"';
    if (g_ascii_strncasecmp(text, "sep=", strlen("sep=")) != 0)
        return '\0';

    char separator = text[strlen("sep=")];
    return g_ascii_ispunct(separator) || separator == '\t' ? separator : '\0';
}

MlnSheet *
mln_csv_read(GBytes *csv, GError **error)
{
    g_autofree char *text = mln_text_decode(csv, TRUE, error);

    if (text == NULL)
        return NULL;

    g_autoptr(MlnSheet) sheet = mln_sheet_new(NULL);
    const char stated = find_stated_separator(text);

    if (stated != '\0'
            ? !read_rows(sheet, skip_line(text), 2, stated, MLN_SHEET_ROWS_MAX, error)
            : !read_rows(sheet, text, 1, guess_separator(text), MLN_SHEET_ROWS_MAX, error))
        return NULL;
    if (sheet->rows->len > MLN_SHEET_ROWS_MAX) {
        mln_sheet_fail_too_long(error);
        return NULL;
    }
    return g_steal_pointer(&sheet);
}

#include "site/lists/csv-table.h"

#include "base/csv-writer.h"
#include "base/error.h"
#include "base/text.h"
#include "site/site.h"

#include <csv.h>
#include <glib/gi18n.h>
#include <string.h>

#define SEPARATORS ",;\t|"
#define HEADER_SEARCH_ROWS 50
#define ROW_BYTES_MAX 100000
#define STRING_BLOCK_SIZE 65536

typedef struct {
    MlnCsvTable *sheet;
    GPtrArray *cells; /* of the row being read */
    guint n_blanks;   /* empty cells since the last full one */
    guint row_line;
    gboolean in_row;
} Reader;

static void
clear_row(gpointer row)
{
    g_free(((MlnCsvRow *)row)->cells);
}

static MlnCsvTable *
sheet_new(void)
{
    MlnCsvTable *self = g_new0(MlnCsvTable, 1);

    self->rows = g_array_new(FALSE, FALSE, sizeof(MlnCsvRow));
    g_array_set_clear_func(self->rows, clear_row);
    self->strings = g_string_chunk_new(STRING_BLOCK_SIZE);
    return self;
}

void
mln_csv_table_free(MlnCsvTable *self)
{
    clear_row(&self->header);
    g_array_unref(self->rows);
    g_string_chunk_free(self->strings);
    g_free(self);
}

const char *
mln_csv_table_get(const MlnCsvTable *self, const MlnCsvRow *row, MlnCsvColumn column)
{
    int cell = self->columns.cell[column];

    return cell >= 0 && (guint)cell < row->n_cells ? row->cells[cell] : "";
}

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
    MlnCsvRow row = {.line = self->row_line, .n_cells = self->cells->len};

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
        if (text + size - row_start > ROW_BYTES_MAX)
            return mln_set_invalid_error(
                error,
                _("line %u: The row is longer than %d bytes, which is the limit. A "
                  "closing quotation mark may be missing."),
                reader->row_line, ROW_BYTES_MAX);
        if (csv_parse(parser, text, size, on_cell, on_row, reader) != size ||
            csv_parse(parser, "\n", 1, on_cell, on_row, reader) != 1)
            return fail_quote(reader, error);
        if (rows->len > 0 &&
            g_array_index(rows, MlnCsvRow, rows->len - 1).n_cells > MLN_CSV_TABLE_COLUMNS_MAX)
            return mln_set_invalid_error(
                error, _("line %u: The row has more than %d cells, which is the limit."),
                reader->row_line, MLN_CSV_TABLE_COLUMNS_MAX);
        text = skip_line(text);
    }
    return !reader->in_row || fail_quote(reader, error);
}

/* Stops after the row that passes `max_rows`. */
static gboolean
read_rows(MlnCsvTable *self, const char *text, guint line, char separator, guint max_rows,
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

/* Of the first rows, the one that names the most columns; a title above it may name one too.
 * Returns how many it names. */
static guint
find_header(const MlnCsvTable *self, guint *index)
{
    guint most = 0;

    for (guint i = 0; i < MIN(self->rows->len, HEADER_SEARCH_ROWS); i++) {
        MlnCsvHeader columns;

        if (mln_csv_header_match(&columns, g_array_index(self->rows, MlnCsvRow, i).cells) &&
            columns.n_found > most) {
            most = columns.n_found;
            *index = i;
        }
    }
    return most;
}

/* The separator under which the best header appears. */
static char
guess_separator(const char *text)
{
    char best = SEPARATORS[0];
    guint most = 0;

    for (const char *separator = SEPARATORS; *separator != '\0'; separator++) {
        g_autoptr(MlnCsvTable) trial = sheet_new();
        guint index = 0;

        read_rows(trial, text, 1, *separator, HEADER_SEARCH_ROWS, NULL);

        guint n_found = find_header(trial, &index);
        if (n_found > most) {
            most = n_found;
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

/* Printed lists repeat the header on each page. */
static void
keep_rows_below(MlnCsvTable *self, guint index)
{
    MlnCsvRow *rows = &g_array_index(self->rows, MlnCsvRow, 0);
    guint n_kept = 0;

    self->header = rows[index];
    rows[index].cells = NULL;
    for (guint i = index + 1; i < self->rows->len; i++) {
        MlnCsvRow row = rows[i];

        if (!g_strv_equal(row.cells, self->header.cells)) {
            rows[i] = rows[n_kept];
            rows[n_kept++] = row;
        }
    }
    g_array_set_size(self->rows, n_kept);
}

static gboolean
read_sheet(MlnCsvTable *self, const char *text, GError **error)
{
    const guint max_rows = MLN_SITE_DISPLAYS_MAX + HEADER_SEARCH_ROWS;
    char separator = find_stated_separator(text);
    guint index = 0;

    if (separator != '\0' ? !read_rows(self, skip_line(text), 2, separator, max_rows, error)
                          : !read_rows(self, text, 1, guess_separator(text), max_rows, error))
        return FALSE;
    if (self->rows->len == 0)
        return mln_set_invalid_error(error, _("The file is empty."));
    if (self->rows->len > max_rows)
        return mln_set_invalid_error(
            error, _("The list has more than %d rows, which is the limit."), MLN_SITE_DISPLAYS_MAX);
    if (find_header(self, &index) == 0)
        return mln_set_invalid_error(
            error,
            _("line %u: No column has the heading “address”, “IP” or “host”. Put a "
              "row of headings above the list, such as: %s"),
            g_array_index(self->rows, MlnCsvRow, 0).line, "name,address,id,profile");

    keep_rows_below(self, index);
    mln_csv_header_match(&self->columns, self->header.cells);
    if (self->columns.repeated != NULL)
        return mln_set_invalid_error(error,
                                     _("line %u: Two columns have the heading “%s”. Rename one."),
                                     self->header.line, self->columns.repeated);
    return self->rows->len > 0 ||
           mln_set_invalid_error(error, _("line %u: No display is listed below the headings."),
                                 self->header.line);
}

static gboolean
is_workbook(GBytes *bytes)
{
    static const char marks[][4] = {{'P', 'K', 3, 4}, {'\xD0', '\xCF', '\x11', '\xE0'}};

    for (guint i = 0; i < G_N_ELEMENTS(marks); i++) {
        if (g_bytes_get_size(bytes) >= sizeof marks[i] &&
            memcmp(g_bytes_get_data(bytes, NULL), marks[i], sizeof marks[i]) == 0)
            return TRUE;
    }
    return FALSE;
}

MlnCsvTable *
mln_csv_table_parse(GBytes *csv, GError **error)
{
    if (is_workbook(csv)) {
        mln_set_invalid_error(error,
                              _("This is a workbook. Save the sheet as CSV, and import that."));
        return NULL;
    }

    g_autofree char *text = mln_text_decode(csv, TRUE, error);
    g_autoptr(MlnCsvTable) self = sheet_new();
    return text != NULL && read_sheet(self, text, error) ? g_steal_pointer(&self) : NULL;
}

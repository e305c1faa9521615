#include "site/lists/xlsx/xlsx-sheet.h"

#include "base/error.h"
#include "base/text.h"

#include <glib/gi18n.h>
#include <string.h>

#define N_LETTERS 26
#define LETTERS_MAX 3
#define ROW_NUMBER_MAX 1048576
#define STRING_OVERHEAD 32
#define ESCAPE_LENGTH 7 /* _x000D_ */

/* A string is the text of all its runs, without the readings that Japanese text carries. */
typedef struct {
    GString *text;
    gboolean in_reading;
} Runs;

static void
runs_start(Runs *self, const char *name)
{
    self->in_reading |= g_str_equal(name, "rPh");
}

static void
runs_end(Runs *self, const char *name, const char *text)
{
    self->in_reading &= !g_str_equal(name, "rPh");
    if (!self->in_reading && g_str_equal(name, "t"))
        g_string_append(self->text, text);
}

/* Characters that XML cannot hold are written as _x000D_. Returns 0 for other text. */
static gunichar
read_escape(const char *text)
{
    gunichar character = 0;

    if (text[0] != '_' || text[1] != 'x')
        return 0;
    for (guint i = 2; i < ESCAPE_LENGTH - 1; i++) {
        if (!g_ascii_isxdigit(text[i]))
            return 0;
        character = character << 4 | g_ascii_xdigit_value(text[i]);
    }
    return text[ESCAPE_LENGTH - 1] == '_' && g_unichar_validate(character) ? character : 0;
}

static char *
clean(const char *text)
{
    g_autoptr(GString) plain = g_string_new(NULL);
    gboolean after_return = FALSE;

    while (*text != '\0') {
        const gunichar escaped = read_escape(text);
        const gunichar character = escaped != 0 ? escaped : g_utf8_get_char(text);

        if (character != '\n' || !after_return)
            g_string_append_unichar(plain, character == '\r' ? '\n' : character);
        after_return = character == '\r';
        text = escaped != 0 ? text + ESCAPE_LENGTH : g_utf8_next_char(text);
    }
    return mln_text_trim(plain->str);
}

typedef struct {
    MlnXlsxPackage *package;
    GPtrArray *strings;
    Runs runs;
} StringsReader;

static gboolean
on_strings_start(gpointer data, const char *name, const char **attributes, GError **error)
{
    runs_start(&((StringsReader *)data)->runs, name);
    return TRUE;
}

static gboolean
on_strings_end(gpointer data, const char *name, const char *text, GError **error)
{
    StringsReader *self = data;

    runs_end(&self->runs, name, text);
    if (!g_str_equal(name, "si"))
        return TRUE;
    g_ptr_array_add(self->strings, clean(self->runs.text->str));
    g_string_truncate(self->runs.text, 0);
    return mln_xlsx_package_spend(self->package, STRING_OVERHEAD, error);
}

gboolean
mln_xlsx_read_strings(MlnXlsxPackage *package, const char *part, GPtrArray *strings, GError **error)
{
    static const MlnXlsxHandler handler = {on_strings_start, on_strings_end};
    g_autoptr(GString) text = g_string_new(NULL);
    StringsReader reader = {package, strings, {text, FALSE}};

    return mln_xlsx_package_read(package, part, &handler, &reader, error);
}

typedef struct {
    const MlnXlsxContext *context;
    MlnSheet *sheet;
    gboolean in_data;

    MlnSheetRow row;
    gsize row_bytes;
    guint n_struck;

    guint next_column, column, style;
    char *type;
    gboolean has_formula;
    Runs value;
} Reader;

/* Reads "B12" as column 1 and line 12. Returns what follows, or NULL. */
static const char *
read_reference(const char *text, guint *column, guint *line)
{
    guint letters = 0;
    char *end = NULL;

    for (guint i = 0; i < LETTERS_MAX && g_ascii_isalpha(*text); i++)
        letters = letters * N_LETTERS + g_ascii_toupper(*text++) - 'A' + 1;
    if (letters == 0 || !g_ascii_isdigit(*text))
        return NULL;

    const guint64 number = g_ascii_strtoull(text, &end, 10);

    *column = letters - 1;
    *line = MIN(number, ROW_NUMBER_MAX);
    return end;
}

static gboolean
set_cell(const Reader *self, MlnSheetRow *row, guint column, const char *text, GError **error)
{
    const guint n_new = column >= row->n_cells ? column - row->n_cells + 1 : 1;

    mln_sheet_row_set(row, column, text);
    return mln_xlsx_package_spend(self->context->package, n_new * sizeof text + strlen(text),
                                  error);
}

/* The index of the first row at or below the line. */
static guint
find_line(const MlnSheet *sheet, guint line)
{
    guint low = 0;
    guint high = sheet->rows->len;

    while (low < high) {
        const guint middle = low + (high - low) / 2;

        if (mln_sheet_get_row(sheet, middle)->line < line)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static gboolean
merge(const Reader *self, const char *range, GError **error)
{
    MlnSheet *sheet = self->sheet;
    guint left = 0, top = 0, right = 0, bottom = 0;
    const char *rest = read_reference(range, &left, &top);

    if (rest == NULL || *rest != ':' || read_reference(rest + 1, &right, &bottom) == NULL)
        return TRUE;

    guint index = find_line(sheet, top);

    if (index == sheet->rows->len || mln_sheet_get_row(sheet, index)->line != top)
        return TRUE;

    const char *text = mln_sheet_row_get(mln_sheet_get_row(sheet, index), (int)left);

    if (*text == '\0')
        return TRUE;
    mln_sheet_get_row(sheet, index)->spans |= right > left;
    while (++index < sheet->rows->len && mln_sheet_get_row(sheet, index)->line <= bottom) {
        sheet->merged_to[left] = MAX(sheet->merged_to[left], bottom);
        if (!set_cell(self, mln_sheet_get_row(sheet, index), left, text, error))
            return FALSE;
    }
    return TRUE;
}

static gboolean
start_row(Reader *self, const char **attributes, GError **error)
{
    const char *stated = mln_xlsx_get_attribute(attributes, "r");
    const guint64 line = *stated != '\0' ? g_ascii_strtoull(stated, NULL, 10) : self->row.line + 1;

    if (line <= self->row.line || line > ROW_NUMBER_MAX)
        return mln_xlsx_fail_damaged(_("its rows are out of order"), error);
    g_free(self->row.cells);
    self->row = (MlnSheetRow){
        .line = line,
        .hidden = mln_xlsx_is_true(mln_xlsx_get_attribute(attributes, "hidden")),
    };
    self->row_bytes = self->n_struck = self->next_column = 0;
    return TRUE;
}

static gboolean
end_row(Reader *self, GError **error)
{
    if (self->row.n_cells == 0)
        return TRUE;
    if (self->sheet->rows->len == MLN_SHEET_ROWS_MAX)
        return mln_sheet_fail_too_long(error);
    self->row.struck = 2 * self->n_struck > mln_sheet_row_count_filled(&self->row);
    g_array_append_val(self->sheet->rows, self->row);
    self->row = (MlnSheetRow){.line = self->row.line};
    return mln_xlsx_package_spend(self->context->package, sizeof self->row, error);
}

static void
start_cell(Reader *self, const char **attributes)
{
    guint line = 0;

    if (read_reference(mln_xlsx_get_attribute(attributes, "r"), &self->column, &line) == NULL)
        self->column = self->next_column;
    self->next_column = self->column + 1;
    self->style = g_ascii_strtoull(mln_xlsx_get_attribute(attributes, "s"), NULL, 10);
    self->has_formula = FALSE;
    g_free(self->type);
    self->type = g_strdup(mln_xlsx_get_attribute(attributes, "t"));
    g_string_truncate(self->value.text, 0);
}

static char *
dup_cell_text(const Reader *self, GError **error)
{
    const GPtrArray *strings = self->context->strings;
    g_autofree char *value = clean(self->value.text->str);
    const gboolean is_number = *self->type == '\0' || g_str_equal(self->type, "n");
    guint64 index = 0;

    /* Programs that cannot calculate store nothing or 0, and ask for a calculation on opening. */
    if (self->has_formula && is_number &&
        (*value == '\0' || (self->context->uncalculated && g_str_equal(value, "0"))))
        return g_strdup(MLN_SHEET_NO_RESULT);
    if (*value == '\0')
        return g_steal_pointer(&value);
    if (is_number)
        return mln_xlsx_styles_format(self->context->styles, self->style, value);
    if (g_str_equal(self->type, "b"))
        return g_strdup(mln_xlsx_is_true(value) ? "TRUE" : "FALSE");
    if (!g_str_equal(self->type, "s"))
        return g_steal_pointer(&value);
    if (g_ascii_string_to_unsigned(value, 10, 0, G_MAXUINT, &index, NULL) && index < strings->len)
        return g_strdup(strings->pdata[index]);
    mln_xlsx_fail_damaged(_("the text of a cell is missing"), error);
    return NULL;
}

static gboolean
end_cell(Reader *self, GError **error)
{
    g_autofree char *text = dup_cell_text(self, error);

    if (text == NULL || *text == '\0')
        return text != NULL;
    if (self->column >= MLN_SHEET_COLUMNS_MAX)
        return mln_sheet_fail_too_wide(self->row.line, error);
    self->row_bytes += strlen(text);
    if (self->row_bytes > MLN_SHEET_ROW_BYTES_MAX)
        return mln_set_invalid_error(
            error, _("line %u: The row is longer than %d bytes, which is the limit."),
            self->row.line, MLN_SHEET_ROW_BYTES_MAX);
    self->n_struck += mln_xlsx_styles_is_struck(self->context->styles, self->style);
    return set_cell(self, &self->row, self->column,
                    g_string_chunk_insert(self->sheet->strings, text), error);
}

static gboolean
on_start(gpointer data, const char *name, const char **attributes, GError **error)
{
    Reader *self = data;

    self->in_data |= g_str_equal(name, "sheetData");
    if (!self->in_data)
        return !g_str_equal(name, "mergeCell") ||
               merge(self, mln_xlsx_get_attribute(attributes, "ref"), error);
    runs_start(&self->value, name);
    self->has_formula |= g_str_equal(name, "f");
    if (g_str_equal(name, "c"))
        start_cell(self, attributes);
    return !g_str_equal(name, "row") || start_row(self, attributes, error);
}

static gboolean
on_end(gpointer data, const char *name, const char *text, GError **error)
{
    Reader *self = data;

    self->in_data &= !g_str_equal(name, "sheetData");
    if (!self->in_data)
        return TRUE;
    runs_end(&self->value, name, text);
    if (g_str_equal(name, "v"))
        g_string_assign(self->value.text, text);
    if (g_str_equal(name, "c"))
        return end_cell(self, error);
    return !g_str_equal(name, "row") || end_row(self, error);
}

gboolean
mln_xlsx_read_sheet(const MlnXlsxContext *context, const char *part, MlnSheet *sheet,
                    GError **error)
{
    static const MlnXlsxHandler handler = {on_start, on_end};
    g_autoptr(GString) value = g_string_new(NULL);
    Reader reader = {.context = context, .sheet = sheet, .type = g_strdup(""), .value.text = value};
    const gboolean done = mln_xlsx_package_read(context->package, part, &handler, &reader, error);

    g_free(reader.row.cells);
    g_free(reader.type);
    return done;
}

#include "site/lists/xlsx/xlsx-styles.h"

#include <math.h>
#include <string.h>

#define SECONDS_PER_DAY 86400
#define DAYS_1900_TO_1970 25569
#define DAYS_1904_TO_1970 24107
#define DAYS_MAX 2900000
#define DIGITS_MAX 15 /* that a spreadsheet keeps */
#define PLAIN_MAX 1e15

typedef struct {
    gboolean is_date, struck;
    guint8 n_whole, n_decimals; /* the zeros of a format such as "000" or "0.00" */
} Style;

struct MlnXlsxStyles {
    gboolean from_1904;
    GArray *styles;

    /* While reading. */
    MlnXlsxPackage *package;
    GHashTable *formats; /* ID to code */
    GByteArray *struck;  /* for each font */
    gboolean in_fonts, in_styles;
};

static guint
get_number(const char **attributes, const char *name)
{
    return MIN(g_ascii_strtoull(mln_xlsx_get_attribute(attributes, name), NULL, 10), G_MAXUINT);
}

/* ECMA-376 part 1, 18.8.30, numbers the built-in formats. */
static const char *
find_format(const MlnXlsxStyles *self, guint id)
{
    const char *own = g_hash_table_lookup(self->formats, GUINT_TO_POINTER(id));

    if (own != NULL)
        return own;
    if ((id >= 14 && id <= 22) || (id >= 45 && id <= 47))
        return "d";
    return id == 2 ? "0.00" : "";
}

static void
read_format(const char *code, Style *style)
{
    gboolean in_decimals = FALSE;

    for (const char *at = code; *at != '\0' && *at != ';'; at++) {
        const char *close = *at == '"' ? strchr(at + 1, '"') : *at == '[' ? strchr(at, ']') : NULL;

        if (close != NULL)
            at = close;
        else if (strchr("\\_*", *at) != NULL && at[1] != '\0')
            at++;
        else if (strchr("dmyhDMYH", *at) != NULL)
            style->is_date = TRUE;
        else if (*at == '.')
            in_decimals = TRUE;
        else if (*at == '0' && in_decimals)
            style->n_decimals = MIN(style->n_decimals + 1, DIGITS_MAX);
        else if (*at == '0')
            style->n_whole = MIN(style->n_whole + 1, DIGITS_MAX);
    }
}

static gboolean
on_start(gpointer data, const char *name, const char **attributes, GError **error)
{
    MlnXlsxStyles *self = data;

    self->in_fonts |= g_str_equal(name, "fonts");
    self->in_styles |= g_str_equal(name, "cellXfs");
    if (g_str_equal(name, "numFmt")) {
        g_hash_table_insert(
            self->formats, GUINT_TO_POINTER(get_number(attributes, "numFmtId")),
            g_strndup(mln_xlsx_get_attribute(attributes, "formatCode"), G_MAXUINT8));
        return mln_xlsx_package_spend(self->package, G_MAXUINT8, error);
    }
    if (self->in_fonts && g_str_equal(name, "font")) {
        g_byte_array_append(self->struck, (const guint8[]){FALSE}, 1);
    } else if (self->in_fonts && g_str_equal(name, "strike") && self->struck->len > 0) {
        const char *value = mln_xlsx_get_attribute(attributes, "val");

        self->struck->data[self->struck->len - 1] = *value == '\0' || mln_xlsx_is_true(value);
    } else if (self->in_styles && g_str_equal(name, "xf")) {
        const guint font = get_number(attributes, "fontId");
        Style style = {.struck = font < self->struck->len && self->struck->data[font]};

        read_format(find_format(self, get_number(attributes, "numFmtId")), &style);
        g_array_append_val(self->styles, style);
        return mln_xlsx_package_spend(self->package, sizeof style, error);
    }
    return TRUE;
}

static gboolean
on_end(gpointer data, const char *name, const char *text, GError **error)
{
    MlnXlsxStyles *self = data;

    self->in_fonts &= !g_str_equal(name, "fonts");
    self->in_styles &= !g_str_equal(name, "cellXfs");
    return TRUE;
}

MlnXlsxStyles *
mln_xlsx_styles_read(MlnXlsxPackage *package, const char *part, gboolean from_1904, GError **error)
{
    static const MlnXlsxHandler handler = {on_start, on_end};
    g_autoptr(MlnXlsxStyles) self = g_new0(MlnXlsxStyles, 1);

    self->from_1904 = from_1904;
    self->styles = g_array_new(FALSE, FALSE, sizeof(Style));
    self->package = package;
    self->formats = g_hash_table_new_full(NULL, NULL, NULL, g_free);
    self->struck = g_byte_array_new();
    return part == NULL || mln_xlsx_package_read(package, part, &handler, self, error)
               ? g_steal_pointer(&self)
               : NULL;
}

void
mln_xlsx_styles_free(MlnXlsxStyles *self)
{
    g_array_unref(self->styles);
    g_hash_table_unref(self->formats);
    g_byte_array_unref(self->struck);
    g_free(self);
}

static Style
get_style(const MlnXlsxStyles *self, guint style)
{
    return style < self->styles->len ? g_array_index(self->styles, Style, style) : (Style){0};
}

gboolean
mln_xlsx_styles_is_struck(const MlnXlsxStyles *self, guint style)
{
    return get_style(self, style).struck;
}

static char *
format_date(const MlnXlsxStyles *self, double days)
{
    const gint64 seconds = llround(days * SECONDS_PER_DAY);
    const gint64 epoch = self->from_1904 ? DAYS_1904_TO_1970 : DAYS_1900_TO_1970;
    g_autoptr(GDateTime) moment = g_date_time_new_from_unix_utc(seconds - epoch * SECONDS_PER_DAY);

    if (days < 1)
        return g_date_time_format(moment, "%R");
    return g_date_time_format(moment, seconds % SECONDS_PER_DAY == 0 ? "%F" : "%F %R");
}

char *
mln_xlsx_styles_format(const MlnXlsxStyles *self, guint style, const char *stored)
{
    const Style look = get_style(self, style);
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    char *end = NULL;
    const double number = g_ascii_strtod(stored, &end);

    if (end == stored || *end != '\0' || !(fabs(number) < PLAIN_MAX))
        return g_strdup(stored);
    if (look.is_date && number >= 0 && number < DAYS_MAX)
        return format_date(self, number);

    GString *text = g_string_new(g_ascii_formatd(digits, sizeof digits, "%.15g", number));

    if (number < 0 || strchr(text->str, 'e') != NULL)
        return g_string_free(text, FALSE);
    while (strcspn(text->str, ".") < look.n_whole)
        g_string_prepend_c(text, '0');
    /* Room 1.10 is not room 1.1. */
    if (look.n_decimals > 0 && strchr(text->str, '.') == NULL)
        g_string_append_c(text, '.');
    while (text->len <= strcspn(text->str, ".") + look.n_decimals && look.n_decimals > 0)
        g_string_append_c(text, '0');
    return g_string_free(text, FALSE);
}

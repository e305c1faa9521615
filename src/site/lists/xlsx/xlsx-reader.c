#include "site/lists/xlsx/xlsx-reader.h"

#include "base/error.h"
#include "site/lists/xlsx/xlsx-sheet.h"

#include <glib/gi18n.h>
#include <string.h>

#define ZIP_MARK "PK\3\4"
/* The container of .xls files, and of encrypted .xlsx files. */
#define COMPOUND_MARK "\xD0\xCF\x11\xE0"
#define ENCRYPTED_STREAM "E\0n\0c\0r\0y\0p\0t\0e\0d\0P\0a\0c\0k\0a\0g\0e"
#define SHEET_NAME_LENGTH_MAX 100
#define LINK_OVERHEAD 128

/* The parts that one part refers to. */
typedef struct {
    MlnXlsxPackage *package;
    char *folder;
    GHashTable *worksheets; /* ID to part */
    char *workbook, *strings, *styles;
} Links;

typedef struct {
    const Links *links;
    GPtrArray *sheets;
    GPtrArray *parts; /* for each sheet; borrowed from the links */
    gboolean from_1904, uncalculated;
} Workbook;

static gboolean
starts_with(GBytes *bytes, const char *mark)
{
    return g_bytes_get_size(bytes) >= strlen(mark) &&
           memcmp(g_bytes_get_data(bytes, NULL), mark, strlen(mark)) == 0;
}

gboolean
mln_xlsx_is_workbook(GBytes *bytes)
{
    return starts_with(bytes, ZIP_MARK) || starts_with(bytes, COMPOUND_MARK);
}

static gboolean
refuse_compound(GBytes *bytes, GError **error)
{
    gsize size = 0;
    const char *data = g_bytes_get_data(bytes, &size);

    for (gsize i = 0; i + sizeof ENCRYPTED_STREAM <= size; i++) {
        if (data[i] == 'E' && memcmp(data + i, ENCRYPTED_STREAM, sizeof ENCRYPTED_STREAM) == 0)
            return mln_set_invalid_error(
                error, _("The workbook is encrypted. Save a copy without a password."));
    }
    return mln_set_invalid_error(
        error, _("This is an old .xls workbook or another Office file. Save it as .xlsx or CSV."));
}

static void
links_clear(Links *self)
{
    g_clear_pointer(&self->worksheets, g_hash_table_unref);
    g_free(self->folder);
    g_free(self->workbook);
    g_free(self->strings);
    g_free(self->styles);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Links, links_clear)

static gboolean
on_link(gpointer data, const char *name, const char **attributes, GError **error)
{
    Links *self = data;
    const char *folder = self->folder;
    const char *type = mln_xlsx_get_attribute(attributes, "Type");
    char **slot = g_str_has_suffix(type, "/officeDocument")  ? &self->workbook
                  : g_str_has_suffix(type, "/sharedStrings") ? &self->strings
                  : g_str_has_suffix(type, "/styles")        ? &self->styles
                                                             : NULL;

    if (slot != NULL ? *slot != NULL : !g_str_has_suffix(type, "/worksheet"))
        return TRUE;

    g_autofree char *path =
        g_canonicalize_filename(mln_xlsx_get_attribute(attributes, "Target"), folder);
    char *part = g_strdup(path + strspn(path, "/"));

    if (slot != NULL)
        *slot = part;
    else
        g_hash_table_insert(self->worksheets, g_strdup(mln_xlsx_get_attribute(attributes, "Id")),
                            part);
    return mln_xlsx_package_spend(self->package, LINK_OVERHEAD + strlen(path), error);
}

/* `part` is "" for the package itself. */
static gboolean
links_read(Links *self, MlnXlsxPackage *package, const char *part, GError **error)
{
    static const MlnXlsxHandler handler = {on_link, NULL};
    const char *slash = strrchr(part, '/');
    const int length = slash != NULL ? (int)(slash - part) + 1 : 0;
    g_autofree char *list = g_strdup_printf("%.*s_rels/%s.rels", length, part, part + length);

    self->package = package;
    self->folder = g_strdup_printf("/%.*s", length, part);
    self->worksheets = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
    return mln_xlsx_package_read(package, list, &handler, self, error);
}

static gboolean
on_workbook(gpointer data, const char *name, const char **attributes, GError **error)
{
    Workbook *self = data;

    if (g_str_equal(name, "workbookPr"))
        self->from_1904 |= mln_xlsx_is_true(mln_xlsx_get_attribute(attributes, "date1904"));
    if (g_str_equal(name, "calcPr"))
        self->uncalculated = mln_xlsx_is_true(mln_xlsx_get_attribute(attributes, "fullCalcOnLoad"));
    if (!g_str_equal(name, "sheet"))
        return TRUE;

    char *part =
        g_hash_table_lookup(self->links->worksheets, mln_xlsx_get_attribute(attributes, "id"));
    const char *state = mln_xlsx_get_attribute(attributes, "state");
    const char *title = mln_xlsx_get_attribute(attributes, "name");

    /* A chart may have a sheet to itself. */
    if (part == NULL)
        return TRUE;
    if (self->sheets->len == MLN_XLSX_SHEETS_MAX)
        return mln_set_invalid_error(error,
                                     _("The workbook has more than %d sheets, which is the limit."),
                                     MLN_XLSX_SHEETS_MAX);

    g_autofree char *start =
        g_utf8_substring(title, 0, MIN(g_utf8_strlen(title, -1), SHEET_NAME_LENGTH_MAX));
    MlnSheet *sheet = mln_sheet_new(start);

    sheet->hidden = *state != '\0' && !g_str_equal(state, "visible");
    g_ptr_array_add(self->sheets, sheet);
    g_ptr_array_add(self->parts, part);
    return TRUE;
}

static gboolean
read_sheets(MlnXlsxPackage *package, const Workbook *workbook, GError **error)
{
    const Links *links = workbook->links;
    g_autoptr(GPtrArray) strings = g_ptr_array_new_with_free_func(g_free);
    const gboolean styled = links->styles != NULL && mln_xlsx_package_has(package, links->styles);
    g_autoptr(MlnXlsxStyles) styles =
        mln_xlsx_styles_read(package, styled ? links->styles : NULL, workbook->from_1904, error);
    const MlnXlsxContext context = {package, strings, styles, workbook->uncalculated};

    if (styles == NULL ||
        (links->strings != NULL && mln_xlsx_package_has(package, links->strings) &&
         !mln_xlsx_read_strings(package, links->strings, strings, error)))
        return FALSE;
    for (guint i = 0; i < workbook->sheets->len; i++) {
        MlnSheet *sheet = workbook->sheets->pdata[i];

        if (mln_xlsx_read_sheet(&context, workbook->parts->pdata[i], sheet, &sheet->problem))
            continue;
        if (mln_xlsx_package_is_spent(package)) {
            g_propagate_error(error, g_steal_pointer(&sheet->problem));
            return FALSE;
        }
        g_array_set_size(sheet->rows, 0);
    }
    return TRUE;
}

static gboolean
refuse_archive(MlnXlsxPackage *package, GError **error)
{
    if (mln_xlsx_package_has(package, "content.xml"))
        return mln_set_invalid_error(
            error, _("This is an OpenDocument file, such as .ods. Save it as .xlsx or CSV."));
    if (mln_xlsx_package_has(package, "xl/workbook.bin"))
        return mln_set_invalid_error(
            error, _("This is a binary .xlsb workbook. Save it as .xlsx or CSV."));
    return mln_set_invalid_error(
        error, _("This is an archive or a document, but no workbook. Give an .xlsx or CSV file."));
}

static gboolean
read_package(MlnXlsxPackage *package, GPtrArray *sheets, GError **error)
{
    static const MlnXlsxHandler handler = {on_workbook, NULL};
    g_auto(Links) top = {0};
    g_auto(Links) links = {0};
    g_autoptr(GPtrArray) parts = g_ptr_array_new();
    Workbook workbook = {.links = &links, .sheets = sheets, .parts = parts};

    if (!mln_xlsx_package_has(package, "_rels/.rels"))
        return refuse_archive(package, error);
    if (!links_read(&top, package, "", error))
        return FALSE;
    if (top.workbook == NULL || !g_str_has_suffix(top.workbook, ".xml"))
        return refuse_archive(package, error);
    if (!links_read(&links, package, top.workbook, error) ||
        !mln_xlsx_package_read(package, top.workbook, &handler, &workbook, error))
        return FALSE;
    return sheets->len > 0 ? read_sheets(package, &workbook, error)
                           : refuse_archive(package, error);
}

GPtrArray *
mln_xlsx_read(GBytes *bytes, GError **error)
{
    if (starts_with(bytes, COMPOUND_MARK)) {
        refuse_compound(bytes, error);
        return NULL;
    }

    g_autoptr(MlnXlsxPackage) package = mln_xlsx_package_open(bytes, error);
    g_autoptr(GPtrArray) sheets = g_ptr_array_new_with_free_func((GDestroyNotify)mln_sheet_free);

    return package != NULL && read_package(package, sheets, error) ? g_steal_pointer(&sheets)
                                                                   : NULL;
}

#include "site/lists/xlsx/xlsx-package.h"

#include "base/error.h"
#include "base/text.h"

#include <expat.h>
#include <glib/gi18n.h>
#include <string.h>
#include <zip.h>

#define BLOCK_SIZE 65536

struct MlnXlsxPackage {
    GBytes *bytes;
    zip_t *zip;
    gsize unpacked, spent;
};

typedef struct {
    XML_Parser parser;
    const MlnXlsxHandler *handler;
    gpointer data;
    GString *text;
    guint depth;
    GError *error;
} Reading;

gboolean
mln_xlsx_fail_damaged(const char *cause, GError **error)
{
    g_autofree char *safe = mln_text_escape_controls(cause);

    return mln_set_invalid_error(
        error, _("The workbook is damaged or cut short (%s). Save it again, as .xlsx or CSV."),
        safe);
}

static gboolean
fail_too_large(GError **error)
{
    return mln_set_invalid_error(error,
                                 _("The workbook unpacks to more than %u MiB, which is the limit. "
                                   "Save the sheet with the displays by itself."),
                                 (guint)(MLN_XLSX_UNPACKED_MAX / MLN_MEBIBYTE));
}

MlnXlsxPackage *
mln_xlsx_package_open(GBytes *bytes, GError **error)
{
    gsize size = 0;
    const void *data = g_bytes_get_data(bytes, &size);
    zip_error_t cause;

    zip_error_init(&cause);

    zip_source_t *source = zip_source_buffer_create(data, size, 0, &cause);
    zip_t *zip = source != NULL ? zip_open_from_source(source, ZIP_RDONLY, &cause) : NULL;

    if (zip == NULL) {
        mln_xlsx_fail_damaged(zip_error_strerror(&cause), error);
        zip_source_free(source);
    }
    zip_error_fini(&cause);
    if (zip == NULL)
        return NULL;

    MlnXlsxPackage *self = g_new0(MlnXlsxPackage, 1);

    self->bytes = g_bytes_ref(bytes);
    self->zip = zip;
    return self;
}

void
mln_xlsx_package_free(MlnXlsxPackage *self)
{
    zip_discard(self->zip);
    g_bytes_unref(self->bytes);
    g_free(self);
}

gboolean
mln_xlsx_package_has(MlnXlsxPackage *self, const char *part)
{
    return zip_name_locate(self->zip, part, ZIP_FL_NOCASE) >= 0;
}

gboolean
mln_xlsx_package_is_spent(const MlnXlsxPackage *self)
{
    return self->unpacked > MLN_XLSX_UNPACKED_MAX || self->spent > MLN_XLSX_UNPACKED_MAX;
}

gboolean
mln_xlsx_package_spend(MlnXlsxPackage *self, gsize size, GError **error)
{
    self->spent += size;
    return !mln_xlsx_package_is_spent(self) || fail_too_large(error);
}

/* The bytes are counted as they come, since the size that an archive states may be false. */
static gboolean
unpack(MlnXlsxPackage *self, const char *part, GByteArray *xml, GError **error)
{
    zip_file_t *file = zip_fopen(self->zip, part, ZIP_FL_NOCASE);
    zip_int64_t count = 0;

    if (file == NULL) {
        const int code = zip_error_code_zip(zip_get_error(self->zip));

        if (code == ZIP_ER_NOPASSWD || code == ZIP_ER_ENCRNOTSUPP)
            return mln_set_invalid_error(
                error, _("The workbook is encrypted. Save a copy without a password."));
        return mln_xlsx_fail_damaged(part, error);
    }
    do {
        const guint start = xml->len;

        g_byte_array_set_size(xml, start + BLOCK_SIZE);
        count = zip_fread(file, xml->data + start, BLOCK_SIZE);
        g_byte_array_set_size(xml, start + MAX(count, 0));
        self->unpacked += MAX(count, 0);
    } while (count > 0 && !mln_xlsx_package_is_spent(self));
    zip_fclose(file);
    if (count < 0)
        return mln_xlsx_fail_damaged(part, error);
    return !mln_xlsx_package_is_spent(self) || fail_too_large(error);
}

static const char *
strip_prefix(const char *name)
{
    const char *colon = strchr(name, ':');

    return colon != NULL ? colon + 1 : name;
}

const char *
mln_xlsx_get_attribute(const char **attributes, const char *name)
{
    for (guint i = 0; attributes[i] != NULL; i += 2) {
        if (g_str_equal(strip_prefix(attributes[i]), name) &&
            !g_str_has_prefix(attributes[i], "xmlns:"))
            return attributes[i + 1];
    }
    return "";
}

gboolean
mln_xlsx_is_true(const char *value)
{
    return g_str_equal(value, "1") || g_str_equal(value, "true");
}

static void
on_start(void *data, const char *name, const char **attributes)
{
    Reading *self = data;

    if (self->error != NULL)
        return;
    g_string_truncate(self->text, 0);
    if (++self->depth > MLN_XLSX_DEPTH_MAX)
        mln_set_invalid_error(
            &self->error, _("The workbook is nested more than %d levels deep, which is the limit."),
            MLN_XLSX_DEPTH_MAX);
    if (self->error != NULL ||
        !self->handler->start(self->data, strip_prefix(name), attributes, &self->error))
        XML_StopParser(self->parser, XML_FALSE);
}

static void
on_end(void *data, const char *name)
{
    Reading *self = data;

    if (self->error != NULL)
        return;
    self->depth--;
    if (self->handler->end != NULL &&
        !self->handler->end(self->data, strip_prefix(name), self->text->str, &self->error))
        XML_StopParser(self->parser, XML_FALSE);
    g_string_truncate(self->text, 0);
}

static void
on_text(void *data, const char *text, int length)
{
    g_string_append_len(((Reading *)data)->text, text, length);
}

static void
on_doctype(void *data, const char *name, const char *system, const char *public, int has_subset)
{
    Reading *self = data;

    mln_set_invalid_error(&self->error, _("The workbook declares a document type, which no "
                                          "spreadsheet does. Save it again, as .xlsx or CSV."));
    XML_StopParser(self->parser, XML_FALSE);
}

gboolean
mln_xlsx_package_read(MlnXlsxPackage *self, const char *part, const MlnXlsxHandler *handler,
                      gpointer data, GError **error)
{
    g_autoptr(GByteArray) xml = g_byte_array_new();

    if (!unpack(self, part, xml, error))
        return FALSE;

    g_autoptr(GString) text = g_string_new(NULL);
    Reading reading = {XML_ParserCreate(NULL), handler, data, text, 0, NULL};

    XML_SetUserData(reading.parser, &reading);
    XML_SetElementHandler(reading.parser, on_start, on_end);
    XML_SetCharacterDataHandler(reading.parser, on_text);
    XML_SetStartDoctypeDeclHandler(reading.parser, on_doctype);

    /* In one piece: fed by blocks, Expat before 2.6 reads a long token again for each block. */
    const gboolean parsed =
        XML_Parse(reading.parser, (const char *)xml->data, (int)xml->len, TRUE) == XML_STATUS_OK;

    XML_ParserFree(reading.parser);
    if (reading.error != NULL) {
        g_propagate_error(error, reading.error);
        return FALSE;
    }
    return parsed || mln_xlsx_fail_damaged(part, error);
}

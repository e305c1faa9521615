/* The zip archive of a workbook, whose parts are XML. Nothing is read but parts of the archive, and
 * a part with a document type, which could declare entities, is refused. */
#pragma once

#include "base/atomic-file.h"

/* The most that all parts that are read may unpack to, and the most memory for their cells. */
#define MLN_XLSX_UNPACKED_MAX (64 * MLN_MEBIBYTE)
#define MLN_XLSX_DEPTH_MAX 64

typedef struct MlnXlsxPackage MlnXlsxPackage;

/* Names come without their namespace. Returning FALSE ends the reading, with `error` set. */
typedef struct {
    gboolean (*start)(gpointer data, const char *name, const char **attributes, GError **error);
    /* `text` is what stood since the last tag. May be NULL. */
    gboolean (*end)(gpointer data, const char *name, const char *text, GError **error);
} MlnXlsxHandler;

MlnXlsxPackage *mln_xlsx_package_open(GBytes *bytes, GError **error);
void mln_xlsx_package_free(MlnXlsxPackage *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnXlsxPackage, mln_xlsx_package_free)

gboolean mln_xlsx_package_has(MlnXlsxPackage *self, const char *part);
gboolean mln_xlsx_package_read(MlnXlsxPackage *self, const char *part,
                               const MlnXlsxHandler *handler, gpointer data, GError **error);
/* Counts memory that cells take, since a short reference can stand for a long text. */
gboolean mln_xlsx_package_spend(MlnXlsxPackage *self, gsize size, GError **error);
/* Whether a limit on size has been passed, after which nothing more can be read. */
gboolean mln_xlsx_package_is_spent(const MlnXlsxPackage *self);

/* "" if the element lacks it. */
const char *mln_xlsx_get_attribute(const char **attributes, const char *name);
gboolean mln_xlsx_is_true(const char *value);
/* Sets the error and returns FALSE. */
gboolean mln_xlsx_fail_damaged(const char *cause, GError **error);

/* What a workbook's styles change about the meaning of a cell: a number may be a date or have
 * leading zeros, and text may be struck through. */
#pragma once

#include "site/lists/xlsx/xlsx-package.h"

typedef struct MlnXlsxStyles MlnXlsxStyles;

/* `part` is NULL for a workbook without styles. Old workbooks count days from 1904. */
MlnXlsxStyles *mln_xlsx_styles_read(MlnXlsxPackage *package, const char *part, gboolean from_1904,
                                    GError **error);
void mln_xlsx_styles_free(MlnXlsxStyles *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnXlsxStyles, mln_xlsx_styles_free)

gboolean mln_xlsx_styles_is_struck(const MlnXlsxStyles *self, guint style);
/* A stored number as text. Dates are in ISO 8601. No digit that counts is rounded away. */
char *mln_xlsx_styles_format(const MlnXlsxStyles *self, guint style, const char *stored);

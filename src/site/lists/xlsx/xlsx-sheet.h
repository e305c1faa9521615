/* The cells of one worksheet, and the table of strings that all worksheets share. */
#pragma once

#include "site/lists/sheet.h"
#include "site/lists/xlsx/xlsx-styles.h"

typedef struct {
    MlnXlsxPackage *package;
    const GPtrArray *strings;
    const MlnXlsxStyles *styles;
    gboolean uncalculated; /* the program that wrote it left the formulas to whoever opens it */
} MlnXlsxContext;

/* Appends newly allocated strings. */
gboolean mln_xlsx_read_strings(MlnXlsxPackage *package, const char *part, GPtrArray *strings,
                               GError **error);
/* A cell that is merged over rows gives its text to each. */
gboolean mln_xlsx_read_sheet(const MlnXlsxContext *context, const char *part, MlnSheet *sheet,
                             GError **error);

/* Reads the sheets of an .xlsx workbook. */
#pragma once

#include "site/lists/sheet.h"

#define MLN_XLSX_SHEETS_MAX 250

/* Whether the bytes start as a workbook of any kind does, also one that cannot be read. */
gboolean mln_xlsx_is_workbook(GBytes *bytes);
/* An array of MlnSheet, never empty. A sheet that cannot be read has a `problem`, and does not
 * stand in the way of the others. Other kinds of workbook are refused by name. */
GPtrArray *mln_xlsx_read(GBytes *bytes, GError **error);

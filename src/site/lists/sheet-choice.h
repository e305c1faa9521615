/* Opens a file as sheets, and finds the one that lists the displays. */
#pragma once

#include "site/lists/layout.h"
#include "site/lists/remarks.h"

/* An array of MlnSheet; CSV gives one. The kind of file is told by its content. */
GPtrArray *mln_sheets_read(GBytes *bytes, GError **error);
/* The index of the sheet with that name, or else that number, counted from 1; -1 with an error. */
int mln_sheets_find(const GPtrArray *sheets, const char *typed, GError **error);
/* The index of the sheet that most looks like a list of displays, a hidden one last. `remarks`
 * names the other lists, and the sheets that could not be read. -1 with an error if no sheet is a
 * list. */
int mln_sheets_guess(const GPtrArray *sheets, const char *address_heading, MlnRemarks *remarks,
                     GError **error);
/* Puts the name of a workbook's sheet in front of the message. */
void mln_sheet_prefix_error(const MlnSheet *sheet, GError **error);

/* CSV that a spreadsheet opens as UTF-8, and in which text never becomes a formula. The caller owns
 * the document. Any thread may call these. */
#pragma once

#include <glib.h>

/* An empty document; write it with mln_file_write(). */
GString *mln_csv_new(void);
/* A NULL cell is empty. A cell that a spreadsheet would compute gets an apostrophe in front;
 * plain numbers such as -8 stay numbers. Control characters are spelled out, but for tabs and line
 * breaks. */
void mln_csv_append_row(GString *csv, const char *const *cells, guint n_cells);
/* The text that a cell stands for: without that apostrophe. */
const char *mln_csv_strip_formula_escape(const char *cell);

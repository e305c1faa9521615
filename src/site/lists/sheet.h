/* A sheet as rows of clean text, whatever kind of file it came from. It owns its strings. */
#pragma once

#include "site/site.h"

#define MLN_SHEET_COLUMNS_MAX 256
#define MLN_SHEET_ROW_BYTES_MAX 100000
/* How far down the headings may stand. */
#define MLN_SHEET_HEADER_ROWS 50
#define MLN_SHEET_ROWS_MAX (MLN_SITE_DISPLAYS_MAX + MLN_SHEET_HEADER_ROWS)
/* The text of a cell whose formula was saved without its result. */
#define MLN_SHEET_NO_RESULT "#FORMULA!"

typedef struct {
    guint line;         /* on which the row starts; in a workbook, its number */
    const char **cells; /* trimmed, without the empty ones at the end, ended by NULL */
    guint n_cells;
    gboolean hidden;
    gboolean struck; /* most of its cells are struck through */
    gboolean spans;  /* one of its cells is merged across columns */
} MlnSheetRow;

typedef struct {
    char *name; /* NULL for a CSV file */
    gboolean hidden;
    GError *problem; /* why this sheet of a workbook could not be read, or NULL */
    GArray *rows;    /* MlnSheetRow: those that hold anything */
    /* For each column, the last line of its lowest cell that is merged over rows, or 0. */
    guint merged_to[MLN_SHEET_COLUMNS_MAX];
    GStringChunk *strings;
} MlnSheet;

MlnSheet *mln_sheet_new(const char *name);
void mln_sheet_free(MlnSheet *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnSheet, mln_sheet_free)

MlnSheetRow *mln_sheet_get_row(const MlnSheet *self, guint index);
/* "" where the row has no such cell, also for a negative column. */
const char *mln_sheet_row_get(const MlnSheetRow *row, int column);
/* `text` is not empty, and lives in the sheet's `strings`. */
void mln_sheet_row_set(MlnSheetRow *row, guint column, const char *text);
guint mln_sheet_row_count_filled(const MlnSheetRow *row);

/* "A" for 0 and "AA" for 26, as a spreadsheet labels its columns. */
char *mln_sheet_dup_column_letters(guint column);

/* These set the error for a limit, and return FALSE. */
gboolean mln_sheet_fail_too_wide(guint line, GError **error);
gboolean mln_sheet_fail_too_long(GError **error);

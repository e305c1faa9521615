/* A display list as rows of clean text, however the spreadsheet was saved. */
#pragma once

#include "site/lists/csv-columns.h"

#define MLN_CSV_TABLE_COLUMNS_MAX 256

typedef struct {
    guint line;         /* on which the row starts */
    const char **cells; /* trimmed, without the empty ones at the end, ended by NULL */
    guint n_cells;
} MlnCsvRow;

typedef struct {
    MlnCsvRow header;
    MlnCsvHeader columns;
    GArray *rows; /* MlnCsvRow: those below the header that hold anything */
    GStringChunk *strings;
} MlnCsvTable;

MlnCsvTable *mln_csv_table_parse(GBytes *csv, GError **error);
void mln_csv_table_free(MlnCsvTable *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnCsvTable, mln_csv_table_free)

/* "" where the row or the sheet has no such cell. */
const char *mln_csv_table_get(const MlnCsvTable *self, const MlnCsvRow *row, MlnCsvColumn column);

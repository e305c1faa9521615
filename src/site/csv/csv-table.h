/* A display list as rows of clean text, however the spreadsheet was saved. */
#pragma once

#include "site/csv/csv-columns.h"

#define MLN_SHEET_COLUMNS_MAX 256

typedef struct {
    guint line;         /* on which the row starts */
    const char **cells; /* trimmed, without the empty ones at the end, ended by NULL */
    guint n_cells;
} MlnSheetRow;

typedef struct {
    MlnSheetRow header;
    MlnColumns columns;
    GArray *rows; /* MlnSheetRow: those below the header that hold anything */
    GStringChunk *strings;
} MlnSheet;

MlnSheet *mln_sheet_parse(GBytes *csv, GError **error);
void mln_sheet_free(MlnSheet *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnSheet, mln_sheet_free)

/* "" where the row or the sheet has no such cell. */
const char *mln_sheet_get(const MlnSheet *self, const MlnSheetRow *row, MlnColumn column);

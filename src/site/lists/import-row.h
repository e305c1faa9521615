/* What one row of a display list says, taken by itself. */
#pragma once

#include "site/lists/csv-table.h"
#include "site/lists/import.h"

typedef struct {
    MlnImportRow row;     /* its strings live in the plan's chunk, or in the sheet */
    MlnDisplay *existing; /* the site's display that the row is about, or NULL */
    GStrv groups;
} MlnImportItem;

/* A blank cell leaves what the site already has. Sets the item's line and name even if it fails. */
gboolean mln_import_item_read(MlnImportItem *self, MlnSite *site, const MlnCsvTable *sheet,
                              const MlnCsvRow *cells, GStringChunk *strings, GError **error);
void mln_import_item_clear(gpointer item);

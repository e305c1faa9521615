/* What one row of a display list means for the site, taken by itself. */
#pragma once

#include "site/lists/group-cell.h"
#include "site/lists/import.h"
#include "site/lists/records.h"

typedef struct {
    MlnImportRow row;     /* its strings live in the plan's chunk, or in the sheet */
    MlnDisplay *existing; /* the site's display that the row is about, or NULL */
    GStrv groups;
} MlnImportItem;

/* What the rows of one plan share. All is borrowed. */
typedef struct {
    MlnSite *site;
    const MlnListLayout *layout;
    GHashTable *listed; /* each name in the list, to the number of its rows */
    MlnGroupNames *group_names;
    GStringChunk *strings;
    MlnRemarks *remarks; /* or NULL */
} MlnImportContext;

/* A name cell as the site has it or would have it. */
char *mln_import_dup_name(MlnSite *site, const char *cell);

/* A blank cell leaves what the site already has. Sets the item's line and name even if it fails.
 * For a row with no address it fails and clears `can_be_taken`. */
gboolean mln_import_item_read(MlnImportItem *self, const MlnImportContext *context,
                              const MlnRecord *record, GError **error);
void mln_import_item_clear(gpointer item);

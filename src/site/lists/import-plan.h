/* How the rows of a list fit each other and the site, and carrying that out. */
#pragma once

#include "site/lists/import-row.h"

typedef struct {
    MlnSite *site; /* borrowed */
    GArray *items; /* MlnImportItem */
    GStringChunk *strings;
    MlnRemarks *remarks;
} MlnImportPlan;

/* `ticks` maps a line to the reason why the user leaves it out, or to NULL if the user takes it.
 * The plan borrows text from the layout's sheet. */
MlnImportPlan *mln_import_plan_new(MlnSite *site, const MlnListLayout *layout, GHashTable *ticks);
void mln_import_plan_free(MlnImportPlan *self);
/* For a fresh plan with no bad row, for which the site has room. */
void mln_import_plan_apply(const MlnImportPlan *self);

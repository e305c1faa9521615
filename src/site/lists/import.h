/* A display list from a spreadsheet: first a plan to look at, then all of it or nothing. */
#pragma once

#include "site/site.h"

typedef enum {
    MLN_IMPORT_NEW,
    MLN_IMPORT_UNCHANGED,
    MLN_IMPORT_UPDATED,
    MLN_IMPORT_BAD,
} MlnImportAction;

/* In a bad row, the display and its address may be blank. */
typedef struct {
    guint line;
    MlnImportAction action;
    const char *address;
    MlnLinkOptions options;
    MlnDisplayConfig config; /* the display as it will be; the name is never NULL */
    const char *problem;     /* why the row is bad, without the line; else NULL */
} MlnImportRow;

typedef struct MlnImport MlnImport;

/* Changes nothing. Fails only if the file is no display list at all; bad rows are in the plan. */
MlnImport *mln_import_plan_file(MlnSite *site, const char *path, GError **error);
/* `origin` names the data in messages. */
MlnImport *mln_import_plan(MlnSite *site, GBytes *csv, const char *origin, GError **error);
void mln_import_free(MlnImport *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnImport, mln_import_free)

guint mln_import_get_n_rows(const MlnImport *self);
const MlnImportRow *mln_import_get_row(const MlnImport *self, guint index);
guint mln_import_count(const MlnImport *self, MlnImportAction action);
/* Fails if a row is bad, with a line of text for each. */
gboolean mln_import_check(const MlnImport *self, GError **error);
/* One change of the site. The plan is made afresh first, in case the site has changed since. */
gboolean mln_import_apply(MlnImport *self, GError **error);

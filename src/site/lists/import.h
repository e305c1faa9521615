/* A display list from a spreadsheet: first a plan to look at and correct, then all of it or
 * nothing. Use it on the site's thread. Whatever a getter lends ends with the next change of the
 * plan. */
#pragma once

#include "site/lists/layout.h"

typedef enum {
    MLN_IMPORT_NEW,
    MLN_IMPORT_UNCHANGED,
    MLN_IMPORT_UPDATED,
    MLN_IMPORT_BAD,      /* nothing is imported until it is corrected or left out */
    MLN_IMPORT_LEFT_OUT, /* by the user, or because it is no display with an address */
} MlnImportAction;

/* In a row that is bad or left out, the display and its address may be blank. */
typedef struct {
    guint line;
    MlnImportAction action;
    const char *address;
    MlnLinkOptions options;
    MlnDisplayConfig config; /* the display as it will be; the name is never NULL */
    const char *old_name;    /* of a display that the row renames; else NULL */
    const char *problem;     /* why the row is bad or left out, without the line; else NULL */
    gboolean can_be_taken;   /* FALSE for a title, a total or a row with no address */
} MlnImportRow;

/* What the user says about the file beforehand. Either may be NULL. */
typedef struct {
    const char *sheet;          /* a name, or a number from 1 */
    const char *const *columns; /* each FIELD=HEADING */
} MlnImportChoices;

typedef struct MlnImport MlnImport;

/* These change nothing. They fail only if the file is no display list at all, or a choice does not
 * fit it; bad rows are in the plan. `choices` may be NULL. */
MlnImport *mln_import_plan_file(MlnSite *site, const char *path, GError **error);
MlnImport *mln_import_plan_file_with(MlnSite *site, const char *path,
                                     const MlnImportChoices *choices, GError **error);
/* `origin` names the data in messages. */
MlnImport *mln_import_plan(MlnSite *site, GBytes *list, const char *origin, GError **error);
void mln_import_free(MlnImport *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnImport, mln_import_free)

/* How the file was read. */

const GPtrArray *mln_import_get_sheets(const MlnImport *self); /* MlnSheet */
const MlnListLayout *mln_import_get_layout(const MlnImport *self);
/* A sentence for each thing that was not taken literally, safe for a terminal. */
GStrv mln_import_dup_remarks(const MlnImport *self);
guint mln_import_get_n_rows(const MlnImport *self);
const MlnImportRow *mln_import_get_row(const MlnImport *self, guint index);
guint mln_import_count(const MlnImport *self, MlnImportAction action);
/* The rows that are new, updated or unchanged. */
guint mln_import_count_displays(const MlnImport *self);

/* Corrections. Each makes the plan afresh, and one that fails changes nothing. */

/* Forgets the corrections that were made on the sheet before. */
gboolean mln_import_choose_sheet(MlnImport *self, guint index, GError **error);
gboolean mln_import_choose_column(MlnImport *self, guint column, MlnListField field,
                                  GError **error);
/* Takes or leaves out the rows on these lines. Fails if there is none. */
gboolean mln_import_take_lines(MlnImport *self, guint first, guint last, gboolean take,
                               GError **error);
/* Leaves out the rows that are bad now. They keep their `problem`. */
void mln_import_skip_bad(MlnImport *self);

/* Fails if a row is bad, with a line of text for each, or if no row is left to import. */
gboolean mln_import_check(const MlnImport *self, GError **error);
/* One change of the site. The plan is made afresh first, in case the site has changed since. */
gboolean mln_import_apply(MlnImport *self, GError **error);

/* A display's notes after an import: the row's notes, and a line "Heading: text" for each column
 * that has no other place. A cell replaces only what came from a column like its own. */
#pragma once

#include "site/lists/records.h"

/* `spilled` says for each field whether its cell is noted too, because it was not taken as it
 * stands. `present` may be NULL. Credentials are left out, with a remark. */
char *mln_import_dup_notes(const MlnListLayout *layout, const MlnRecord *record,
                           const gboolean spilled[MLN_LIST_N_SINGLE], const char *present,
                           MlnRemarks *remarks, GError **error);

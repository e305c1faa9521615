/* Where a row's display is reached, from its cells for the address and the port. */
#pragma once

#include "site/lists/import-row.h"

/* Sets the row's `address`, whose line and name must be set. Marks in `spilled` the cells that go
 * to the notes. For a row with no address it fails and clears `can_be_taken`. */
gboolean mln_import_read_address(MlnImportRow *row, const MlnImportContext *context,
                                 const MlnRecord *record, gboolean spilled[MLN_LIST_N_SINGLE],
                                 GError **error);

/* A list may use one name for several displays, which a site cannot. */
#pragma once

#include "site/lists/records.h"

/* Adds the room or the ID to such names in an array of MlnRecord, where that tells them apart. The
 * new names live in `strings`. */
void mln_records_tell_names_apart(GArray *records, GStringChunk *strings, MlnRemarks *remarks);

/* A row with no address and a higher ID than the row above is the next display of that chain. */
#pragma once

#include "site/lists/records.h"

/* Gives such rows, of an array of MlnRecord, the address and the port above them. */
void mln_records_continue_chains(GArray *records, const MlnListLayout *layout, MlnRemarks *remarks);

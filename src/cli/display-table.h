/* What the site file says about displays, as rows of a table or as lines of JSON. */
#pragma once

#include "cli/cli.h"
#include "cli/output.h"

/* It has its headings, unless the output is JSON. The caller prints and frees it. */
MlnTable *mln_cli_new_display_table(const MlnCli *cli);
/* Adds a row, or prints a line of JSON. `change` says what an import does with the display, marked
 * with N_(), or is NULL. */
void mln_cli_list_display(const MlnCli *cli, MlnTable *table, const char *address,
                          const MlnDisplayConfig *config, const char *change);

/* A wall as mullionctl prints it. A NULL `layout` stands for one picture across the whole wall. */
#pragma once

#include "cli/cli.h"

/* The tiles as seen from the front, each with its position, and then the H/V bytes. */
void mln_cli_print_grid(MlnWall *wall, const MlnWallLayout *layout);
/* That, or a JSON line for each display; and on standard error what would keep the wall from being
 * applied. For one picture, it also lists the wall's layouts. */
void mln_cli_show_wall(const MlnCli *self, MlnWall *wall, const MlnWallLayout *layout);
/* Each layout with its zones. */
void mln_cli_print_layouts(MlnWall *wall);
/* The --wall's layout for the text of --layout. Both are NULL where that was not given. */
gboolean mln_cli_find_layout(const MlnCli *self, const char *typed, const MlnWallLayout **layout,
                             GError **error);

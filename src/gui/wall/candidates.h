/* The displays that a wall can be made of: all but broadcasts and those of other walls. */
#pragma once

#include "gui/window.h"

/* In the site's order, which is taken for the cable's. `wall` is NULL for a new one. */
GPtrArray *mln_wall_list_candidates(MlnSite *site, MlnWall *wall);

/* Sets of those, the likeliest first: the wall's own or the selected ones, each chain, each group,
 * and all. Each is a GPtrArray of MlnDisplay, and gets a line in `labels`. */
GPtrArray *mln_wall_list_candidate_sets(MlnWindow *window, MlnWall *wall, GtkStringList *labels);

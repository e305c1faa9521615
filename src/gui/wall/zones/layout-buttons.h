/* A button for each of a wall's layouts. One is pressed while the displays hold that layout. */
#pragma once

#include <gtk/gtk.h>

#include "site/wall.h"

/* Fills the grid, and hides it if there are none. Each button activates "operate.layout" with its
 * layout's name. */
void mln_layout_buttons_show(GtkGrid *grid, MlnWall *wall);

/* The two drop-downs of the layout: a tile's display, and the stride of some displays. Each is a
 * GtkDropDown that is brought up to date with `show`, and whose choice is read with `get` or
 * carried out with `apply`. */
#pragma once

#include <gtk/gtk.h>

#include "site/site.h"

void mln_display_picker_prepare(GtkDropDown *picker);
void mln_display_picker_show(GtkDropDown *picker, MlnSite *site, MlnWall *wall,
                             MlnDisplay *display);
/* NULL for an empty place. */
MlnDisplay *mln_display_picker_get(GtkDropDown *picker, MlnSite *site);

/* FALSE if none of the MlnDisplay has a stride. */
gboolean mln_stride_picker_show(GtkDropDown *picker, const GPtrArray *displays);
/* Gives the chosen stride to those of the displays whose profile has it. */
void mln_stride_picker_apply(GtkDropDown *picker, MlnSite *site, const GPtrArray *displays);

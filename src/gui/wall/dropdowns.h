/* The drop-downs of the wall page: a tile's display, the stride of some displays, and others. Each
 * is a GtkDropDown that is brought up to date with `show`, and whose choice is read with `get` or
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

/* The place of a rotation in a list of landscape, clockwise and counterclockwise, and back. */
guint mln_rotation_get_place(MlnRotation rotation);
MlnRotation mln_rotation_at_place(guint place);

/* Gives a drop-down these texts, ended by NULL, unless it has them: a new list would close it. */
void mln_drop_down_show(GtkDropDown *picker, const char *const *texts, guint selected);
/* Keeps a long text from widening the drop-down. */
void mln_drop_down_ellipsize(GtkDropDown *picker);

/* The dialogs that name a wall's layout. */
#pragma once

#include "gui/window.h"

/* "Layout 1", or the first such name that the wall does not have. The caller frees it. */
char *mln_layout_form_dup_free_name(MlnWall *wall);

/* Adds a layout with no zones, as the wall's last. */
void mln_layout_form_present_new(MlnWindow *window, MlnWall *wall);
void mln_layout_form_present_rename(MlnWindow *window, MlnWall *wall, const MlnWallLayout *layout);

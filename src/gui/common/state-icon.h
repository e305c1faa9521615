/* How a display's state is drawn. Each state has a shape of its own, so color is only a help. */
#pragma once

#include <gtk/gtk.h>

#include "site/display/display.h"

void mln_state_show_icon(MlnState state, GtkImage *image);
gboolean mln_state_is_trouble(MlnState state);
/* "On · HDMI 1" */
char *mln_display_dup_state_line(MlnDisplay *display);

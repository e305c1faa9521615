/* The line at the foot of the traffic pane that sends typed bytes to the selected display. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_CONSOLE_BAR (mln_console_bar_get_type())
G_DECLARE_FINAL_TYPE(MlnConsoleBar, mln_console_bar, MLN, CONSOLE_BAR, GtkBox)

void mln_console_bar_set_selection(MlnConsoleBar *self, MlnSelection *selection);

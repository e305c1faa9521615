/* The site's presets as buttons at the foot of the sidebar, with a menu to manage them. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_PRESET_BAR (mln_preset_bar_get_type())
G_DECLARE_FINAL_TYPE(MlnPresetBar, mln_preset_bar, MLN, PRESET_BAR, GtkBox)

GtkWidget *mln_preset_bar_new(MlnWindow *window);

/* The Color tab: matching by eye, or with a colorimeter. It opens on the second for a wall that has
 * results to show. */
#pragma once

#include <gtk/gtk.h>

#define MLN_TYPE_COLOR_TAB (mln_color_tab_get_type())
G_DECLARE_FINAL_TYPE(MlnColorTab, mln_color_tab, MLN, COLOR_TAB, GtkBox)

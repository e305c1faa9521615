/* Lays out two children: the first takes the room, and the second is a panel at its side, at its
 * least width. Where that would leave the first too little, the panel goes below it, and so must be
 * able to scroll. */
#pragma once

#include <gtk/gtk.h>

#define MLN_TYPE_SIDE_PANEL_LAYOUT (mln_side_panel_layout_get_type())
G_DECLARE_FINAL_TYPE(MlnSidePanelLayout, mln_side_panel_layout, MLN, SIDE_PANEL_LAYOUT,
                     GtkLayoutManager)

/* Beside the wall: its whites before and after, the target, the selected tile's readings, and the
 * tiles that need attention. */
#pragma once

#include "gui/wall/color/calibration-session.h"

#define MLN_TYPE_RESULTS_PANEL (mln_results_panel_get_type())
G_DECLARE_FINAL_TYPE(MlnResultsPanel, mln_results_panel, MLN, RESULTS_PANEL, GtkBox)

/* `selected` may be NULL. Gives the number of tiles that need attention. */
guint mln_results_panel_show(MlnResultsPanel *self, MlnWall *wall, MlnDisplay *selected);

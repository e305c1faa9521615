/* The pane with the bytes to and from every display. Traffic is logged only while it is open. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_TRAFFIC_PANE (mln_traffic_pane_get_type())
G_DECLARE_FINAL_TYPE(MlnTrafficPane, mln_traffic_pane, MLN, TRAFFIC_PANE, GtkBox)

void mln_traffic_pane_install(MlnWindow *window);

/* The line at the foot of the traffic pane that sends typed bytes to the selected display. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_RAW_SEND_BAR (mln_raw_send_bar_get_type())
G_DECLARE_FINAL_TYPE(MlnRawSendBar, mln_raw_send_bar, MLN, RAW_SEND_BAR, GtkBox)

void mln_raw_send_bar_set_selection(MlnRawSendBar *self, MlnSelection *selection);

/* The row of the display form that asks the display for its profile, and says what came of it. */
#pragma once

#include "gui/site/connection-form.h"

/* Signals: "asked" when its button is pressed, which the form answers with mln_detect_row_start();
 * "detected" (const MlnProfile *). */
#define MLN_TYPE_DETECT_ROW (mln_detect_row_get_type())
G_DECLARE_FINAL_TYPE(MlnDetectRow, mln_detect_row, MLN, DETECT_ROW, AdwActionRow)

/* `link` gives the address, and takes the baud rate that is found. */
void mln_detect_row_start(MlnDetectRow *self, MlnConnectionForm *link, guint id);

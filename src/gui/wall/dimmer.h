/* The slider that dims a whole wall and keeps the differences between its tiles. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_DIMMER (mln_dimmer_get_type())
G_DECLARE_FINAL_TYPE(MlnDimmer, mln_dimmer, MLN, DIMMER, AdwBin)

/* NULL if the displays share no backlight or brightness. */
GtkWidget *mln_dimmer_new(MlnSelection *selection);

/* Says why a selection's controls may not work: silence, standby, waking. Hidden otherwise. */
#pragma once

#include <adwaita.h>

#include "gui/selection.h"

#define MLN_TYPE_STATE_BANNER (mln_state_banner_get_type())
G_DECLARE_FINAL_TYPE(MlnStateBanner, mln_state_banner, MLN, STATE_BANNER, AdwBin)

/* The selection may be NULL. */
void mln_state_banner_set_selection(MlnStateBanner *self, MlnSelection *selection);

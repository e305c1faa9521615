/* The row of tabs above a page. Ctrl+Page Down and Ctrl+Page Up turn them. */
#pragma once

#include <adwaita.h>

/* Property: "stack" (AdwViewStack). */
#define MLN_TYPE_TAB_BAR (mln_tab_bar_get_type())
G_DECLARE_FINAL_TYPE(MlnTabBar, mln_tab_bar, MLN, TAB_BAR, AdwBin)

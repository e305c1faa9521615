/* The whole site in one table that sorts and filters, with the silent and the hot on top. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_OVERVIEW_PAGE (mln_overview_page_get_type())
G_DECLARE_FINAL_TYPE(MlnOverviewPage, mln_overview_page, MLN, OVERVIEW_PAGE, GtkBox)

void mln_overview_install(MlnWindow *window);

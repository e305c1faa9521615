/* The "report" actions: the hand-over report of the site, as a page or a spreadsheet. */
#pragma once

#include "gui/window.h"

void mln_report_actions_install(MlnWindow *window);

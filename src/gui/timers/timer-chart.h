/* The timers in the week chart: each is a bar that lasts until the next one. */
#pragma once

#include "gui/display/week-chart.h"
#include "site/site.h"

void mln_week_chart_show_timers(MlnWeekChart *chart, MlnSite *site);

/* The week, with a bar wherever an enabled schedule has the displays switched on. */
#pragma once

#include <gtk/gtk.h>

#include "gui/display/power-schedule.h"

#define MLN_TYPE_WEEK_CHART (mln_week_chart_get_type())
G_DECLARE_FINAL_TYPE(MlnWeekChart, mln_week_chart, MLN, WEEK_CHART, GtkWidget)

GtkWidget *mln_week_chart_new(MlnSelection *selection, guint n_pages);

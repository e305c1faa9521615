/* One page of the schedule: a summary and a switch, which unfold into its days, times and source.
 */
#pragma once

#include <gtk/gtk.h>

#include "gui/display/power-schedule.h"

#define MLN_TYPE_SCHEDULE_ROW (mln_schedule_row_get_type())
G_DECLARE_FINAL_TYPE(MlnScheduleRow, mln_schedule_row, MLN, SCHEDULE_ROW, GtkBox)

/* Takes the page's MlnCommonSetting out of `settings`. */
GtkWidget *mln_schedule_row_new(MlnSelection *selection, GPtrArray *settings, guint page);

/* The week, as a row for each day with bars in it. */
#pragma once

#include "gui/display/power-schedule.h"

#include <gtk/gtk.h>

typedef struct {
    int day;           /* as in base/weekdays.h */
    int from, to;      /* minutes from midnight */
    const char *label; /* or NULL */
    gboolean quiet;    /* gray, not in the accent color */
} MlnWeekBar;

#define MLN_TYPE_WEEK_CHART (mln_week_chart_get_type())
G_DECLARE_FINAL_TYPE(MlnWeekChart, mln_week_chart, MLN, WEEK_CHART, GtkWidget)

/* `name` is for screen readers. */
MlnWeekChart *mln_week_chart_new(const char *name);
void mln_week_chart_clear(MlnWeekChart *self);
/* Copies the bar. */
void mln_week_chart_add(MlnWeekChart *self, const MlnWeekBar *bar);

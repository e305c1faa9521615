/* One page of the schedule by which displays switch themselves: the `schedule-#-*` settings. */
#pragma once

#include "gui/selection.h"

#define MLN_MINUTES_PER_DAY (24 * 60)

typedef struct {
    gboolean known; /* the displays have told it, and agree */
    gboolean mixed; /* they disagree */
    gboolean enabled;
    int on, off; /* minutes from midnight; -1 if unset */
    guint days;  /* as in base/weekdays.h */
} MlnPowerSchedule;

/* "schedule-3-days". Pages count from 1. */
char *mln_power_schedule_dup_name(guint page, const char *part);
/* How many pages the MlnCommonSetting `settings` have. */
guint mln_power_schedule_count_pages(const GPtrArray *settings);
void mln_power_schedule_read(MlnPowerSchedule *self, MlnSelection *selection, guint page);
/* "Mon–Fri, 07:30 to 19:00" */
char *mln_power_schedule_describe(const MlnPowerSchedule *self);

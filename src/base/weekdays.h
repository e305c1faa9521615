/* The days of the week as profiles and timers name them. Monday is 0. */
#pragma once

#include <glib.h>

#define MLN_N_WEEKDAYS 7
#define MLN_EVERY_DAY ((1U << MLN_N_WEEKDAYS) - 1)

extern const char *const mln_weekday_names[MLN_N_WEEKDAYS];

/* -1 for a flag that is no day. */
int mln_weekday_find(const char *flag);
/* The locale's short name: "Mon". */
char *mln_weekday_dup_brief(int day);
/* A bit for each day in a value such as "weekly,mon,tue". */
guint mln_weekdays_parse(const char *flags);
/* "mon,tue" */
char *mln_weekdays_format(guint days);
/* "Every day", "Mon–Fri", "Mon, Wed" */
char *mln_weekdays_describe(guint days);

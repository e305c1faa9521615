/* When timers are due. Nothing here reads a clock. Times are seconds since 1970, and a day is a
 * local date as g_date_get_julian() counts it.
 *
 * A time of day that summer time leaves out falls on the moment at which the clocks are put
 * forward. One that comes twice falls on the first. */
#pragma once

#include "site/timers/timer.h"

/* The first time after `after`; 0 if holidays leave none within some years. */
gint64 mln_timer_find_next(const MlnTimer *timer, const MlnHolidays *holidays, GTimeZone *zone,
                           gint64 after);
/* By how many seconds local time is ahead of UTC. */
int mln_zone_get_offset(GTimeZone *zone, gint64 time);

typedef struct {
    MlnTimer *timer; /* borrowed */
    guint day;
    gint64 time;
} MlnTimerDue;

/* How far the timers have been looked at. All zeros is a start with no past. The owner drops the
 * reference to `zone`. */
typedef struct {
    gint64 checked;
    GTimeZone *zone;
} MlnTimerCursor;

/* Moves to `now`, and gives an MlnTimerDue for each of `timers` that was passed on the way: for its
 * last time only, the earliest first, and those of one minute in their own order. A move back
 * passes none. A new zone moves the time of day like any other setting of the clock. A clock that
 * was never set is ignored. */
GArray *mln_timer_cursor_advance(MlnTimerCursor *self, const GPtrArray *timers,
                                 const MlnHolidays *holidays, GTimeZone *zone, gint64 now);

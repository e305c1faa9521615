#include "jobs/timers/timer-schedule.h"

#define DAY ((gint64)24 * 60 * 60)
#define DAY_OF_1970 719163
#define DAYS_AHEAD_MAX (5 * 366)
#define DAYS_BACK_MAX 14
/* New Year 2020. A computer with no battery for its clock starts in 1970 or 2000. */
#define EARLIEST_TRUE_TIME 1577836800

int
mln_zone_get_offset(GTimeZone *zone, gint64 time)
{
    return g_time_zone_get_offset(zone,
                                  g_time_zone_find_interval(zone, G_TIME_TYPE_UNIVERSAL, time));
}

static guint
get_day(GTimeZone *zone, gint64 time)
{
    return DAY_OF_1970 + (time + mln_zone_get_offset(zone, time)) / DAY;
}

/* GLib would choose between two readings by which is called summer time, and Ireland calls its
 * winter that. */
static gint64
get_time(GTimeZone *zone, guint day, guint minute)
{
    const gint64 on_wall = ((gint64)day - DAY_OF_1970) * DAY + (gint64)minute * 60;
    const int before = mln_zone_get_offset(zone, on_wall - DAY);
    const int after = mln_zone_get_offset(zone, on_wall + DAY);
    gint64 time = on_wall - after;

    if (mln_zone_get_offset(zone, on_wall - before) == before)
        return on_wall - before;
    while (time < on_wall - before && mln_zone_get_offset(zone, time) != after)
        time += 60;
    return time;
}

static gboolean
runs_on(const MlnTimer *timer, const MlnHolidays *holidays, guint day)
{
    GDate date;

    g_date_clear(&date, 1);
    g_date_set_julian(&date, day);
    return (timer->days & (1U << (g_date_get_weekday(&date) - G_DATE_MONDAY))) != 0 &&
           (timer->on_holidays || !mln_holidays_contain(holidays, &date));
}

gint64
mln_timer_find_next(const MlnTimer *timer, const MlnHolidays *holidays, GTimeZone *zone,
                    gint64 after)
{
    const guint today = get_day(zone, after);

    for (guint day = today; day < today + DAYS_AHEAD_MAX; day++) {
        if (runs_on(timer, holidays, day) && get_time(zone, day, timer->minute) > after)
            return get_time(zone, day, timer->minute);
    }
    return 0;
}

static int
compare_dues(gconstpointer a, gconstpointer b)
{
    const MlnTimerDue *first = a;
    const MlnTimerDue *second = b;

    if (first->day != second->day)
        return first->day < second->day ? -1 : 1;
    return (int)first->timer->minute - (int)second->timer->minute;
}

GArray *
mln_timer_cursor_advance(MlnTimerCursor *self, const GPtrArray *timers, const MlnHolidays *holidays,
                         GTimeZone *zone, gint64 now)
{
    GArray *dues = g_array_new(FALSE, FALSE, sizeof(MlnTimerDue));
    gint64 from = self->checked >= EARLIEST_TRUE_TIME ? MIN(self->checked, now) : now;

    if (now < EARLIEST_TRUE_TIME)
        return dues;
    if (self->zone != NULL) {
        from -= MAX(mln_zone_get_offset(zone, from) - mln_zone_get_offset(self->zone, from), 0);
        g_time_zone_unref(self->zone);
    }
    *self = (MlnTimerCursor){now, g_time_zone_ref(zone)};

    const guint today = get_day(zone, now);
    const guint first = MAX(get_day(zone, from) - 1, today - DAYS_BACK_MAX);

    for (guint i = 0; i < timers->len; i++) {
        MlnTimer *timer = timers->pdata[i];

        for (guint day = today; day >= first; day--) {
            const MlnTimerDue due = {timer, day, get_time(zone, day, timer->minute)};

            if (due.time > from && due.time <= now && runs_on(timer, holidays, day)) {
                g_array_append_val(dues, due);
                break;
            }
        }
    }
    /* This sort is stable. */
    g_array_sort(dues, compare_dues);
    return dues;
}

#include "jobs/watch/own-schedule.h"

#include <string.h>

#define PAGES 7
#define DAYS 7
#define NAME_SIZE 32
#define CLOCK_SLACK (5 * G_TIME_SPAN_MINUTE)

typedef struct {
    guint8 day; /* 0 is Monday */
    guint8 hour, minute;
    guint8 on;
} Switching;

GStrv
mln_own_schedule_dup_names(void)
{
    GStrv names = g_new0(char *, PAGES + 1);

    /* The other parts of a page come with this one. */
    for (guint i = 0; i < PAGES; i++)
        names[i] = g_strdup_printf("schedule-%u-enabled", i + 1);
    return names;
}

static const char *
get_part(MlnDisplay *display, guint page, const char *part)
{
    char name[NAME_SIZE];

    g_snprintf(name, sizeof name, "schedule-%u-%s", page, part);
    return mln_display_get_value(display, name);
}

/* `time` is "07:30"; anything else is a time that is not set. */
static void
add_switchings(GArray *schedule, const char *days, const char *time, gboolean on, guint days_later)
{
    static const char *const names[DAYS] = {"mon", "tue", "wed", "thu", "fri", "sat", "sun"};
    const char *colon = time != NULL ? strchr(time, ':') : NULL;

    for (guint day = 0; colon != NULL && days != NULL && day < DAYS; day++) {
        const Switching switching = {(day + days_later) % DAYS, g_ascii_strtoull(time, NULL, 10),
                                     g_ascii_strtoull(colon + 1, NULL, 10), on};

        if (strstr(days, names[day]) != NULL)
            g_array_append_val(schedule, switching);
    }
}

void
mln_own_schedule_update(GArray **schedule, MlnDisplay *display)
{
    if (get_part(display, 1, "enabled") == NULL)
        return;

    g_autoptr(GArray) fresh = g_array_new(FALSE, FALSE, sizeof(Switching));
    for (guint page = 1; page <= PAGES; page++) {
        if (g_strcmp0(get_part(display, page, "enabled"), "on") != 0)
            continue;

        const char *days = get_part(display, page, "days");
        const char *on = get_part(display, page, "on");
        const char *off = get_part(display, page, "off");
        const gboolean overnight = on != NULL && g_ascii_isdigit(on[0]) && g_strcmp0(off, on) < 0;

        add_switchings(fresh, days, on, TRUE, 0);
        add_switchings(fresh, days, off, FALSE, overnight ? 1 : 0);
    }
    g_clear_pointer(schedule, g_array_unref);
    if (fresh->len > 0)
        *schedule = g_steal_pointer(&fresh);
}

/* When it last fell due up to `limit`, in microseconds since 1970; 0 for a time that is none. */
static gint64
find_last_time(const Switching *switching, GDateTime *limit)
{
    const int ago = (g_date_time_get_day_of_week(limit) - 1 - switching->day + DAYS) % DAYS;

    for (int days = ago; days <= ago + DAYS; days += DAYS) {
        g_autoptr(GDateTime) day = g_date_time_add_days(limit, -days);
        g_autoptr(GDateTime) time = g_date_time_new(
            g_date_time_get_timezone(day), g_date_time_get_year(day), g_date_time_get_month(day),
            g_date_time_get_day_of_month(day), switching->hour, switching->minute, 0);

        if (time != NULL && g_date_time_compare(time, limit) <= 0)
            return g_date_time_to_unix(time) * G_USEC_PER_SEC;
    }
    return 0;
}

MlnPowerNote
mln_own_schedule_get_last(const GArray *schedule, GDateTime *now)
{
    const gint64 present =
        g_date_time_to_unix(now) * G_USEC_PER_SEC + g_date_time_get_microsecond(now);
    MlnPowerNote last = {0};

    for (guint i = 0; schedule != NULL && i < schedule->len; i++) {
        const Switching *switching = &g_array_index(schedule, Switching, i);
        g_autoptr(GDateTime) limit =
            g_date_time_add(now, switching->on ? -CLOCK_SLACK : CLOCK_SLACK);
        const MlnPowerNote note = {find_last_time(switching, limit), switching->on};

        /* Where one page ends as the next begins, the display stays on. */
        if (note.time > last.time || (note.time == last.time && note.on))
            last = note;
    }
    if (last.time > 0 && !last.on)
        last.time = MIN(last.time + CLOCK_SLACK, present);
    return last;
}

#include "gui/timers/timer-chart.h"

#include "base/weekdays.h"
#include "jobs/timers/timer-status.h"

#define MINUTES_PER_WEEK (MLN_N_WEEKDAYS * MLN_MINUTES_PER_DAY)
#define GAP_MINUTES 5 /* parts one bar from the next */

typedef struct {
    int minute; /* of the week */
    const char *name;
    gboolean switches_off;
} Start;

static int
compare_starts(gconstpointer a, gconstpointer b)
{
    return ((const Start *)a)->minute - ((const Start *)b)->minute;
}

static GArray *
list_starts(MlnSite *site, const GPtrArray *timers)
{
    GArray *starts = g_array_new(FALSE, FALSE, sizeof(Start));
    g_autoptr(GHashTable) switched_off =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);

    for (guint i = 0; i < timers->len; i++) {
        const MlnTimer *timer = timers->pdata[i];

        if (!g_hash_table_contains(switched_off, timer->preset))
            g_hash_table_insert(switched_off, timer->preset,
                                mln_preset_dup_switched_off(site, timer->preset));

        const GPtrArray *displays = g_hash_table_lookup(switched_off, timer->preset);

        for (int day = 0; day < MLN_N_WEEKDAYS; day++) {
            const Start start = {day * MLN_MINUTES_PER_DAY + (int)timer->minute,
                                 mln_preset_get_name(timer->preset), displays->len > 0};

            if (timer->days & (1U << day))
                g_array_append_val(starts, start);
        }
    }
    g_array_sort(starts, compare_starts);
    return starts;
}

/* The name stands on the day on which the timer runs. */
static void
add_bars(MlnWeekChart *chart, const Start *start, int end, const char *label)
{
    for (int from = start->minute; from < end;) {
        const int midnight = from - from % MLN_MINUTES_PER_DAY;
        const int to = MIN(end, midnight + MLN_MINUTES_PER_DAY);
        const MlnWeekBar bar = {from / MLN_MINUTES_PER_DAY % MLN_N_WEEKDAYS, from - midnight,
                                to - midnight, from == start->minute ? label : NULL,
                                start->switches_off};

        mln_week_chart_add(chart, &bar);
        from = to;
    }
}

void
mln_week_chart_show_timers(MlnWeekChart *chart, MlnSite *site)
{
    g_autoptr(GPtrArray) timers = mln_site_dup_timers(site);
    g_autoptr(GArray) starts = list_starts(site, timers);
    g_autoptr(GString) label = g_string_new(NULL);

    mln_week_chart_clear(chart);
    for (guint i = 0; i < starts->len; i++) {
        const Start *start = &g_array_index(starts, Start, i);
        const int next = i + 1 < starts->len
                             ? start[1].minute
                             : g_array_index(starts, Start, 0).minute + MINUTES_PER_WEEK;

        g_string_append_printf(label, "%s%s", label->len > 0 ? ", " : "", start->name);
        if (next == start->minute)
            continue;
        add_bars(chart, start, MAX(next - GAP_MINUTES, start->minute + 1), label->str);
        g_string_truncate(label, 0);
    }
}

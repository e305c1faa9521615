#include "gui/display/schedule-chart.h"

#include "base/weekdays.h"
#include "gui/display/week-chart.h"

#include <glib/gi18n.h>

#define MARKER_MINUTES 30 /* the length drawn for a schedule that has only one of its times */
#define PAGES_KEY "mln-n-pages"

static void
add_schedule(MlnWeekChart *chart, const MlnPowerSchedule *schedule, guint page)
{
    g_autofree char *number = g_strdup_printf("%u", page);
    const int from = schedule->on >= 0 ? schedule->on : MAX(schedule->off - MARKER_MINUTES, 0);
    const int to =
        schedule->off >= 0 ? schedule->off : MIN(from + MARKER_MINUTES, MLN_MINUTES_PER_DAY);

    for (int day = 0; day < MLN_N_WEEKDAYS; day++) {
        if (!(schedule->days & (1U << day)))
            continue;
        mln_week_chart_add(
            chart, &(MlnWeekBar){day, from, to < from ? MLN_MINUTES_PER_DAY : to, number, FALSE});
        if (to < from)
            mln_week_chart_add(chart, &(MlnWeekBar){.day = (day + 1) % MLN_N_WEEKDAYS, .to = to});
    }
}

static void
update(MlnWeekChart *chart, MlnSelection *selection)
{
    const guint n_pages = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(chart), PAGES_KEY));

    mln_week_chart_clear(chart);
    for (guint page = 1; page <= n_pages; page++) {
        MlnPowerSchedule schedule;

        mln_power_schedule_read(&schedule, selection, page);
        if (schedule.known && schedule.enabled && (schedule.on >= 0 || schedule.off >= 0))
            add_schedule(chart, &schedule, page);
    }
}

/* Other values change far more often, and reading a large selection takes a while. */
static void
on_value_changed(MlnWeekChart *chart, MlnSelection *selection)
{
    const char *name = g_quark_to_string(g_signal_get_invocation_hint(selection)->detail);

    if (name == NULL || g_str_has_prefix(name, "schedule-"))
        update(chart, selection);
}

GtkWidget *
mln_schedule_chart_new(MlnSelection *selection, guint n_pages)
{
    MlnWeekChart *chart = mln_week_chart_new(_("Chart of the week’s schedules"));

    g_object_set_data(G_OBJECT(chart), PAGES_KEY, GUINT_TO_POINTER(n_pages));
    g_signal_connect_object(selection, "value-changed", G_CALLBACK(on_value_changed), chart,
                            G_CONNECT_SWAPPED);
    update(chart, selection);
    return GTK_WIDGET(chart);
}

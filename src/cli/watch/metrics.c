#include "cli/watch/metrics.h"

#include "jobs/health.h"

#define SECONDS_PER_HOUR 3600
#define HOURS_EVERY 20 /* polls */
#define TIMER_SUCCESS "mullion_timer_last_success_timestamp_seconds"
#define TIMER_FAILED "mullion_timer_failed"

/* Gives FALSE if it is not known. */
typedef gboolean (*Reading)(MlnEventSource *events, MlnDisplay *display, gint64 *value);

static gboolean
read_up(MlnEventSource *events, MlnDisplay *display, gint64 *value)
{
    const MlnPresence presence = mln_event_source_get_presence(events, display);

    *value = presence == MLN_PRESENCE_UP;
    return presence == MLN_PRESENCE_UP || presence == MLN_PRESENCE_SILENT;
}

static gboolean
read_asleep(MlnEventSource *events, MlnDisplay *display, gint64 *value)
{
    const MlnPresence presence = mln_event_source_get_presence(events, display);

    *value = presence == MLN_PRESENCE_ASLEEP;
    return presence != MLN_PRESENCE_UNKNOWN;
}

static gboolean
read_switch(const char *text, const char *yes, const char *no, gint64 *value)
{
    *value = g_strcmp0(text, yes) == 0;
    return *value == 1 || g_strcmp0(text, no) == 0;
}

static gboolean
read_number(const char *text, gint64 factor, gint64 *value)
{
    int number = 0;
    const gboolean known = mln_value_to_int(text, &number);

    *value = number * factor;
    return known;
}

static gboolean
read_power(MlnEventSource *events, MlnDisplay *display, gint64 *value)
{
    return read_switch(mln_event_source_get_value(events, display, "power"), "on", "off", value);
}

static gboolean
read_signal(MlnEventSource *events, MlnDisplay *display, gint64 *value)
{
    return read_switch(mln_event_source_get_value(events, display, "signal"), "present", "absent",
                       value);
}

static gboolean
read_temperature(MlnEventSource *events, MlnDisplay *display, gint64 *value)
{
    return read_number(
        mln_event_source_get_value(events, display, mln_health_get_warmer_sensor(display)), 1,
        value);
}

static gboolean
read_hours(MlnEventSource *events, MlnDisplay *display, gint64 *value)
{
    return read_number(mln_event_source_get_value(events, display, "hours"), SECONDS_PER_HOUR,
                       value);
}

/* Like the JSON, these are the same in every language. Prometheus wants seconds, not hours. */
static const struct {
    const char *name, *type, *help;
    Reading read;
} metrics[] = {
    {"mullion_display_up", "gauge", "Whether the display answers. Absent while it is asleep.",
     read_up},
    {"mullion_display_asleep", "gauge",
     "Whether the display has been silent since it was switched off.", read_asleep},
    {"mullion_display_power", "gauge", "1 if the display is on, 0 in standby.", read_power},
    {"mullion_display_signal", "gauge", "Whether a picture arrives on the present source.",
     read_signal},
    {"mullion_display_temperature_celsius", "gauge", "What the warmer sensor reads.",
     read_temperature},
    {"mullion_display_operating_seconds_total", "counter",
     "The display's own count of its operating hours, in seconds.", read_hours},
};

static void
append_heading(GString *text, const char *name, const char *type, const char *help)
{
    g_string_append_printf(text, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

/* `before` opens the labels, or parts this one from the last. */
static void
append_label(GString *text, char before, const char *name, const char *value)
{
    g_string_append_c(text, before);
    g_string_append(text, name);
    g_string_append(text, "=\"");
    for (const char *at = value; *at != '\0'; at++) {
        if (*at == '\\' || *at == '"' || *at == '\n')
            g_string_append_c(text, '\\');
        g_string_append_c(text, *at == '\n' ? 'n' : *at);
    }
    g_string_append_c(text, '"');
}

static void
append_value(GString *text, gint64 value)
{
    g_string_append_printf(text, "} %" G_GINT64_FORMAT "\n", value);
}

static void
append_timer(GString *text, const char *name, const MlnTimerStatus *status, gint64 value)
{
    g_string_append(text, name);
    append_label(text, '{', "preset", status->preset);
    append_label(text, ',', "at", status->at);
    append_label(text, ',', "days", status->days);
    append_value(text, value);
}

static void
append_timers(GString *text, MlnTimerRunner *runner)
{
    g_autoptr(GPtrArray) statuses = mln_timer_runner_dup_statuses(runner);

    append_heading(text, TIMER_SUCCESS, "gauge",
                   "When all the timer's displays last had its preset.");
    for (guint i = 0; i < statuses->len; i++) {
        const MlnTimerStatus *status = statuses->pdata[i];

        if (status->last_success != 0)
            append_timer(text, TIMER_SUCCESS, status, status->last_success);
    }
    append_heading(text, TIMER_FAILED, "gauge",
                   "Whether the timer's last run failed or was missed.");
    for (guint i = 0; i < statuses->len; i++) {
        const MlnTimerStatus *status = statuses->pdata[i];

        if (status->last != NULL && status->last->outcome != MLN_TIMER_RUNNING)
            append_timer(text, TIMER_FAILED, status, status->last->outcome != MLN_TIMER_DONE);
    }
}

void
mln_metrics_prepare(MlnWatch *watch)
{
    mln_poller_add_names(mln_watch_get_poller(watch), (const char *const[]){"hours", NULL},
                         HOURS_EVERY);
}

char *
mln_metrics_format(MlnWatch *watch)
{
    g_autoptr(GPtrArray) displays = mln_site_select_all(mln_watch_get_site(watch));
    GString *text = g_string_new(NULL);

    for (gsize i = 0; i < G_N_ELEMENTS(metrics); i++) {
        append_heading(text, metrics[i].name, metrics[i].type, metrics[i].help);
        for (guint k = 0; k < displays->len; k++) {
            gint64 value = 0;

            if (!metrics[i].read(mln_watch_get_events(watch), displays->pdata[k], &value))
                continue;
            g_string_append(text, metrics[i].name);
            append_label(text, '{', "display", mln_display_get_name(displays->pdata[k]));
            append_value(text, value);
        }
    }
    append_timers(text, mln_watch_get_timers(watch));
    return g_string_free(text, FALSE);
}

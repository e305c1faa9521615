#include "jobs/watch/event-source.h"

#include <glib/gi18n.h>

#include "jobs/health.h"
#include "jobs/watch/own-schedule.h"
#include "site/display/display-network.h"
#include "site/name.h"

/* A silence is told once it has lasted this part of the interval, within limits. The least gives
 * another program time to note that it has switched the display off. */
#define PATIENCE_PART 4
#define PATIENCE_MIN (2 * G_TIME_SPAN_SECOND)
#define PATIENCE_MAX (8 * G_TIME_SPAN_SECOND)
/* A display that was told to switch off may say for this long that it is on. */
#define SHUTDOWN_SPAN (10 * G_TIME_SPAN_SECOND)
/* In polls. */
#define HEAT_EVERY 2
#define SERIAL_EVERY 4
#define SCHEDULE_EVERY 40

/* What is kept on each display. */
typedef struct {
    MlnPresence presence;
    MlnPowerNote seen;   /* the power that it last told */
    gint64 silent_since; /* monotonic; 0 while it answers */
    gint64 dark_since;   /* monotonic: since when no picture has come on `dark_source`; or 0 */
    char *dark_source;
    char *serial;
    GArray *schedule;
    gboolean hot, no_signal;
    gboolean slept; /* since it was last seen to be on */
} Record;

struct _MlnEventSource {
    GObject parent;
    MlnPoller *poller;
    gint64 patience;
};

G_DEFINE_FINAL_TYPE(MlnEventSource, mln_event_source, G_TYPE_OBJECT)

static guint event_signal, polled_signal;
static GQuark record_quark;

static void
free_record(gpointer data)
{
    g_autofree Record *record = data;

    g_free(record->dark_source);
    g_free(record->serial);
    g_clear_pointer(&record->schedule, g_array_unref);
}

static Record *
get_record(MlnDisplay *display)
{
    Record *record = g_object_get_qdata(G_OBJECT(display), record_quark);

    if (record == NULL) {
        record = g_new0(Record, 1);
        g_object_set_qdata_full(G_OBJECT(display), record_quark, record, free_record);
    }
    return record;
}

/* Takes the message. */
static void
tell(MlnEventSource *self, MlnDisplay *display, MlnEventKind kind, char *message)
{
    const MlnEvent event = {
        .kind = kind, .time = g_get_real_time(), .display = display, .message = message};

    g_signal_emit(self, event_signal, 0, &event);
    g_free(message);
}

/* Whether it should be on, by the latest of what it said, was told, and has in its schedule. */
static MlnPowerNote
find_intent(MlnDisplay *display, const Record *record)
{
    g_autoptr(GDateTime) now = g_date_time_new_now_local();
    const MlnPowerNote told = mln_power_note_read(display);
    const gboolean shutting_down =
        told.time > 0 && !told.on && record->seen.time < told.time + SHUTDOWN_SPAN;
    const MlnPowerNote known = shutting_down ? told : mln_power_note_later(record->seen, told);

    return mln_power_note_later(known, mln_own_schedule_get_last(record->schedule, now));
}

static char *
describe_silence(MlnDisplay *display, const Record *record, MlnPowerNote intent)
{
    const char *problem = mln_display_get_state_problem(display);

    if (record->presence == MLN_PRESENCE_ASLEEP)
        /* Translators: %s is a sentence or two about the cause. */
        return g_strdup_printf(_("It should be on by now, and does not answer. %s"), problem);
    if (intent.time == 0)
        /* Translators: %s is a sentence or two about the cause. */
        return g_strdup_printf(_("%s It has not answered since watching began, so it may also be "
                                 "in standby."),
                               problem);
    return g_strdup(problem);
}

static void
judge_silence(MlnEventSource *self, MlnDisplay *display, Record *record)
{
    const gint64 now = g_get_monotonic_time();

    record->dark_since = 0;
    if (record->presence == MLN_PRESENCE_SILENT)
        return;

    const MlnPowerNote intent = find_intent(display, record);
    if (intent.time > 0 && !intent.on) {
        record->presence = MLN_PRESENCE_ASLEEP;
        record->slept = TRUE;
        record->silent_since = 0;
        return;
    }
    if (record->silent_since == 0)
        record->silent_since = now;
    if (now < record->silent_since + self->patience) {
        /* A connection is tried only once a poll, and another controller may just have it. */
        const gboolean linked = mln_display_get_state(display) == MLN_STATE_NO_REPLY;

        mln_poller_hasten(self->poller, display, linked ? self->patience : self->patience / 2);
        return;
    }

    char *message = describe_silence(display, record, intent);
    record->presence = MLN_PRESENCE_SILENT;
    tell(self, display, MLN_EVENT_SILENT, message);
}

/* Its remote control and its schedule leave no note. A program that starts later needs one. */
static void
note_power(MlnDisplay *display, Record *record, gboolean on)
{
    if (record->seen.time == 0 || record->seen.on != on || (on && record->slept)) {
        const MlnPowerNote told = mln_power_note_read(display);
        const gboolean shutting_down =
            on && !record->slept && g_get_real_time() < told.time + SHUTDOWN_SPAN;

        if ((told.time == 0 || told.on) != on && !shutting_down)
            mln_power_note_write(display, on);
    }
    record->seen = (MlnPowerNote){g_get_real_time(), on};
    record->slept = !on;
}

static void
judge_heat(MlnEventSource *self, MlnDisplay *display, Record *record)
{
    const char *value = mln_display_get_value(display, mln_health_get_warmer_sensor(display));
    int celsius = 0;

    if (!record->hot && mln_health_has(display, NULL, MLN_FINDING_HOT)) {
        record->hot = TRUE;
        tell(self, display, MLN_EVENT_HOT, mln_health_describe(display, NULL, MLN_FINDING_HOT));
    } else if (record->hot && mln_value_to_int(value, &celsius) && celsius <= MLN_COOLED_CELSIUS) {
        record->hot = FALSE;
        tell(self, display, MLN_EVENT_COOLED,
             g_strdup_printf(_("The display has cooled to %d °C."), celsius));
    }
}

/* A picture takes some seconds to come after a change of source, and after power-on. */
static void
judge_signal(MlnEventSource *self, MlnDisplay *display, Record *record)
{
    const gint64 now = g_get_monotonic_time();
    const gint64 settling = 2 * self->patience;

    if (!mln_health_has(display, NULL, MLN_FINDING_NO_SIGNAL)) {
        record->dark_since = 0;
        if (record->no_signal && mln_display_get_value(display, "signal") != NULL) {
            record->no_signal = FALSE;
            tell(self, display, MLN_EVENT_SIGNAL, g_strdup(_("A picture arrives again.")));
        }
        return;
    }
    if (record->no_signal)
        return;
    if (mln_set_str(&record->dark_source, mln_display_get_value(display, "source")) ||
        mln_display_get_value_status(display, "source") == MLN_VALUE_PENDING ||
        record->dark_since == 0)
        record->dark_since = now;
    if (now < record->dark_since + settling) {
        mln_poller_hasten(self->poller, display, record->dark_since + settling - now);
        return;
    }
    record->no_signal = TRUE;
    tell(self, display, MLN_EVENT_NO_SIGNAL,
         mln_health_describe(display, NULL, MLN_FINDING_NO_SIGNAL));
}

static void
judge_serial(MlnEventSource *self, MlnDisplay *display, Record *record)
{
    const char *serial = mln_display_get_value(display, "serial");

    if (serial == NULL || serial[0] == '\0' || g_strcmp0(serial, record->serial) == 0)
        return;

    g_autofree char *former = g_steal_pointer(&record->serial);
    record->serial = g_strdup(serial);
    if (former == NULL)
        return;
    mln_display_renew_mac(display);
    tell(self, display, MLN_EVENT_REPLACED,
         g_strdup_printf(_("The panel was replaced: its serial number was %s and is now %s. "
                           "Restore its settings from a backup."),
                         former, record->serial));
}

static void
judge_answer(MlnEventSource *self, MlnDisplay *display, Record *record)
{
    const MlnState state = mln_display_get_state(display);
    const gboolean was_silent = record->presence == MLN_PRESENCE_SILENT;

    record->presence = MLN_PRESENCE_UP;
    record->silent_since = 0;
    if (state != MLN_STATE_UNKNOWN)
        note_power(display, record, state == MLN_STATE_ON);
    if (was_silent)
        tell(self, display, MLN_EVENT_BACK,
             g_strdup(state == MLN_STATE_STANDBY ? _("The display answers again, in standby.")
                                                 : _("The display answers again.")));
    if (state != MLN_STATE_ON) {
        record->dark_since = 0;
        return;
    }
    mln_own_schedule_update(&record->schedule, display);
    judge_serial(self, display, record);
    judge_heat(self, display, record);
    judge_signal(self, display, record);
}

static void
on_polled(MlnEventSource *self, MlnDisplay *display)
{
    if (mln_health_has(display, NULL, MLN_FINDING_SILENT))
        judge_silence(self, display, get_record(display));
    else if (mln_display_get_state(display) != MLN_STATE_WAKING &&
             mln_display_get_last_seen(display) > 0)
        judge_answer(self, display, get_record(display));
    g_signal_emit(self, polled_signal, 0, display);
}

static void
mln_event_source_finalize(GObject *object)
{
    g_object_unref(MLN_EVENT_SOURCE(object)->poller);
    G_OBJECT_CLASS(mln_event_source_parent_class)->finalize(object);
}

static void
mln_event_source_class_init(MlnEventSourceClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_event_source_finalize;
    record_quark = g_quark_from_static_string("mln-event-record");
    event_signal = g_signal_new("event", MLN_TYPE_EVENT_SOURCE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
    polled_signal = g_signal_new("polled", MLN_TYPE_EVENT_SOURCE, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, MLN_TYPE_DISPLAY);
}

static void
mln_event_source_init(MlnEventSource *self)
{
}

MlnEventSource *
mln_event_source_new(MlnPoller *poller)
{
    MlnEventSource *self = g_object_new(MLN_TYPE_EVENT_SOURCE, NULL);
    g_auto(GStrv) schedule = mln_own_schedule_dup_names();

    self->poller = g_object_ref(poller);
    self->patience =
        CLAMP(mln_poller_get_interval(poller) / PATIENCE_PART, PATIENCE_MIN, PATIENCE_MAX);
    mln_poller_add_names(poller, (const char *const[]){"signal", NULL}, 1);
    mln_poller_add_names(poller, (const char *const[]){"temperature", "temperature2", NULL},
                         HEAT_EVERY);
    mln_poller_add_names(poller, (const char *const[]){"serial", NULL}, SERIAL_EVERY);
    mln_poller_add_names(poller, (const char *const *)schedule, SCHEDULE_EVERY);
    g_signal_connect_object(poller, "polled", G_CALLBACK(on_polled), self, G_CONNECT_SWAPPED);
    return self;
}

MlnPresence
mln_event_source_get_presence(MlnEventSource *self, MlnDisplay *display)
{
    return get_record(display)->presence;
}

const char *
mln_event_source_get_value(MlnEventSource *self, MlnDisplay *display, const char *name)
{
    /* What a display held before standby stays in its record until the first poll after it. */
    const gboolean fresh =
        mln_display_get_state(display) == MLN_STATE_ON && !get_record(display)->slept;

    return fresh || g_str_equal(name, "power") ? mln_display_get_value(display, name) : NULL;
}

#include "gui/notifications.h"

#include "gui/sidebar/sidebar-item.h"
#include "gui/timers/timer-actions.h"
#include "jobs/watch/event-source.h"

#include <glib/gi18n.h>

#define NOTIFIER_KEY "mln-notifier"
#define SERVER "org.freedesktop.Notifications"
#define SERVER_PATH "/org/freedesktop/Notifications"
#define N_KINDS (MLN_EVENT_TIMER + 1)
/* Polls find a fault of many displays over some time. The first are told soon, and the later ones
 * join that notification. */
#define GATHER_SECONDS 2
#define UPDATE_SECONDS 10
#define BURST_SPAN G_TIME_SPAN_MINUTE
#define TIMER_LINES_MAX 4
#define SELECTED_MAX 200

typedef struct Notifier Notifier;

/* The one notification of a kind of event. */
typedef struct {
    Notifier *notifier;
    MlnEventKind kind;
    GPtrArray *displays;
    GPtrArray *lines; /* of timers: the title and the result of each */
    char *message;    /* of the first display, or NULL if that has left */
    gint64 last_event;
    guint timeout;
    gboolean shown;
} Notice;

struct Notifier {
    MlnWindow *window;
    MlnEventSource *events;
    GCancellable *cancellable;
    Notice notices[N_KINDS];
};

static char *
dup_title(const Notice *notice)
{
    const char *label = mln_event_kind_get_label(notice->kind);
    const guint count = notice->displays->len;

    if (notice->kind == MLN_EVENT_TIMER)
        return g_strdup(label);

    g_autofree char *who =
        count == 1 ? mln_displays_dup_names(notice->displays)
                   : g_strdup_printf(ngettext("%u Display", "%u Displays", count), count);

    return g_strdup_printf(_("%s: %s"), who, label);
}

static char *
dup_body(const Notice *notice)
{
    if (notice->kind == MLN_EVENT_TIMER)
        return g_strjoinv("\n", (GStrv)notice->lines->pdata);
    return notice->displays->len == 1 && notice->message != NULL
               ? g_strdup(notice->message)
               : mln_displays_dup_names(notice->displays);
}

static gboolean
is_empty(const Notice *notice)
{
    return notice->displays->len + notice->lines->len == 0;
}

/* GLib passes the body on as it is, and most servers read it as markup. */
static void
on_server_asked(GObject *bus, GAsyncResult *result, gpointer data)
{
    g_autoptr(GVariant) reply = g_dbus_connection_call_finish(G_DBUS_CONNECTION(bus), result, NULL);
    g_autofree const char **abilities = NULL;
    Notice *notice = data;

    /* There is no server, or the window has left the site. */
    if (reply == NULL || is_empty(notice))
        return;
    g_variant_get(reply, "(^a&s)", &abilities);

    g_autofree char *title = dup_title(notice);
    g_autofree char *body = dup_body(notice);
    g_autofree char *markup = g_markup_escape_text(body, -1);
    g_autoptr(GNotification) notification = g_notification_new(title);

    g_notification_set_body(notification,
                            g_strv_contains(abilities, "body-markup") ? markup : body);
    g_notification_set_default_action_and_target(notification, "app.show-event", "u", notice->kind);
    g_application_send_notification(g_application_get_default(),
                                    mln_event_kind_get_name(notice->kind), notification);
    notice->shown = TRUE;
}

static gboolean
on_gathered(gpointer data)
{
    Notice *notice = data;
    GDBusConnection *bus = g_application_get_dbus_connection(g_application_get_default());

    notice->timeout = 0;
    if (bus != NULL)
        g_dbus_connection_call(bus, SERVER, SERVER_PATH, SERVER, "GetCapabilities", NULL,
                               G_VARIANT_TYPE("(as)"), G_DBUS_CALL_FLAGS_NONE, -1,
                               notice->notifier->cancellable, on_server_asked, notice);
    return G_SOURCE_REMOVE;
}

static void
clear(Notice *notice)
{
    g_ptr_array_set_size(notice->displays, 0);
    g_ptr_array_set_size(notice->lines, 0);
    g_clear_pointer(&notice->message, g_free);
    g_clear_handle_id(&notice->timeout, g_source_remove);
    if (notice->shown)
        g_application_withdraw_notification(g_application_get_default(),
                                            mln_event_kind_get_name(notice->kind));
    notice->shown = FALSE;
}

/* Call it before adding to the notice. */
static Notice *
begin_event(Notifier *self, MlnEventKind kind)
{
    Notice *notice = &self->notices[kind];
    const gint64 now = g_get_monotonic_time();

    if (now - notice->last_event > BURST_SPAN)
        clear(notice);
    notice->last_event = now;
    if (notice->timeout == 0)
        notice->timeout = g_timeout_add_seconds(notice->shown ? UPDATE_SECONDS : GATHER_SECONDS,
                                                on_gathered, notice);
    return notice;
}

/* A display leaves the notification of a fault when that ends, and the other way round. */
static void
drop_from_opposite(Notifier *self, const MlnEvent *event)
{
    static const MlnEventKind opposites[] = {
        [MLN_EVENT_SILENT] = MLN_EVENT_BACK,       [MLN_EVENT_BACK] = MLN_EVENT_SILENT,
        [MLN_EVENT_HOT] = MLN_EVENT_COOLED,        [MLN_EVENT_COOLED] = MLN_EVENT_HOT,
        [MLN_EVENT_NO_SIGNAL] = MLN_EVENT_SIGNAL,  [MLN_EVENT_SIGNAL] = MLN_EVENT_NO_SIGNAL,
        [MLN_EVENT_REPLACED] = MLN_EVENT_REPLACED,
    };
    Notice *notice = &self->notices[opposites[event->kind]];

    if (!g_ptr_array_remove(notice->displays, event->display))
        return;
    g_clear_pointer(&notice->message, g_free);
    if (is_empty(notice))
        clear(notice);
}

static void
on_event(MlnWindow *window, const MlnEvent *event)
{
    Notifier *self = g_object_get_data(G_OBJECT(window), NOTIFIER_KEY);

    drop_from_opposite(self, event);

    Notice *notice = begin_event(self, event->kind);

    if (is_empty(notice))
        notice->message = g_strdup(event->message);
    g_ptr_array_add(notice->displays, g_object_ref(event->display));
}

static void
on_timer(MlnWindow *window, const MlnTimerRun *run)
{
    Notice *notice =
        begin_event(g_object_get_data(G_OBJECT(window), NOTIFIER_KEY), MLN_EVENT_TIMER);
    g_autofree char *title = mln_timer_run_dup_title(run);
    g_autofree char *result = mln_timer_run_describe(run);

    /* What went wrong stands first, and is the last to make room. */
    g_ptr_array_insert(notice->lines, run->outcome == MLN_TIMER_DONE ? -1 : 0,
                       g_strdup_printf(_("%s: %s"), title, result));
    g_ptr_array_set_size(notice->lines, (int)MIN(notice->lines->len, TIMER_LINES_MAX));
}

static void
on_show_event(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    const Notifier *self = g_object_get_data(window, NOTIFIER_KEY);
    const guint kind = g_variant_get_uint32(parameter);
    g_autoptr(GPtrArray) keys = g_ptr_array_new_null_terminated(1, g_free, TRUE);

    if (self == NULL || kind >= N_KINDS)
        return;
    for (guint i = 0; i < MIN(self->notices[kind].displays->len, SELECTED_MAX); i++)
        g_ptr_array_add(keys, mln_sidebar_item_dup_key(self->notices[kind].displays->pdata[i]));
    gtk_window_present(window);
    if (kind == MLN_EVENT_TIMER)
        gtk_widget_activate_action(window, "timer.list", NULL);
    else if (keys->len > 0)
        mln_window_select_keys(window, (const char *const *)keys->pdata);
}

static void
free_notifier(gpointer data)
{
    g_autofree Notifier *self = data;

    g_cancellable_cancel(self->cancellable);
    for (guint kind = 0; kind < N_KINDS; kind++) {
        clear(&self->notices[kind]);
        g_ptr_array_unref(self->notices[kind].displays);
        g_ptr_array_unref(self->notices[kind].lines);
    }
    g_signal_handlers_disconnect_by_data(self->events, self->window);
    g_object_unref(self->events);
    g_object_unref(self->cancellable);
}

static void
on_site_replaced(MlnWindow *window)
{
    Notifier *self = g_new0(Notifier, 1);
    MlnTimerRunner *timers = mln_window_get_timer_runner(window);

    self->window = window;
    self->events = mln_event_source_new(mln_window_get_poller(window));
    self->cancellable = g_cancellable_new();
    for (guint kind = 0; kind < N_KINDS; kind++)
        self->notices[kind] = (Notice){
            .notifier = self,
            .kind = kind,
            .displays = g_ptr_array_new_with_free_func(g_object_unref),
            .lines = g_ptr_array_new_null_terminated(1, g_free, TRUE),
        };
    g_object_set_data_full(G_OBJECT(window), NOTIFIER_KEY, self, free_notifier);
    g_signal_connect_swapped(self->events, "event", G_CALLBACK(on_event), window);
    g_signal_connect_object(timers, "ran", G_CALLBACK(on_timer), window, G_CONNECT_SWAPPED);
    g_signal_connect_object(timers, "missed", G_CALLBACK(on_timer), window, G_CONNECT_SWAPPED);
}

static void
on_destroy(GObject *window)
{
    g_object_set_data(window, NOTIFIER_KEY, NULL);
}

void
mln_notifications_install(MlnWindow *window)
{
    g_autoptr(GSimpleAction) action = g_simple_action_new("show-event", G_VARIANT_TYPE_UINT32);

    g_signal_connect_object(action, "activate", G_CALLBACK(on_show_event), window, 0);
    g_action_map_add_action(G_ACTION_MAP(g_application_get_default()), G_ACTION(action));
    g_signal_connect(window, "notify::site", G_CALLBACK(on_site_replaced), NULL);
    g_signal_connect(window, "destroy", G_CALLBACK(on_destroy), NULL);
    on_site_replaced(window);
}

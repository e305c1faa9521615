#include "jobs/watch/watch.h"

#include "site/display/display-network.h"

/* What the displays tell of themselves is saved once they have stopped for this long. */
#define SAVE_DELAY_S 3

struct _MlnWatch {
    GObject parent;
    MlnStore *store;
    MlnPoller *poller;
    MlnEventSource *events;
    MlnTimerRunner *timers;
    guint save;
};

G_DEFINE_FINAL_TYPE(MlnWatch, mln_watch, G_TYPE_OBJECT)

static guint event_signal, polled_signal, reloaded_signal;

static void
on_event(MlnWatch *self, const MlnEvent *event)
{
    g_signal_emit(self, event_signal, 0, event);
}

static void
on_timer(MlnWatch *self, const MlnTimerRun *run)
{
    g_autofree char *message = mln_timer_run_describe(run);
    const MlnEvent event = {
        .kind = MLN_EVENT_TIMER,
        .time = g_get_real_time(),
        .message = message,
        .preset = run->preset,
        .at = run->at,
        .failed = run->outcome != MLN_TIMER_DONE,
    };

    on_event(self, &event);
}

static void
on_polled(MlnWatch *self, MlnDisplay *display)
{
    g_signal_emit(self, polled_signal, 0, display);
}

static gboolean
save(gpointer data)
{
    MlnWatch *self = data;

    self->save = 0;
    mln_store_save_async(self->store, NULL, NULL, NULL, NULL);
    return G_SOURCE_REMOVE;
}

static void
on_site_changed(MlnWatch *self)
{
    g_clear_handle_id(&self->save, g_source_remove);
    self->save = g_timeout_add_seconds(SAVE_DELAY_S, save, self);
}

/* The file may lack MAC addresses that could not be saved, and a sleeping display needs its own. */
static void
on_reloaded(MlnWatch *self)
{
    g_autoptr(GPtrArray) displays = mln_site_select_all(mln_watch_get_site(self));

    mln_site_freeze(mln_watch_get_site(self));
    for (guint i = 0; i < displays->len; i++)
        mln_display_store_mac(displays->pdata[i]);
    mln_site_thaw(mln_watch_get_site(self));
    g_signal_emit(self, reloaded_signal, 0);
}

static void
mln_watch_finalize(GObject *object)
{
    MlnWatch *self = MLN_WATCH(object);

    g_clear_handle_id(&self->save, g_source_remove);
    g_object_unref(self->timers);
    g_object_unref(self->events);
    g_object_unref(self->poller);
    g_object_unref(self->store);
    G_OBJECT_CLASS(mln_watch_parent_class)->finalize(object);
}

static void
mln_watch_class_init(MlnWatchClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_watch_finalize;
    event_signal = g_signal_new("event", MLN_TYPE_WATCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                G_TYPE_NONE, 1, G_TYPE_POINTER);
    polled_signal = g_signal_new("polled", MLN_TYPE_WATCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                                 G_TYPE_NONE, 1, MLN_TYPE_DISPLAY);
    reloaded_signal = g_signal_new("reloaded", MLN_TYPE_WATCH, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                   NULL, G_TYPE_NONE, 0);
}

static void
mln_watch_init(MlnWatch *self)
{
}

MlnWatch *
mln_watch_new(MlnStore *store, guint interval_seconds)
{
    MlnWatch *self = g_object_new(MLN_TYPE_WATCH, NULL);
    MlnSite *site = mln_store_get_site(store);

    self->store = g_object_ref(store);
    self->poller =
        mln_poller_new_steady(mln_site_get_displays(site), interval_seconds * G_TIME_SPAN_SECOND);
    self->events = mln_event_source_new(self->poller);
    self->timers = mln_timer_runner_new(store, MLN_TIMER_ROLE_SERVICE);
    g_signal_connect_object(self->timers, "ran", G_CALLBACK(on_timer), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->timers, "missed", G_CALLBACK(on_timer), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->events, "event", G_CALLBACK(on_event), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(self->events, "polled", G_CALLBACK(on_polled), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(site, "changed", G_CALLBACK(on_site_changed), self, G_CONNECT_SWAPPED);
    g_signal_connect_object(store, "reloaded", G_CALLBACK(on_reloaded), self, G_CONNECT_SWAPPED);
    return self;
}

MlnSite *
mln_watch_get_site(MlnWatch *self)
{
    return mln_store_get_site(self->store);
}

MlnPoller *
mln_watch_get_poller(MlnWatch *self)
{
    return self->poller;
}

MlnEventSource *
mln_watch_get_events(MlnWatch *self)
{
    return self->events;
}

MlnTimerRunner *
mln_watch_get_timers(MlnWatch *self)
{
    return self->timers;
}

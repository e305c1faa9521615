#include "link/engine/io-thread.h"

#include <errno.h>

#include "base/posix/file.h"

/* So that replies are not kept waiting behind a burst of new requests. */
#define CALLS_PER_TURN 512

typedef struct {
    MlnIoFunc func;
    gpointer data;
} Call;

typedef struct {
    gint64 time;
    guint64 number; /* in the order of their setting */
    MlnDeadline *timer;
} Alarm;

/* A main context looks at all its sources in each turn, and makes a system call for each change of
 * one. So the sockets share one source, and the timers another. */
static GMainContext *context;
static MlnPollSet *sockets;
static GSequence *alarms; /* Alarm, the earliest first */
static guint64 n_alarms_set;
static GSource *mailbox;
static GQueue calls;
G_LOCK_DEFINE_STATIC(calls);

static gboolean
on_mail(GSource *source, GSourceFunc callback, gpointer data)
{
    g_source_set_ready_time(mailbox, -1);
    for (guint i = 0; i < CALLS_PER_TURN; i++) {
        G_LOCK(calls);
        g_autofree Call *call = g_queue_pop_head(&calls);
        G_UNLOCK(calls);

        if (call == NULL)
            return G_SOURCE_CONTINUE;
        call->func(call->data);
    }
    g_source_set_ready_time(mailbox, 0);
    return G_SOURCE_CONTINUE;
}

static gboolean
on_sockets(int fd, GIOCondition condition, gpointer data)
{
    mln_poll_set_dispatch(sockets);
    return G_SOURCE_CONTINUE;
}

static const Alarm *
get_first_alarm(void)
{
    GSequenceIter *first = g_sequence_get_begin_iter(alarms);

    return g_sequence_iter_is_end(first) ? NULL : g_sequence_get(first);
}

static gboolean
limit_sleep(GSource *source, int *timeout_ms)
{
    const Alarm *alarm = get_first_alarm();

    *timeout_ms = -1;
    if (alarm != NULL) {
        const gint64 left = alarm->time - g_get_monotonic_time();
        const gint64 left_ms = (left + G_TIME_SPAN_MILLISECOND - 1) / G_TIME_SPAN_MILLISECOND;

        *timeout_ms = (int)CLAMP(left_ms, 0, G_MAXINT);
    }
    return FALSE;
}

/* Those that are set meanwhile wait for the next turn. */
static void
ring_alarms(gint64 until)
{
    for (const Alarm *alarm; (alarm = get_first_alarm()) != NULL && alarm->time < until;) {
        MlnDeadline *timer = alarm->timer;

        mln_deadline_set(timer, MLN_NEVER);
        timer->func(timer->data);
    }
}

static gpointer
run(gpointer data)
{
    static GSourceFuncs sleep_funcs = {.prepare = limit_sleep};

    alarms = g_sequence_new(g_free);
    sockets = mln_poll_set_new();
    if (sockets == NULL)
        g_error("Connections cannot be watched: %s", g_strerror(errno));
    g_source_unref(mln_fd_watch(mln_poll_set_get_fd(sockets), context, on_sockets, NULL));

    GSource *sleep_limit = g_source_new(&sleep_funcs, sizeof(GSource));
    g_source_attach(sleep_limit, context);
    g_source_unref(sleep_limit);
    g_main_context_push_thread_default(context);
    for (;;) {
        /* A timer rings only once all that had arrived by its time has been read. */
        const gint64 began = g_get_monotonic_time();

        g_main_context_iteration(context, TRUE);
        ring_alarms(began);
    }
    return NULL;
}

void
mln_io_post(MlnIoFunc func, gpointer data)
{
    static GSourceFuncs mailbox_funcs = {.dispatch = on_mail};
    Call *call = g_new(Call, 1);

    *call = (Call){func, data};
    G_LOCK(calls);
    if (context == NULL) {
        context = g_main_context_new();
        mailbox = g_source_new(&mailbox_funcs, sizeof(GSource));
        g_source_attach(mailbox, context);
        g_thread_unref(g_thread_new("mullion-io", run, NULL));
    }
    g_queue_push_tail(&calls, call);
    if (calls.length == 1)
        g_source_set_ready_time(mailbox, 0);
    G_UNLOCK(calls);
}

GMainContext *
mln_io_get_context(void)
{
    return context;
}

MlnPollSet *
mln_io_get_sockets(void)
{
    return sockets;
}

static int
compare_alarms(gconstpointer a, gconstpointer b, gpointer data)
{
    const Alarm *first = a, *second = b;

    if (first->time != second->time)
        return first->time < second->time ? -1 : 1;
    return (first->number > second->number) - (first->number < second->number);
}

void
mln_deadline_set(MlnDeadline *self, gint64 time)
{
    g_clear_pointer(&self->place, g_sequence_remove);
    if (time == MLN_NEVER)
        return;

    /* A time that has passed must not go before the timers that are waiting. */
    const gint64 now = g_get_monotonic_time();
    const Alarm alarm = {MAX(time, now), ++n_alarms_set, self};

    self->place =
        g_sequence_insert_sorted(alarms, g_memdup2(&alarm, sizeof alarm), compare_alarms, NULL);
}

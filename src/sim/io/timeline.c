#include "sim/io/timeline.h"

#include <errno.h>
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/posix/file.h"

#define AT_ONCE 1

typedef struct {
    gint64 when;
    guint64 order;
    MlnPollFunc func;
    gpointer data;
    GDestroyNotify destroy;
} Event;

static int
compare_events(gconstpointer first, gconstpointer second, gpointer unused)
{
    const Event *a = first;
    const Event *b = second;

    if (a->when != b->when)
        return a->when < b->when ? -1 : 1;
    return (a->order > b->order) - (a->order < b->order);
}

static void
free_event(gpointer data)
{
    Event *event = data;

    if (event->destroy)
        event->destroy(event->data);
    g_free(event);
}

static Event *
get_next_event(MlnSimTimeline *self)
{
    GTreeNode *node = g_tree_node_first(self->events);

    return node ? g_tree_node_key(node) : NULL;
}

static gboolean
on_ready(int fd, GIOCondition condition, gpointer data)
{
    MlnSimTimeline *self = data;
    Event *event;

    mln_sim_timeline_lock(self);
    mln_poll_set_dispatch(self->polls);
    for (gint64 now = g_get_monotonic_time();
         (event = get_next_event(self)) && event->when <= now;) {
        g_tree_steal(self->events, event);
        event->func(event->data, event->when);
        free_event(event);
    }
    if (self->stopping)
        g_main_loop_quit(self->loop);
    mln_sim_timeline_unlock(self);
    return G_SOURCE_CONTINUE;
}

static gpointer
run(gpointer loop)
{
    g_main_loop_run(loop);
    return NULL;
}

MlnSimTimeline *
mln_sim_timeline_new(GError **error)
{
    g_autoptr(GMainContext) context = g_main_context_new();
    MlnPollSet *polls = mln_poll_set_new();
    MlnSimTimeline *self;

    if (!polls) {
        mln_set_invalid_error(error, _("The simulator cannot start: %s"), g_strerror(errno));
        return NULL;
    }
    self = g_new0(MlnSimTimeline, 1);
    g_mutex_init(&self->lock);
    self->polls = polls;
    self->loop = g_main_loop_new(context, FALSE);
    self->events = g_tree_new_full(compare_events, NULL, free_event, NULL);
    g_source_unref(mln_fd_watch(mln_poll_set_get_fd(polls), context, on_ready, self));
    return self;
}

void
mln_sim_timeline_start(MlnSimTimeline *self)
{
    mln_poll_set_set_alarm(self->polls, AT_ONCE);
    self->thread = g_thread_new("simulator", run, self->loop);
}

void
mln_sim_timeline_stop(MlnSimTimeline *self)
{
    mln_sim_timeline_lock(self);
    self->stopping = TRUE;
    mln_sim_timeline_unlock(self);
    g_clear_pointer(&self->thread, g_thread_join);
    g_tree_remove_all(self->events);
}

void
mln_sim_timeline_free(MlnSimTimeline *self)
{
    g_main_loop_unref(self->loop);
    mln_poll_set_free(self->polls);
    g_tree_unref(self->events);
    g_mutex_clear(&self->lock);
    g_free(self);
}

void
mln_sim_timeline_lock(MlnSimTimeline *self)
{
    g_mutex_lock(&self->lock);
}

void
mln_sim_timeline_unlock(MlnSimTimeline *self)
{
    const Event *next = get_next_event(self);
    const gint64 due = next ? MAX(next->when, AT_ONCE) : 0;

    mln_poll_set_set_alarm(self->polls, self->stopping ? AT_ONCE : due);
    g_mutex_unlock(&self->lock);
}

void
mln_sim_timeline_schedule(MlnSimTimeline *self, gint64 when, MlnPollFunc func, gpointer data,
                          GDestroyNotify destroy)
{
    Event *event = g_new(Event, 1);

    *event = (Event){when, self->n_scheduled++, func, data, destroy};
    g_tree_insert(self->events, event, NULL);
}

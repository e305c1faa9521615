#include "sim/io/loop.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <sys/epoll.h>
#include <sys/resource.h>
#include <sys/timerfd.h>
#include <unistd.h>

#include "base/error.h"

#define READY_MAX 256
#define NSEC_PER_USEC 1000
#define AT_ONCE 1

typedef struct {
    MlnSimFunc func;
    gpointer data;
} Watch;

typedef struct {
    gint64 when;
    guint64 order;
    MlnSimFunc func;
    gpointer data;
    GDestroyNotify destroy;
} Event;

struct MlnSimLoop {
    GMutex lock;
    GThread *thread;
    gboolean stopping;
    int epoll_fd;
    int timer_fd;
    gint64 armed_for; /* 0 while the timer is off */
    GArray *watches;  /* Watch, by descriptor */
    GTree *events;    /* Event */
    guint64 n_scheduled;
};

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
get_next_event(MlnSimLoop *self)
{
    GTreeNode *node = g_tree_node_first(self->events);

    return node ? g_tree_node_key(node) : NULL;
}

static void
arm_timer(MlnSimLoop *self)
{
    const Event *next = get_next_event(self);
    gint64 when = next ? MAX(next->when, AT_ONCE) : 0;
    struct itimerspec spec = {0};

    if (self->stopping)
        when = AT_ONCE;
    if (when == self->armed_for)
        return;
    self->armed_for = when;
    spec.it_value.tv_sec = when / G_USEC_PER_SEC;
    spec.it_value.tv_nsec = when % G_USEC_PER_SEC * NSEC_PER_USEC;
    timerfd_settime(self->timer_fd, TFD_TIMER_ABSTIME, &spec, NULL);
}

static void
on_timer(gpointer data, gint64 now)
{
    MlnSimLoop *self = data;
    guint64 expirations;

    if (read(self->timer_fd, &expirations, sizeof expirations) > 0)
        self->armed_for = 0;
}

static void
run_due_events(MlnSimLoop *self)
{
    gint64 now = g_get_monotonic_time();
    Event *event;

    while ((event = get_next_event(self)) && event->when <= now) {
        g_tree_steal(self->events, event);
        event->func(event->data, event->when);
        free_event(event);
    }
}

static gpointer
run(gpointer data)
{
    MlnSimLoop *self = data;
    gboolean stopping = FALSE;

    while (!stopping) {
        struct epoll_event ready[READY_MAX];
        int n_ready = epoll_wait(self->epoll_fd, ready, READY_MAX, -1);

        mln_sim_loop_lock(self);
        for (int i = 0; i < n_ready; i++) {
            Watch watch = g_array_index(self->watches, Watch, ready[i].data.fd);

            if (watch.func)
                watch.func(watch.data, g_get_monotonic_time());
        }
        run_due_events(self);
        stopping = self->stopping;
        mln_sim_loop_unlock(self);
    }
    return NULL;
}

MlnSimLoop *
mln_sim_loop_new(GError **error)
{
    MlnSimLoop *self = g_new0(MlnSimLoop, 1);

    g_mutex_init(&self->lock);
    self->watches = g_array_new(FALSE, TRUE, sizeof(Watch));
    self->events = g_tree_new_full(compare_events, NULL, free_event, NULL);
    self->epoll_fd = epoll_create1(EPOLL_CLOEXEC);
    self->timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
    if (self->epoll_fd < 0 || self->timer_fd < 0) {
        mln_set_invalid_error(error, _("The simulator cannot start: %s"), g_strerror(errno));
        mln_sim_loop_free(self);
        return NULL;
    }
    mln_sim_loop_watch(self, self->timer_fd, on_timer, self);
    return self;
}

void
mln_sim_loop_start(MlnSimLoop *self)
{
    arm_timer(self);
    self->thread = g_thread_new("simulator", run, self);
}

void
mln_sim_loop_stop(MlnSimLoop *self)
{
    mln_sim_loop_lock(self);
    self->stopping = TRUE;
    mln_sim_loop_unlock(self);
    g_clear_pointer(&self->thread, g_thread_join);
    g_tree_remove_all(self->events);
}

void
mln_sim_loop_free(MlnSimLoop *self)
{
    if (self->epoll_fd >= 0)
        close(self->epoll_fd);
    if (self->timer_fd >= 0)
        close(self->timer_fd);
    g_tree_unref(self->events);
    g_array_unref(self->watches);
    g_mutex_clear(&self->lock);
    g_free(self);
}

void
mln_sim_loop_lock(MlnSimLoop *self)
{
    g_mutex_lock(&self->lock);
}

void
mln_sim_loop_unlock(MlnSimLoop *self)
{
    arm_timer(self);
    g_mutex_unlock(&self->lock);
}

static void
add_watch(MlnSimLoop *self, int fd, guint32 events, MlnSimFunc func, gpointer data)
{
    struct epoll_event interest = {.events = events, .data.fd = fd};

    if ((guint)fd >= self->watches->len)
        g_array_set_size(self->watches, fd + 1);
    g_array_index(self->watches, Watch, fd) = (Watch){func, data};
    epoll_ctl(self->epoll_fd, EPOLL_CTL_ADD, fd, &interest);
}

void
mln_sim_loop_watch(MlnSimLoop *self, int fd, MlnSimFunc func, gpointer data)
{
    add_watch(self, fd, EPOLLIN, func, data);
}

void
mln_sim_loop_watch_changes(MlnSimLoop *self, int fd, MlnSimFunc func, gpointer data)
{
    add_watch(self, fd, EPOLLIN | EPOLLET, func, data);
}

void
mln_sim_loop_unwatch(MlnSimLoop *self, int fd)
{
    if ((guint)fd >= self->watches->len || !g_array_index(self->watches, Watch, fd).func)
        return;
    g_array_index(self->watches, Watch, fd) = (Watch){0};
    epoll_ctl(self->epoll_fd, EPOLL_CTL_DEL, fd, NULL);
}

void
mln_sim_loop_schedule(MlnSimLoop *self, gint64 when, MlnSimFunc func, gpointer data,
                      GDestroyNotify destroy)
{
    Event *event = g_new(Event, 1);

    *event = (Event){when, self->n_scheduled++, func, data, destroy};
    g_tree_insert(self->events, event, NULL);
}

void
mln_sim_raise_file_limit(void)
{
    struct rlimit limit;

    if (getrlimit(RLIMIT_NOFILE, &limit) != 0)
        return;
    limit.rlim_cur = limit.rlim_max;
    setrlimit(RLIMIT_NOFILE, &limit);
}

gint64
mln_sim_get_file_limit(void)
{
    struct rlimit limit;

    return getrlimit(RLIMIT_NOFILE, &limit) == 0 ? (gint64)MIN(limit.rlim_cur, G_MAXINT) : G_MAXINT;
}

#include "base/posix/poll-set.h"

#include <sys/epoll.h>
#include <sys/timerfd.h>
#include <unistd.h>

#define READY_MAX 2048
#define NSEC_PER_USEC 1000

typedef struct {
    MlnPollFunc func;
    gpointer data;
    guint64 turn; /* in which it was added */
} Watch;

struct MlnPollSet {
    int epoll_fd, timer_fd;
    gint64 alarm;
    guint64 turn;
    GArray *watches; /* Watch, by descriptor */
};

MlnPollSet *
mln_poll_set_new(void)
{
    MlnPollSet *self = g_new0(MlnPollSet, 1);

    self->watches = g_array_new(FALSE, TRUE, sizeof(Watch));
    self->epoll_fd = epoll_create1(EPOLL_CLOEXEC);
    self->timer_fd = timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK | TFD_CLOEXEC);
    if (self->epoll_fd < 0 || self->timer_fd < 0) {
        mln_poll_set_free(self);
        return NULL;
    }
    mln_poll_set_add(self, self->timer_fd, FALSE, NULL, NULL);
    return self;
}

void
mln_poll_set_free(MlnPollSet *self)
{
    if (self->epoll_fd >= 0)
        close(self->epoll_fd);
    if (self->timer_fd >= 0)
        close(self->timer_fd);
    g_array_unref(self->watches);
    g_free(self);
}

int
mln_poll_set_get_fd(const MlnPollSet *self)
{
    return self->epoll_fd;
}

void
mln_poll_set_dispatch(MlnPollSet *self)
{
    struct epoll_event ready[READY_MAX];
    const int n_ready = epoll_wait(self->epoll_fd, ready, READY_MAX, 0);

    self->turn++;
    for (int i = 0; i < n_ready; i++) {
        const Watch watch = g_array_index(self->watches, Watch, ready[i].data.fd);

        /* A new descriptor may have the number of one that was ready, and is closed by now. */
        if (watch.func != NULL && watch.turn != self->turn)
            watch.func(watch.data, g_get_monotonic_time());
    }
}

static void
add(MlnPollSet *self, int fd, guint32 events, MlnPollFunc func, gpointer data)
{
    struct epoll_event interest = {.events = events, .data.fd = fd};

    if ((guint)fd >= self->watches->len)
        g_array_set_size(self->watches, fd + 1);
    g_array_index(self->watches, Watch, fd) = (Watch){func, data, self->turn};
    epoll_ctl(self->epoll_fd, EPOLL_CTL_ADD, fd, &interest);
}

void
mln_poll_set_add(MlnPollSet *self, int fd, gboolean changes, MlnPollFunc func, gpointer data)
{
    add(self, fd, EPOLLIN | (changes ? EPOLLET : 0), func, data);
}

void
mln_poll_set_add_connecting(MlnPollSet *self, int fd, MlnPollFunc func, gpointer data)
{
    add(self, fd, EPOLLOUT, func, data);
}

void
mln_poll_set_remove(MlnPollSet *self, int fd)
{
    if ((guint)fd >= self->watches->len || g_array_index(self->watches, Watch, fd).func == NULL)
        return;
    g_array_index(self->watches, Watch, fd) = (Watch){0};
    epoll_ctl(self->epoll_fd, EPOLL_CTL_DEL, fd, NULL);
}

void
mln_poll_set_set_alarm(MlnPollSet *self, gint64 time)
{
    const struct itimerspec spec = {
        .it_value = {time / G_USEC_PER_SEC, time % G_USEC_PER_SEC * NSEC_PER_USEC},
    };

    if (time != self->alarm)
        timerfd_settime(self->timer_fd, TFD_TIMER_ABSTIME, &spec, NULL);
    self->alarm = time;
}

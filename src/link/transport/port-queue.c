/* A lock tells others only its start and its length, so those carry the news. Times are the
 * milliseconds of the monotonic clock, which all processes share.
 *
 *   who      starts at                    is as long as
 *   holder   0                            the time of its pulse
 *   holder   NAMES + its process ID       1
 *   waiter   the slot of its arrival      the time from then to its pulse, plus 1 */
#include "link/transport/port-queue.h"

#include <errno.h>

#include "base/posix/process.h"
#include "base/posix/range-lock.h"

#define NAMES (G_GINT64_CONSTANT(1) << 40)
#define SLOTS (2 * NAMES)
#define SLOT_SIZE (G_GINT64_CONSTANT(1) << 22)
#define STALL_MS (MLN_PORT_STALL / G_TIME_SPAN_MILLISECOND)
#define WAITER_PULSE_MS 500
/* Programs that arrive in one millisecond take the following slots. */
#define SLOT_TRIES 64

static gint64
get_now(void)
{
    return g_get_monotonic_time() / G_TIME_SPAN_MILLISECOND + 1;
}

static gint64
get_slot(gint64 ticket)
{
    return SLOTS + ticket * SLOT_SIZE;
}

/* Whether a program that still shows its pulse has a ticket below `before`. */
static gboolean
has_waiter(int fd, gint64 before, gint64 now)
{
    for (gint64 from = 0; from < before;) {
        MlnRange first = {0};
        gint64 end = get_slot(before);

        while (end > get_slot(from) &&
               mln_range_find_lock(fd, (MlnRange){get_slot(from), end - get_slot(from)}, &first))
            end = first.start;
        if (first.start < get_slot(from))
            return FALSE;

        const gint64 ticket = (first.start - SLOTS) / SLOT_SIZE;

        if (ticket + first.length + WAITER_PULSE_MS > now)
            return TRUE;
        from = ticket + 1;
    }
    return FALSE;
}

static void
leave_slot(MlnPortPlace *self)
{
    mln_range_unlock(self->fd, (MlnRange){SLOTS, 0});
    self->ticket = 0;
}

static void
keep_slot(MlnPortPlace *self, gint64 now)
{
    if (self->ticket != 0 && (now > self->pulse + STALL_MS || now + 2 > self->ticket + SLOT_SIZE))
        leave_slot(self);
    for (gint64 ticket = now; self->ticket == 0 && ticket < now + SLOT_TRIES; ticket++) {
        if (mln_range_try_lock(self->fd, (MlnRange){get_slot(ticket), 1}))
            self->ticket = ticket;
    }
    if (self->ticket != 0 && now > self->ticket)
        mln_range_try_lock(self->fd, (MlnRange){get_slot(self->ticket), now - self->ticket + 1});
    self->pulse = now;
}

static MlnPortState
judge_holder(MlnPortPlace *self, const MlnRange *held, gint64 now)
{
    MlnRange name;

    if (held->length == 0 || held->length >= NAMES)
        return MLN_PORT_FOREIGN;
    if (mln_range_find_lock(self->fd, (MlnRange){NAMES, G_MAXINT}, &name))
        self->holder = (int)(name.start - NAMES);
    self->waited = TRUE;
    return now > held->length + STALL_MS ? MLN_PORT_STALLED : MLN_PORT_WAIT;
}

MlnPortState
mln_port_queue_advance(MlnPortPlace *self)
{
    const gint64 now = get_now();
    MlnRange held;

    keep_slot(self, now);
    if (mln_range_find_lock(self->fd, (MlnRange){0, NAMES}, &held))
        return judge_holder(self, &held, now);
    /* Where the device takes no such locks, the port's other locks still keep programs apart. */
    if (has_waiter(self->fd, self->ticket, now) ||
        (!mln_range_try_lock(self->fd, (MlnRange){0, now}) && errno == EAGAIN)) {
        self->waited = TRUE;
        return MLN_PORT_WAIT;
    }
    mln_range_try_lock(self->fd, (MlnRange){NAMES + mln_process_get_id(), 1});
    leave_slot(self);
    return MLN_PORT_OURS;
}

gboolean
mln_port_queue_hold(const MlnPortPlace *self)
{
    const gint64 now = get_now();

    mln_range_try_lock(self->fd, (MlnRange){0, now});
    return has_waiter(self->fd, now + SLOT_TRIES, now);
}

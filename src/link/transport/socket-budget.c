#include "link/transport/socket-budget.h"

#include <sys/resource.h>

/* Each turn of a GMainContext costs time in proportion to its descriptors, so more sockets than
 * this at once would make a large site slower, not faster. */
#define SOCKETS_MAX 2048
/* Left for files, serial ports and the display server. */
#define DESCRIPTORS_SPARE 128

static guint in_use;
static GQueue queue;
static MlnTimer handout;

static guint
get_budget(void)
{
    static guint budget;
    const rlim_t wanted = SOCKETS_MAX + DESCRIPTORS_SPARE;
    struct rlimit limit = {wanted, wanted};

    if (budget > 0)
        return budget;
    if (getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur < limit.rlim_max) {
        const struct rlimit raised = {limit.rlim_max, limit.rlim_max};

        if (setrlimit(RLIMIT_NOFILE, &raised) == 0)
            limit = raised;
    }

    const guint allowed = MIN(limit.rlim_cur, wanted);

    budget = MAX(allowed - MIN(DESCRIPTORS_SPARE, allowed / 2), 1);
    return budget;
}

static void
hand_out(gpointer data)
{
    while (in_use < get_budget() && !g_queue_is_empty(&queue)) {
        MlnSocketClaim *claim = g_queue_pop_head(&queue);

        claim->waiting = NULL;
        claim->held = TRUE;
        in_use++;
        claim->granted(claim->data);
    }
}

gboolean
mln_sockets_claim(MlnSocketClaim *claim)
{
    if (claim->held || claim->waiting != NULL)
        return claim->held;
    if (in_use < get_budget() && g_queue_is_empty(&queue)) {
        claim->held = TRUE;
        in_use++;
    } else {
        g_queue_push_tail(&queue, claim);
        claim->waiting = queue.tail;
    }
    return claim->held;
}

void
mln_sockets_release(MlnSocketClaim *claim)
{
    if (claim->waiting != NULL)
        g_queue_delete_link(&queue, g_steal_pointer(&claim->waiting));
    if (!claim->held)
        return;
    claim->held = FALSE;
    in_use--;
    if (!g_queue_is_empty(&queue)) {
        handout.func = hand_out;
        mln_timer_set(&handout, 0);
    }
}

gboolean
mln_sockets_are_scarce(void)
{
    return !g_queue_is_empty(&queue);
}

#include "link/transport/socket-budget.h"

#include "base/posix/process.h"

/* Each turn of a GMainContext costs time in proportion to its descriptors, so more sockets than
 * this at once would make a large site slower, not faster. */
#define SOCKETS_MAX 2048
/* Left for files, serial ports and the display server. */
#define DESCRIPTORS_SPARE 128

static guint in_use;
static GQueue queue;
static MlnDeadline handout;

static guint
get_budget(void)
{
    static guint budget;

    if (budget > 0)
        return budget;

    const guint limit = mln_process_raise_file_limit();
    const guint allowed = MIN(limit, SOCKETS_MAX + DESCRIPTORS_SPARE);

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
mln_socket_budget_claim(MlnSocketClaim *claim)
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
mln_socket_budget_release(MlnSocketClaim *claim)
{
    if (claim->waiting != NULL)
        g_queue_delete_link(&queue, g_steal_pointer(&claim->waiting));
    if (!claim->held)
        return;
    claim->held = FALSE;
    in_use--;
    if (!g_queue_is_empty(&queue)) {
        handout.func = hand_out;
        mln_deadline_set(&handout, 0);
    }
}

gboolean
mln_socket_budget_is_spent(void)
{
    return !g_queue_is_empty(&queue);
}

#include "support/wait.h"

#define PATIENCE (90 * G_TIME_SPAN_SECOND)
#define RECHECK_MS 5

gint64
test_wait_begin(void)
{
    return g_get_monotonic_time() + PATIENCE;
}

static gboolean
wake_up(gpointer unused)
{
    return G_SOURCE_CONTINUE;
}

void
test_wait_step(gint64 deadline, const char *what)
{
    guint source = g_timeout_add(RECHECK_MS, wake_up, NULL);

    if (g_get_monotonic_time() > deadline)
        g_error("Waited in vain until %s", what);
    g_main_context_iteration(NULL, TRUE);
    g_source_remove(source);
}

void
test_store_result(GObject *source, GAsyncResult *result, gpointer slot)
{
    GAsyncResult **stored = slot;

    g_assert_null(*stored);
    *stored = g_object_ref(result);
}

GAsyncResult *
test_wait_result(GAsyncResult **slot)
{
    test_wait_until(*slot != NULL);
    return *slot;
}

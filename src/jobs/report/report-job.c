/* Reading everything puts a hundred requests in a queue for each display. A connection carries one
 * at a time anyway, so the displays take turns, and only so many connections are at work. */

#include "jobs/report/report.h"

#include <glib/gi18n.h>

#include "jobs/backup/restorable.h"
#include "jobs/health.h"
#include "jobs/profile-job.h"

#define CONNECTIONS_AT_ONCE 500
#define POOL_KEY "mln-report-texts"
#define POOL_BLOCK_SIZE 65536

typedef struct {
    GHashTable *lines;   /* each MlnConnection with work to do, to a GQueue of its waiting items */
    GQueue ready;        /* MlnConnection: those of them on which nothing is being read */
    GHashTable *reading; /* each MlnJobItem that has its turn, to its connection */
    gboolean admitting;
} Turns;

static void
free_turns(gpointer data)
{
    g_autofree Turns *turns = data;

    g_hash_table_unref(turns->lines);
    g_hash_table_unref(turns->reading);
    g_queue_clear(&turns->ready);
}

static void
read_all(MlnJobItem *item, gpointer data)
{
    mln_job_item_read(item, NULL, MLN_READ_LENIENT, NULL);
}

/* An item whose display was edited while it waited finishes from within this. */
static void
admit(MlnJob *job)
{
    g_autoptr(MlnJob) held = g_object_ref(job);
    Turns *turns = mln_job_get_data(held);

    if (turns->admitting)
        return;
    turns->admitting = TRUE;
    while (turns->ready.length > 0 && g_hash_table_size(turns->reading) < CONNECTIONS_AT_ONCE) {
        MlnConnection *connection = g_queue_pop_head(&turns->ready);
        MlnJobItem *item = g_queue_pop_head(g_hash_table_lookup(turns->lines, connection));
        GError *error = NULL;

        g_hash_table_insert(turns->reading, item, connection);
        if (g_cancellable_set_error_if_cancelled(mln_job_item_get_cancellable(item), &error))
            mln_job_item_complete(item, error);
        else
            mln_job_item_continue(item, read_all);
    }
    turns->admitting = FALSE;
}

static void
wait_for_turn(MlnJobItem *item, gpointer data)
{
    Turns *turns = data;
    MlnConnection *connection = mln_display_get_connection(mln_job_item_get_display(item));

    if (!g_hash_table_contains(turns->lines, connection)) {
        g_hash_table_insert(turns->lines, connection, g_queue_new());
        g_queue_push_tail(&turns->ready, connection);
    }
    g_queue_push_tail(g_hash_table_lookup(turns->lines, connection), item);
    admit(mln_job_item_get_job(item));
}

static void
end_turn(MlnJob *job, MlnJobItem *item, gpointer data)
{
    Turns *turns = mln_job_get_data(job);
    gpointer connection = NULL;

    if (!g_hash_table_steal_extended(turns->reading, item, NULL, &connection))
        return;
    /* A chain goes on at once, so that its port is not opened twice. */
    if (g_queue_is_empty(g_hash_table_lookup(turns->lines, connection)))
        g_hash_table_remove(turns->lines, connection);
    else
        g_queue_push_head(&turns->ready, connection);
    admit(job);
}

MlnJob *
mln_report_job_new(const GPtrArray *displays, GError **error)
{
    g_autoptr(GPtrArray) readable = mln_displays_dup_readable(displays, error);

    if (readable == NULL)
        return NULL;

    Turns *turns = g_new0(Turns, 1);
    MlnJob *job = mln_profile_job_new(MLN_JOB_READS, _("Reading for the report"), readable,
                                      wait_for_turn, turns, free_turns);

    turns->lines = g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_queue_free);
    turns->reading = g_hash_table_new(NULL, NULL);
    g_signal_connect(job, "item-finished", G_CALLBACK(end_turn), NULL);
    return job;
}

static void
shrink(MlnJob *job, MlnJobItem *item, gpointer pool)
{
    const MlnDisplayResult *answer = mln_job_item_get_result(item);

    mln_values_pool(answer->values, pool);
    mln_values_pool(answer->skipped, pool);
    mln_values_pool(answer->unread, pool);
    mln_display_keep_only(mln_job_item_get_display(item), mln_health_names);
}

void
mln_report_job_spare_memory(MlnJob *job)
{
    GStringChunk *pool = g_string_chunk_new(POOL_BLOCK_SIZE);

    g_object_set_data_full(G_OBJECT(job), POOL_KEY, pool, (GDestroyNotify)g_string_chunk_free);
    g_signal_connect(job, "item-finished", G_CALLBACK(shrink), pool);
}

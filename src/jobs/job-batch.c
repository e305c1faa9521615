#include "jobs/job-batch.h"

#include "jobs/job-private.h"

/* An item's place in a batch, as it was when the run first wrote. */
typedef struct {
    MlnBatch *batch;
    MlnWorker *worker;
    guint8 id;
} Member;

/* On a batched job: the gint64 time at which its run began. */
static G_DEFINE_QUARK(mln_job_batched, batched)
/* On a job that has written in this run: MlnJobItem to Member. */
static G_DEFINE_QUARK(mln_job_members, members)

static void
free_member(gpointer data)
{
    g_autofree Member *member = data;

    mln_batch_unref(member->batch);
    g_object_unref(member->worker);
}

static gint64 *
get_start(MlnJob *job)
{
    return g_object_get_qdata(G_OBJECT(job), batched_quark());
}

static void
add_chain(GHashTable *members, MlnConnection *connection, const GPtrArray *items, gint64 start)
{
    g_autoptr(MlnBatch) batch = mln_batch_new(mln_connection_get_options(connection));

    mln_batch_set_start(batch, start);
    for (guint i = 0; i < items->len; i++) {
        const Member member = {mln_batch_ref(batch),
                               g_object_ref(mln_connection_get_worker(connection)),
                               mln_display_get_id(mln_job_item_get_display(items->pdata[i]))};

        mln_batch_set_member(batch, member.id, TRUE);
        g_hash_table_insert(members, items->pdata[i], g_memdup2(&member, sizeof member));
    }
}

static GHashTable *
list_members(MlnJob *job)
{
    GHashTable *members = g_hash_table_new_full(NULL, NULL, NULL, free_member);
    g_autoptr(GHashTable) chains =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)g_ptr_array_unref);
    const gboolean dry = (mln_job_get_write_flags(job) & MLN_WRITE_DRY_RUN) != 0;
    GHashTableIter iter;
    gpointer key = NULL;
    gpointer items = NULL;

    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        MlnJobItem *item = mln_job_get_item(job, i);
        MlnDisplay *display = mln_job_item_get_display(item);
        MlnConnection *connection = mln_display_get_connection(display);

        /* A dry run's frames depend on the batch only where it may broadcast. */
        if (connection == NULL || mln_connection_get_n_displays(connection) < 2 ||
            mln_display_is_broadcast(display) ||
            mln_job_item_get_state(item) >= MLN_JOB_ITEM_DONE ||
            (dry && !mln_connection_get_broadcast(connection)))
            continue;
        if (!g_hash_table_contains(chains, connection))
            g_hash_table_insert(chains, connection, g_ptr_array_new());
        g_ptr_array_add(g_hash_table_lookup(chains, connection), item);
    }
    g_hash_table_iter_init(&iter, chains);
    while (g_hash_table_iter_next(&iter, &key, &items)) {
        if (((const GPtrArray *)items)->len > 1)
            add_chain(members, key, items, *get_start(job));
    }
    return members;
}

static const Member *
find_member(MlnJob *job, MlnJobItem *item)
{
    GHashTable *members = g_object_get_qdata(G_OBJECT(job), members_quark());

    return members != NULL ? g_hash_table_lookup(members, item) : NULL;
}

static void
on_item_finished(MlnJob *job, MlnJobItem *item, gpointer data)
{
    const Member *member = find_member(job, item);

    if (member != NULL)
        mln_worker_leave_batch(member->worker, member->batch, member->id);
}

static void
on_running_changed(GObject *job, GParamSpec *spec, gpointer data)
{
    g_object_set_qdata(job, members_quark(), NULL);
    *get_start(MLN_JOB(job)) = g_get_monotonic_time();
}

MlnJob *
mln_job_set_batched(MlnJob *job)
{
    const gint64 now = g_get_monotonic_time();

    g_object_set_qdata_full(G_OBJECT(job), batched_quark(), g_memdup2(&now, sizeof now), g_free);
    g_signal_connect(job, "item-finished", G_CALLBACK(on_item_finished), NULL);
    g_signal_connect(job, "notify::running", G_CALLBACK(on_running_changed), NULL);
    return job;
}

MlnBatch *
mln_job_item_get_batch(MlnJobItem *item)
{
    MlnJob *job = mln_job_item_get_job(item);

    if (get_start(job) == NULL || mln_job_get_stagger(job) > 0)
        return NULL;
    if (g_object_get_qdata(G_OBJECT(job), members_quark()) == NULL)
        g_object_set_qdata_full(G_OBJECT(job), members_quark(), list_members(job),
                                (GDestroyNotify)g_hash_table_unref);

    const Member *member = find_member(job, item);
    MlnDisplay *display = mln_job_item_get_display(item);
    MlnConnection *connection = mln_display_get_connection(display);

    /* The display may have been moved before its steps began. */
    return member != NULL && connection != NULL && mln_display_get_id(display) == member->id &&
                   mln_connection_get_worker(connection) == member->worker
               ? member->batch
               : NULL;
}

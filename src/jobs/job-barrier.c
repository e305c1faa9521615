#include "jobs/job-barrier.h"

typedef struct {
    GPtrArray *waiting; /* MlnJobItem, which the job holds */
    MlnStep next;
} Barrier;

static G_DEFINE_QUARK(mln_barrier, barrier)

static int
compare_items(gconstpointer a, gconstpointer b)
{
    return (int)mln_job_item_get_index(*(MlnJobItem *const *)a) -
           (int)mln_job_item_get_index(*(MlnJobItem *const *)b);
}

static void
release_if_complete(MlnJob *job)
{
    const Barrier *waiting = g_object_get_qdata(G_OBJECT(job), barrier_quark());

    if (waiting->waiting->len + mln_job_get_n_finished(job) < mln_job_get_n_items(job))
        return;

    g_autoptr(MlnJob) held = g_object_ref(job);
    g_autofree Barrier *barrier = g_object_steal_qdata(G_OBJECT(job), barrier_quark());
    g_autoptr(GPtrArray) items = barrier->waiting;

    g_signal_handlers_disconnect_by_func(held, release_if_complete, NULL);
    g_ptr_array_sort(items, compare_items);
    for (guint i = 0; i < items->len; i++)
        mln_job_item_continue(items->pdata[i], barrier->next);
}

void
mln_job_item_wait_for_all(MlnJobItem *item, MlnStep next)
{
    MlnJob *job = mln_job_item_get_job(item);
    Barrier *barrier = g_object_get_qdata(G_OBJECT(job), barrier_quark());

    if (barrier == NULL) {
        barrier = g_new(Barrier, 1);
        *barrier = (Barrier){g_ptr_array_new(), next};
        g_object_set_qdata(G_OBJECT(job), barrier_quark(), barrier);
        g_signal_connect(job, "item-finished", G_CALLBACK(release_if_complete), NULL);
    }
    g_ptr_array_add(barrier->waiting, item);
    release_if_complete(job);
}

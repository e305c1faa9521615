#include "jobs/job-barrier.h"

typedef struct {
    GPtrArray *waiting; /* MlnOutcome, which the job holds */
    MlnStep next;
} Meeting;

static G_DEFINE_QUARK(mln_meeting, meeting)

static int
compare_outcomes(gconstpointer a, gconstpointer b)
{
    return (int)mln_outcome_get_index(*(MlnOutcome *const *)a) -
           (int)mln_outcome_get_index(*(MlnOutcome *const *)b);
}

static void
release_if_complete(MlnJob *job)
{
    const Meeting *waiting = g_object_get_qdata(G_OBJECT(job), meeting_quark());

    if (waiting->waiting->len + mln_job_get_n_finished(job) < mln_job_get_n_outcomes(job))
        return;

    g_autoptr(MlnJob) held = g_object_ref(job);
    g_autofree Meeting *meeting = g_object_steal_qdata(G_OBJECT(job), meeting_quark());
    g_autoptr(GPtrArray) outcomes = meeting->waiting;

    g_signal_handlers_disconnect_by_func(job, release_if_complete, NULL);
    g_ptr_array_sort(outcomes, compare_outcomes);
    for (guint i = 0; i < outcomes->len; i++)
        meeting->next(outcomes->pdata[i], mln_job_get_data(held));
}

void
mln_outcome_gather(MlnOutcome *outcome, MlnStep next)
{
    MlnJob *job = mln_outcome_get_job(outcome);
    Meeting *meeting = g_object_get_qdata(G_OBJECT(job), meeting_quark());

    if (meeting == NULL) {
        meeting = g_new(Meeting, 1);
        *meeting = (Meeting){g_ptr_array_new(), next};
        g_object_set_qdata(G_OBJECT(job), meeting_quark(), meeting);
        g_signal_connect(job, "outcome-finished", G_CALLBACK(release_if_complete), NULL);
    }
    g_ptr_array_add(meeting->waiting, outcome);
    release_if_complete(job);
}

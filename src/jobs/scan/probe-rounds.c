#include "jobs/scan/probe-rounds.h"

#include "jobs/detect/id-sweep.h"

#define POWER_ON 0x02

typedef struct {
    MlnProfileProbe *probe;
    MlnProfileRanking *fresh; /* until the first reply hands it to the probe */
    MlnFrame question;
    gboolean refused; /* its last reply was a status */
} Member;

static void
clear_member(gpointer data)
{
    g_clear_pointer(&((Member *)data)->fresh, mln_profile_ranking_free);
}

/* Returns whether the member stays in. */
static gboolean
take_reply(Member *member, const MlnFrame *reply)
{
    /* A status does not name its read, so a doubled one would pass for the next. */
    if (reply == NULL || (member->refused && reply->opcode == MLN_OPCODE_STATUS))
        return FALSE;
    if (member->fresh != NULL)
        member->probe->ranking = g_steal_pointer(&member->fresh);
    member->refused = reply->opcode == MLN_OPCODE_STATUS;
    mln_profile_ranking_add_reply(member->probe->ranking, &member->question, reply);
    return mln_profile_ranking_next_probe(member->probe->ranking, &member->question);
}

static void start_round(GTask *task);

static void
on_swept(GObject *connection, GAsyncResult *result, gpointer data)
{
    GTask *task = data;
    GArray *members = g_task_get_task_data(task);
    GError *error = NULL;
    g_autoptr(MlnSweep) sweep = mln_sweep_finish(MLN_CONNECTION(connection), result, &error);

    if (sweep == NULL) {
        g_task_return_error(task, error);
        g_object_unref(task);
        return;
    }
    for (guint i = members->len; i-- > 0;) {
        Member *member = &g_array_index(members, Member, i);

        if (!take_reply(member,
                        mln_sweep_find_reply(sweep, member->question.id, member->question.framing)))
            g_array_remove_index(members, i);
    }
    start_round(task);
}

static void
start_round(GTask *task)
{
    const GArray *members = g_task_get_task_data(task);
    g_autoptr(GArray) probes = g_array_new(FALSE, FALSE, sizeof(MlnProbe));

    if (members->len <= 1) {
        g_task_return_boolean(task, TRUE);
        g_object_unref(task);
        return;
    }
    for (guint i = 0; i < members->len; i++) {
        const MlnFrame *question = &g_array_index(members, Member, i).question;
        const MlnProbe probe = {question->id, question->framing,
                                .read = {TRUE, question->opcode, question->payload}};

        g_array_append_val(probes, probe);
    }
    mln_sweep_async(g_task_get_source_object(task), probes, &(MlnSweepOptions){.until_all = TRUE},
                    g_task_get_cancellable(task), on_swept, task);
}

void
mln_probe_rounds_async(MlnConnection *connection, GArray *probes, GCancellable *cancellable,
                       GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(connection, cancellable, callback, data);
    GArray *members = g_array_new(FALSE, FALSE, sizeof(Member));

    g_array_set_clear_func(members, clear_member);
    g_task_set_task_data(task, members, (GDestroyNotify)g_array_unref);
    for (guint k = 0; k < MLN_N_FRAMINGS; k++) {
        for (guint i = 0; i < probes->len; i++) {
            MlnProfileProbe *probe = &g_array_index(probes, MlnProfileProbe, i);

            /* In standby a display may say nothing more, and each round would wait for it. */
            if (probe->framing != mln_sweep_framings[k] || probe->power_code != POWER_ON ||
                probe->ranking != NULL)
                continue;

            Member member = {probe, mln_profile_probe_new_ranking(probe),
                             .question = {.framing = probe->framing, .id = probe->id}};

            if (mln_profile_ranking_next_probe(member.fresh, &member.question))
                g_array_append_val(members, member);
            else
                clear_member(&member);
        }
    }
    start_round(task);
}

gboolean
mln_probe_rounds_finish(MlnConnection *connection, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

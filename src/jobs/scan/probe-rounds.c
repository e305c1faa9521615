#include "jobs/scan/probe-rounds.h"

#include "jobs/detect/id-sweep.h"

#define POWER_ON 0x02
/* A display whose name gives its profile away has answered everything after so many reads. */
#define NAMED_READS 3

typedef struct {
    MlnProfileProbe *probe;
    MlnProfileRanking *fresh; /* until the first reply hands it to the probe */
    MlnFrame question;
    guint n_replies;
    gboolean waiting; /* for the first of its framing, whose model it may be too */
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
    member->n_replies++;
    member->refused = reply->opcode == MLN_OPCODE_STATUS;
    mln_profile_ranking_add_reply(member->probe->ranking, &member->question, reply);
    return mln_profile_ranking_next_probe(member->probe->ranking, &member->question);
}

static void
begin(Member *member)
{
    member->waiting = FALSE;
    member->fresh = mln_profile_probe_new_ranking(member->probe);
    /* With no profile to ask about, it is the power state. */
    member->question.opcode = MLN_OPCODE_POWER;
    mln_profile_ranking_next_probe(member->fresh, &member->question);
}

static void
release_followers(GArray *members, const MlnProfileProbe *first)
{
    g_autoptr(MlnDetection) neighbor = NULL;

    for (guint i = 0; i < members->len; i++) {
        Member *member = &g_array_index(members, Member, i);

        if (!member->waiting || member->probe->framing != first->framing)
            continue;
        if (neighbor == NULL && first->ranking != NULL)
            neighbor =
                mln_detection_new_from_ranking(first->id, first->framing, first->ranking, NULL);
        member->probe->neighbor = neighbor;
        begin(member);
        member->probe->neighbor = NULL;
    }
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

        if (member->waiting)
            continue;

        const gboolean stays = take_reply(
            member, mln_sweep_find_reply(sweep, member->question.id, member->question.framing));

        if (!stays || member->n_replies == NAMED_READS)
            release_followers(members, member->probe);
        if (!stays)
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

        if (!g_array_index(members, Member, i).waiting)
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
        const guint first = members->len;

        for (guint i = 0; i < probes->len; i++) {
            MlnProfileProbe *probe = &g_array_index(probes, MlnProfileProbe, i);

            /* In standby a display may say nothing more, and each round would wait for it. */
            if (probe->framing != mln_sweep_framings[k] || probe->power_code != POWER_ON ||
                probe->ranking != NULL)
                continue;

            const gboolean has_neighbor =
                probe->neighbor != NULL && probe->neighbor->framing == probe->framing;
            Member member = {probe, .question = {.framing = probe->framing, .id = probe->id},
                             .waiting = TRUE};

            if (has_neighbor || members->len == first)
                begin(&member);
            g_array_append_val(members, member);
        }
    }
    start_round(task);
}

gboolean
mln_probe_rounds_finish(MlnConnection *connection, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

#include "jobs/detect/profile-probe.h"

#include <glib/gi18n.h>

#include "base/error.h"

/* Silence may be a refusal, so it gets fewer tries than a read that must succeed. */
#define QUESTION_TRIES 2

typedef struct {
    MlnProfileProbe probe;
    MlnFrame question;
    gboolean answered;
    gboolean garbled_before;
} Run;

MlnProfileRanking *
mln_profile_probe_new_ranking(const MlnProfileProbe *probe)
{
    g_autoptr(GPtrArray) profiles = mln_profile_ranking_dup_profiles(probe->framing);
    const MlnGoal goal = probe->chosen != NULL ? MLN_GOAL_BETTER_PROFILE : MLN_GOAL_PROFILE;
    MlnProfileRanking *ranking = mln_profile_ranking_new(profiles, goal);
    const MlnDetection *neighbor = probe->neighbor;
    const MlnFrame question = {.framing = probe->framing, .opcode = MLN_OPCODE_POWER};
    const MlnFrame power = {.opcode = MLN_OPCODE_POWER, .payload = {1, {probe->power_code}}};

    if (probe->power_code == 0)
        return ranking;
    mln_profile_ranking_add_reply(ranking, &question, &power);
    if (neighbor != NULL && neighbor->awake && neighbor->profile != NULL &&
        neighbor->profile->models != NULL && neighbor->model != NULL &&
        g_regex_match(neighbor->profile->models, neighbor->model, G_REGEX_MATCH_DEFAULT, NULL))
        mln_profile_ranking_expect(ranking, neighbor->profile, neighbor->model);
    return ranking;
}

static void
free_run(gpointer data)
{
    mln_profile_ranking_free(((Run *)data)->probe.ranking);
    g_free(data);
}

/* Takes the error. */
static void
finish(GTask *task, GError *error)
{
    const MlnProfileProbe *probe = &((const Run *)g_task_get_task_data(task))->probe;

    if (error != NULL)
        g_task_return_error(task, error);
    else
        g_task_return_pointer(task,
                              mln_detection_new_from_ranking(probe->id, probe->framing,
                                                             probe->ranking, probe->chosen),
                              (GDestroyNotify)mln_detection_free);
    g_object_unref(task);
}

static void on_reply(GObject *worker, GAsyncResult *async, gpointer data);

static void
send_question(GTask *task, guint tries)
{
    const Run *run = g_task_get_task_data(task);

    mln_worker_probe_async(g_task_get_source_object(task), &run->question, tries,
                           g_task_get_cancellable(task), on_reply, task);
}

static void
ask_next(GTask *task)
{
    Run *run = g_task_get_task_data(task);
    const MlnProfile *chosen = run->probe.chosen;

    if ((chosen != NULL && mln_profile_ranking_confirms(run->probe.ranking, chosen)) ||
        !mln_profile_ranking_next_probe(run->probe.ranking, &run->question))
        finish(task, NULL);
    else
        send_question(task, chosen != NULL ? 1 : QUESTION_TRIES);
}

/* Starts afresh, with the read that every display answers. */
static void
ask_power(GTask *task)
{
    Run *run = g_task_get_task_data(task);

    run->probe.power_code = 0;
    mln_profile_ranking_free(run->probe.ranking);
    run->probe.ranking = mln_profile_probe_new_ranking(&run->probe);
    run->question.opcode = MLN_OPCODE_POWER;
    run->question.payload.length = 0;
    send_question(task, run->probe.tries);
}

/* A reply with a group byte of 00 or 19 also parses as one without, a byte too long. */
static gboolean
has_group_byte(const MlnFrame *reply)
{
    return reply->framing == MLN_FRAMING_SICP && reply->payload.length > 1 &&
           (reply->payload.data[0] == MLN_OPCODE_POWER ||
            reply->payload.data[0] == MLN_OPCODE_STATUS);
}

static void
on_reply(GObject *worker, GAsyncResult *async, gpointer data)
{
    GTask *task = data;
    Run *run = g_task_get_task_data(task);
    g_autoptr(MlnRequestResult) result = mln_worker_finish(MLN_WORKER(worker), async, NULL);
    const MlnFrame *reply = result->error == NULL ? (const MlnFrame *)result->frames->data : NULL;
    const gboolean garbled = g_error_matches(result->error, MLN_ERROR, MLN_ERROR_GARBLED);
    const gboolean silent = g_error_matches(result->error, MLN_ERROR, MLN_ERROR_NO_REPLY);
    const gboolean of_power = run->question.opcode == MLN_OPCODE_POWER;

    if (!run->answered && !of_power && (garbled || silent)) {
        ask_power(task);
    } else if (of_power && reply != NULL && has_group_byte(reply)) {
        finish(task, g_error_new(MLN_ERROR, MLN_ERROR_NO_REPLY,
                                 _("Monitor ID %u answers in another framing. Detect it again."),
                                 reply->id));
    } else if (!run->answered && garbled && !run->garbled_before) {
        /* One damaged reply is not yet two displays. */
        run->garbled_before = TRUE;
        send_question(task, 1);
    } else if (reply != NULL || (run->answered && (garbled || silent))) {
        run->answered = TRUE;
        mln_profile_ranking_add_reply(run->probe.ranking, &run->question, reply);
        ask_next(task);
    } else {
        finish(task, g_steal_pointer(&result->error));
    }
}

void
mln_profile_probe_async(MlnWorker *worker, const MlnProfileProbe *probe, GCancellable *cancellable,
                        GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(worker, cancellable, callback, data);
    Run *run = g_new(Run, 1);

    *run = (Run){
        .probe = *probe,
        .question = {.framing = probe->framing, .id = probe->id},
        .answered = probe->tries == 0 || probe->ranking != NULL,
    };
    if (probe->ranking == NULL)
        run->probe.ranking = mln_profile_probe_new_ranking(probe);
    run->probe.neighbor = NULL;
    g_task_set_task_data(task, run, free_run);
    if (run->answered)
        ask_next(task);
    else if (probe->power_code != 0 &&
             mln_profile_ranking_next_probe(run->probe.ranking, &run->question))
        send_question(task, 1);
    else
        ask_power(task);
}

MlnDetection *
mln_profile_probe_finish(MlnWorker *worker, GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

#include "jobs/detect/profile-probe.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/detect/profile-ranking.h"

/* Silence may be a refusal, so it gets fewer tries than a read that must succeed. */
#define QUESTION_TRIES 2

typedef struct {
    MlnProfileProbe probe;
    MlnProfileRanking *ranking;
    MlnFrame question;
    gboolean answered;
    gboolean garbled_before;
    gboolean guessed; /* the likely profile's model name settled it */
} Run;

MlnDetection *
mln_detection_new(guint8 id, GError *failure)
{
    MlnDetection *self = g_new(MlnDetection, 1);

    *self =
        (MlnDetection){failure, id, .candidates = g_ptr_array_new(), .answered = failure == NULL};
    return self;
}

void
mln_detection_free(MlnDetection *self)
{
    g_clear_error(&self->error);
    g_ptr_array_unref(self->candidates);
    g_free(self->model);
    g_free(self);
}

char *
mln_detection_dup_candidates(const MlnDetection *self, const char *separator)
{
    GString *names = g_string_new(NULL);

    for (guint i = 0; i < self->candidates->len; i++)
        g_string_append_printf(names, "%s%s", i > 0 ? separator : "",
                               ((const MlnProfile *)self->candidates->pdata[i])->name);
    return g_string_free(names, FALSE);
}

static void
free_run(gpointer data)
{
    mln_profile_ranking_free(((Run *)data)->ranking);
    g_free(data);
}

static GError *
explain_tie(const MlnDetection *detection)
{
    g_autofree char *names = mln_detection_dup_candidates(detection, ", ");

    if (detection->standby)
        return g_error_new(MLN_ERROR, MLN_ERROR_REFUSED,
                           _("The display is in standby, which hides its profile. Switch it on and "
                             "detect again, or choose one of these: %s."),
                           names);
    if (!detection->awake)
        return g_error_new(MLN_ERROR, MLN_ERROR_REFUSED,
                           _("The display answers but reports no settings, as in standby or while "
                             "it starts. Detect again once it is on, or choose one of these: %s."),
                           names);
    return g_error_new(MLN_ERROR, MLN_ERROR_UNCONFIRMED,
                       _("The display's replies fit several profiles alike. Choose one of these: "
                         "%s."),
                       names);
}

static MlnDetection *
conclude(const Run *run)
{
    MlnDetection *detection = mln_detection_new(run->probe.id, NULL);

    detection->standby = mln_profile_ranking_is_standby(run->ranking);
    detection->awake =
        run->guessed ? !detection->standby : mln_profile_ranking_is_awake(run->ranking);
    g_ptr_array_extend_and_steal(detection->candidates, mln_profile_ranking_dup_best(run->ranking));
    if (run->probe.chosen != NULL)
        detection->profile = mln_profile_ranking_find_better(run->ranking, run->probe.chosen);
    else if (detection->candidates->len == 1)
        detection->profile = detection->candidates->pdata[0];
    else
        detection->error = explain_tie(detection);
    for (guint i = 0; detection->model == NULL && i < detection->candidates->len; i++)
        detection->model =
            g_strdup(mln_profile_ranking_get_model(run->ranking, detection->candidates->pdata[i]));
    return detection;
}

/* Takes the error. */
static void
finish(GTask *task, GError *error)
{
    const Run *run = g_task_get_task_data(task);

    if (error != NULL)
        g_task_return_error(task, error);
    else
        g_task_return_pointer(task, conclude(run), (GDestroyNotify)mln_detection_free);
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

    if ((chosen != NULL && mln_profile_ranking_confirms(run->ranking, chosen)) ||
        !mln_profile_ranking_next_probe(run->ranking, &run->question))
        finish(task, NULL);
    else
        send_question(task, chosen != NULL ? 1 : QUESTION_TRIES);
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

    if (!run->answered && reply != NULL && has_group_byte(reply)) {
        finish(task, g_error_new(MLN_ERROR, MLN_ERROR_NO_REPLY,
                                 _("Monitor ID %u answers in another framing. Detect it again."),
                                 reply->id));
    } else if (!run->answered && garbled && !run->garbled_before) {
        /* One damaged reply is not yet two displays. */
        run->garbled_before = TRUE;
        send_question(task, 1);
    } else if (reply != NULL || (run->answered && (garbled || silent))) {
        run->answered = TRUE;
        mln_profile_ranking_add_reply(run->ranking, &run->question, reply);
        ask_next(task);
    } else {
        finish(task, g_steal_pointer(&result->error));
    }
}

static void
on_guess_answered(GObject *worker, GAsyncResult *async, gpointer data)
{
    GTask *task = data;
    Run *run = g_task_get_task_data(task);
    g_autoptr(MlnRequestResult) result = mln_worker_finish(MLN_WORKER(worker), async, NULL);
    g_autoptr(MlnProfileRanking) ranking =
        mln_profile_ranking_new(run->probe.framing, MLN_GOAL_MODEL);
    const MlnOpcode *read = mln_profile_ranking_find_model_read(run->probe.likely);
    const MlnFrame power = {.opcode = MLN_OPCODE_POWER, .payload = {1, {run->probe.power_code}}};
    MlnFrame question = {.opcode = read->opcode, .payload = read->prefix};

    mln_profile_ranking_add_reply(ranking, &run->question, &power);
    if (result->error == NULL)
        mln_profile_ranking_add_reply(ranking, &question, (const MlnFrame *)result->frames->data);
    if (mln_profile_ranking_get_model(ranking, run->probe.likely) == NULL ||
        mln_profile_ranking_next_probe(ranking, &question)) {
        send_question(task, run->probe.tries);
        return;
    }
    mln_profile_ranking_free(run->ranking);
    run->ranking = g_steal_pointer(&ranking);
    run->answered = run->guessed = TRUE;
    finish(task, NULL);
}

/* Returns whether there is a guess to try. */
static gboolean
guess(GTask *task)
{
    const Run *run = g_task_get_task_data(task);
    const MlnProfile *likely = run->probe.likely;
    const MlnOpcode *read = likely != NULL ? mln_profile_ranking_find_model_read(likely) : NULL;
    MlnFrame question = run->question;

    if (read == NULL || likely->framing != question.framing || run->probe.power_code == 0)
        return FALSE;
    question.opcode = read->opcode;
    question.payload = read->prefix;
    mln_worker_probe_async(g_task_get_source_object(task), &question, 1,
                           g_task_get_cancellable(task), on_guess_answered, task);
    return TRUE;
}

void
mln_profile_probe_async(MlnWorker *worker, const MlnProfileProbe *probe, GCancellable *cancellable,
                        GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(worker, cancellable, callback, data);
    const MlnGoal goal = probe->want_model ? MLN_GOAL_MODEL : MLN_GOAL_PROFILE;
    Run *run = g_new(Run, 1);

    *run = (Run){
        .probe = *probe,
        .ranking = mln_profile_ranking_new(probe->framing,
                                           probe->chosen != NULL ? MLN_GOAL_BETTER_PROFILE : goal),
        .question = {.framing = probe->framing, .id = probe->id, .opcode = MLN_OPCODE_POWER},
        .answered = probe->tries == 0,
    };
    g_task_set_task_data(task, run, free_run);
    if (run->answered)
        ask_next(task);
    else if (!guess(task))
        send_question(task, probe->tries);
}

MlnDetection *
mln_profile_probe_finish(MlnWorker *worker, GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

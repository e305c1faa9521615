#include "jobs/timers/recall-queue.h"

#include "base/error.h"
#include "jobs/preflight.h"
#include "jobs/preset/preset-jobs.h"
#include "jobs/profile-job.h"

#include <glib/gi18n.h>

/* Displays that come free within this time share a job. */
#define GATHER_MS 100
/* A display that is just back may still be starting, and refuse. */
#define RETRIES_MAX 5
#define RECALL_KEY "mln-timer-recall"

typedef enum {
    TARGET_READY, /* for a job, once no earlier recall wants the display */
    TARGET_BUSY,
    TARGET_AWAY,
    TARGET_ENDED,
} TargetState;

/* One display of one recall. */
typedef struct {
    MlnRecall *recall;
    MlnDisplay *display;
    MlnValues *values;
    TargetState state;
    gboolean outdated; /* it is not waited for */
    gboolean left_out; /* it was outdated before it was tried */
    guint n_retries;
    char *kind, *message; /* of its last failure, or NULL */
    gulong state_handler;
} Target;

/* Its jobs hold a reference. */
struct MlnRecall {
    MlnRecallQueue *queue; /* NULL once it is removed */
    MlnPreset *preset;
    gint64 due;
    char *problem;
    GPtrArray *targets;
    GHashTable *by_display;
    GCancellable *cancellable;
    MlnTimerRun *run;   /* NULL until it is started */
    gboolean changed;   /* since the run was last brought up to date */
    gboolean caught_up; /* and a display that was away has had the preset */
};

struct MlnRecallQueue {
    MlnSite *site;
    GPtrArray *recalls;
    guint turn;
    MlnRecallFunc changed;
    gpointer data;
};

static void take_turn(gpointer data);

static void
schedule(MlnRecallQueue *self)
{
    if (self != NULL && self->turn == 0)
        self->turn = g_timeout_add_once(GATHER_MS, take_turn, self);
}

static void
free_target(gpointer data)
{
    g_autofree Target *target = data;

    g_clear_signal_handler(&target->state_handler, target->display);
    g_object_unref(target->display);
    mln_values_free(target->values);
    g_free(target->kind);
    g_free(target->message);
}

static void
clear_recall(gpointer data)
{
    MlnRecall *self = data;

    g_object_unref(self->preset);
    g_free(self->problem);
    g_hash_table_unref(self->by_display);
    g_ptr_array_unref(self->targets);
    g_object_unref(self->cancellable);
    g_clear_pointer(&self->run, mln_timer_run_unref);
}

static void
unref_recall(gpointer recall)
{
    g_rc_box_release_full(recall, clear_recall);
}

static void
drop_recall(gpointer data)
{
    MlnRecall *self = data;

    self->queue = NULL;
    g_cancellable_cancel(self->cancellable);
    unref_recall(self);
}

static Target *
find_target(const MlnRecall *recall, MlnDisplay *display)
{
    return g_hash_table_lookup(recall->by_display, display);
}

static gboolean
is_there(MlnDisplay *display)
{
    return mln_display_get_state(display) == MLN_STATE_ON ||
           mln_display_get_state(display) == MLN_STATE_STANDBY;
}

static void
wake(Target *target)
{
    if (target->state == TARGET_AWAY) {
        target->state = TARGET_READY;
        schedule(target->recall->queue);
    }
}

/* A broadcast is never polled, so only trying tells whether its link is back. */
static void
wake_if_there(Target *target)
{
    if (target->state == TARGET_AWAY &&
        (is_there(target->display) || mln_display_is_broadcast(target->display))) {
        target->n_retries++;
        wake(target);
    }
}

static void
set_state(Target *target, TargetState state)
{
    target->state = state;
    if (state == TARGET_AWAY && target->state_handler == 0)
        target->state_handler = g_signal_connect_swapped(target->display, "notify::state",
                                                         G_CALLBACK(wake_if_there), target);
    target->recall->changed = TRUE;
    schedule(target->recall->queue);
}

static void
set_failure(Target *target, const char *kind, const char *message)
{
    g_free(target->kind);
    g_free(target->message);
    target->kind = g_strdup(kind);
    target->message = g_strdup(message);
}

/* `target` may be NULL. One that has not been tried yet still is. */
static void
stop_waiting(Target *target)
{
    if (target == NULL)
        return;
    target->outdated = TRUE;
    if (target->state == TARGET_AWAY || (target->state == TARGET_READY && target->message != NULL))
        set_state(target, TARGET_ENDED);
}

/* Nothing that was due earlier may follow what the display has now. */
static void
end_earlier(const MlnRecall *recall, MlnDisplay *display)
{
    const GPtrArray *recalls = recall->queue->recalls;

    for (guint i = 0; recalls->pdata[i] != recall; i++)
        stop_waiting(find_target(recalls->pdata[i], display));
}

static void
on_item_finished(MlnJob *job, MlnJobItem *item, MlnRecall *recall)
{
    Target *target = find_target(recall, mln_job_item_get_display(item));
    const GError *error = mln_job_item_get_result(item)->error;
    const gboolean was_away = target->message != NULL;

    if (recall->queue == NULL)
        return;
    if (error == NULL) {
        recall->caught_up |= was_away;
        set_failure(target, NULL, NULL);
        set_state(target, TARGET_ENDED);
        end_earlier(recall, target->display);
        return;
    }

    const gboolean may_pass = mln_error_is_silence(error) ||
                              g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED) ||
                              (was_away && g_error_matches(error, MLN_ERROR, MLN_ERROR_REFUSED));

    set_failure(target, mln_error_get_kind(error), error->message);
    set_state(target, may_pass && !target->outdated && target->n_retries < RETRIES_MAX
                          ? TARGET_AWAY
                          : TARGET_ENDED);
}

static void
fail(MlnRecall *recall, const GPtrArray *displays, const char *message)
{
    for (guint i = 0; i < displays->len; i++) {
        Target *target = find_target(recall, displays->pdata[i]);

        set_failure(target, "invalid", message);
        set_state(target, TARGET_ENDED);
    }
}

static void
on_preflight_finished(GObject *source, GAsyncResult *result, gpointer data)
{
    MlnJob *job = MLN_JOB(source);
    MlnRecall *recall = data;
    g_autoptr(MlnConcern) concern = NULL;

    if (!mln_preflight_finish(job, result, &concern, NULL) || recall->queue == NULL)
        return;
    if (concern == NULL) {
        g_signal_connect(job, "item-finished", G_CALLBACK(on_item_finished), recall);
        mln_job_run_async(job, recall->cancellable, NULL, NULL);
        return;
    }

    g_autofree char *message =
        g_strdup_printf(_("%s cannot be undone, so no timer writes it. Take it out of the preset."),
                        concern->setting->name);

    for (guint i = 0; i < mln_job_get_n_items(job); i++)
        find_target(recall, mln_job_item_get_display(mln_job_get_item(job, i)))->state =
            TARGET_READY;
    fail(recall, concern->displays, message);
}

static void
start_job(MlnRecall *recall, GPtrArray *displays)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnJob) job =
        mln_recall_job_new(recall->queue->site, recall->preset, displays, &error);

    if (job == NULL) {
        fail(recall, displays, error->message);
        return;
    }
    for (guint i = 0; i < mln_job_get_n_items(job); i++)
        find_target(recall, mln_job_item_get_display(mln_job_get_item(job, i)))->state =
            TARGET_BUSY;
    /* An edit has taken the others out of the preset. */
    for (guint i = 0; i < displays->len; i++) {
        if (find_target(recall, displays->pdata[i])->state == TARGET_READY)
            set_state(find_target(recall, displays->pdata[i]), TARGET_ENDED);
    }
    g_object_set_data_full(G_OBJECT(job), RECALL_KEY, g_rc_box_acquire(recall), unref_recall);
    mln_profile_job_set_unattended(job);
    /* The job itself turns down a wrong profile, display by display, so that none waits. */
    mln_preflight_async(job, ~MLN_CONCERN_DESTRUCTIVE, recall->cancellable, on_preflight_finished,
                        recall);
}

gboolean
mln_job_is_timer_recall(MlnJob *job)
{
    return g_object_get_data(G_OBJECT(job), RECALL_KEY) != NULL;
}

/* `wanted` holds the displays that earlier recalls are not through with, and gets this one's. */
static void
start_ready(MlnRecall *recall, GHashTable *wanted)
{
    g_autoptr(GPtrArray) displays = g_ptr_array_new();

    for (guint i = 0; i < recall->targets->len; i++) {
        const Target *target = recall->targets->pdata[i];

        if (target->state <= TARGET_BUSY && g_hash_table_add(wanted, target->display) &&
            target->state == TARGET_READY)
            g_ptr_array_add(displays, target->display);
    }
    if (displays->len > 0)
        start_job(recall, displays);
}

static gboolean
is_at_rest(const MlnRecall *recall)
{
    for (guint i = 0; i < recall->targets->len; i++) {
        if (((const Target *)recall->targets->pdata[i])->state <= TARGET_BUSY)
            return FALSE;
    }
    return TRUE;
}

static void
update_run(MlnRecall *recall)
{
    MlnTimerRun *run = recall->run;
    const gboolean reported = run->outcome == MLN_TIMER_RUNNING || recall->caught_up;

    g_ptr_array_set_size(run->failures, 0);
    run->n_displays = 0;
    for (guint i = 0; i < recall->targets->len; i++) {
        const Target *target = recall->targets->pdata[i];
        const MlnTimerFailure failure = {(char *)mln_display_get_name(target->display),
                                         target->kind, target->message,
                                         target->state == TARGET_AWAY};

        run->n_displays += target->left_out ? 0 : 1;
        if (target->message != NULL)
            mln_timer_run_add_failure(run, &failure);
    }
    g_free(run->problem);
    run->problem = g_strdup(recall->problem);
    if (run->problem != NULL || run->failures->len > 0)
        run->outcome = MLN_TIMER_FAILED;
    else
        run->outcome = run->n_displays > 0 ? MLN_TIMER_DONE : MLN_TIMER_MISSED;
    run->n_reports += reported ? 1 : 0;
    run->revision++;
    recall->changed = recall->caught_up = FALSE;
}

static void
take_turn(gpointer data)
{
    MlnRecallQueue *self = data;
    g_autoptr(GHashTable) wanted = g_hash_table_new(NULL, NULL);

    self->turn = 0;
    for (guint i = 0; i < self->recalls->len; i++) {
        if (((MlnRecall *)self->recalls->pdata[i])->run != NULL)
            start_ready(self->recalls->pdata[i], wanted);
    }
    for (guint i = 0; i < self->recalls->len; i++) {
        MlnRecall *recall = self->recalls->pdata[i];

        if (recall->run != NULL && recall->changed && is_at_rest(recall)) {
            update_run(recall);
            /* The callback may free the queue, so any other change has a turn of its own. */
            schedule(self);
            self->changed(recall->run, self->data);
            return;
        }
    }
}

MlnRecallQueue *
mln_recall_queue_new(MlnSite *site, MlnRecallFunc changed, gpointer data)
{
    MlnRecallQueue *self = g_new(MlnRecallQueue, 1);

    *self = (MlnRecallQueue){g_object_ref(site), g_ptr_array_new_with_free_func(drop_recall), 0,
                             changed, data};
    return self;
}

void
mln_recall_queue_free(MlnRecallQueue *self)
{
    g_ptr_array_unref(self->recalls);
    g_clear_handle_id(&self->turn, g_source_remove);
    g_object_unref(self->site);
    g_free(self);
}

static gboolean
outdates(const MlnValues *later, const MlnValues *earlier)
{
    if (g_strcmp0(mln_values_get(later, "power"), "off") == 0)
        return TRUE;
    for (guint i = 0; i < mln_values_get_size(earlier); i++) {
        if (mln_values_get(later, mln_values_get_name_at(earlier, i)) == NULL)
            return FALSE;
    }
    return TRUE;
}

/* An earlier recall that still matters is tried again, so that it comes first. */
static void
overtake(Target *earlier, const Target *later)
{
    if (earlier->recall->due == later->recall->due || !outdates(later->values, earlier->values)) {
        wake(earlier);
        return;
    }
    stop_waiting(earlier);
    if (earlier->state == TARGET_READY) {
        earlier->left_out = TRUE;
        set_state(earlier, TARGET_ENDED);
    }
}

MlnRecall *
mln_recall_queue_add(MlnRecallQueue *self, MlnPreset *preset, gint64 due)
{
    MlnRecall *recall = g_rc_box_new0(MlnRecall);
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnJob) plan = mln_recall_job_new(self->site, preset, NULL, &error);

    *recall = (MlnRecall){
        .queue = self,
        .preset = g_object_ref(preset),
        .due = due,
        .problem = plan == NULL ? g_strdup(error->message) : NULL,
        .targets = g_ptr_array_new_with_free_func(free_target),
        .by_display = g_hash_table_new(NULL, NULL),
        .cancellable = g_cancellable_new(),
    };
    for (guint i = 0; plan != NULL && i < mln_job_get_n_items(plan); i++) {
        MlnJobItem *item = mln_job_get_item(plan, i);
        Target *target = g_new0(Target, 1);

        target->recall = recall;
        target->display = g_object_ref(mln_job_item_get_display(item));
        target->values = mln_values_copy(mln_job_item_get_values(item));
        g_ptr_array_add(recall->targets, target);
        g_hash_table_insert(recall->by_display, target->display, target);
        for (guint k = 0; k < self->recalls->len; k++) {
            Target *earlier = find_target(self->recalls->pdata[k], target->display);

            if (earlier != NULL)
                overtake(earlier, target);
        }
    }
    g_ptr_array_add(self->recalls, recall);
    return recall;
}

void
mln_recall_queue_remove(MlnRecallQueue *self, MlnRecall *recall)
{
    g_ptr_array_remove(self->recalls, recall);
    schedule(self);
}

void
mln_recall_queue_release(MlnRecallQueue *self, MlnDisplay *display)
{
    for (guint i = 0; i < self->recalls->len; i++)
        stop_waiting(find_target(self->recalls->pdata[i], display));
}

void
mln_recall_queue_retry(MlnRecallQueue *self)
{
    for (guint i = 0; i < self->recalls->len; i++) {
        const MlnRecall *recall = self->recalls->pdata[i];

        for (guint k = 0; k < recall->targets->len; k++)
            wake_if_there(recall->targets->pdata[k]);
    }
}

static void
resume(MlnRecall *self, const MlnTimerRun *run)
{
    for (guint i = 0; i < self->targets->len; i++) {
        Target *target = self->targets->pdata[i];

        target->state = TARGET_ENDED;
        target->left_out = FALSE;
    }
    for (guint i = 0; i < run->failures->len; i++) {
        const MlnTimerFailure *failure = run->failures->pdata[i];
        Target *target =
            find_target(self, mln_site_find_display(self->queue->site, failure->display));

        if (target == NULL)
            continue;
        set_failure(target, failure->kind, failure->message);
        if (failure->waiting && !target->outdated) {
            set_state(target, TARGET_AWAY);
            wake_if_there(target);
        }
    }
}

void
mln_recall_start(MlnRecall *self, MlnTimerRun *run)
{
    self->run = mln_timer_run_ref(run);
    self->changed = TRUE;
    if (run->outcome != MLN_TIMER_RUNNING)
        resume(self, run);
    schedule(self->queue);
}

void
mln_recall_give_up(MlnRecall *self)
{
    for (guint i = 0; i < self->targets->len; i++)
        stop_waiting(self->targets->pdata[i]);
}

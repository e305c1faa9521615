#include "jobs/job-private.h"

#include "jobs/detect/detect.h"
#include "jobs/detect/profile-verify.h"

struct _MlnOutcome {
    GObject parent;
    MlnJob *job; /* alive while it runs */
    MlnDisplay *display;
    guint index;
    MlnOutcomeState state;
    MlnAnswer *answer;
    MlnStep next;
    gboolean seen_through;
};

G_DEFINE_FINAL_TYPE(MlnOutcome, mln_outcome, G_TYPE_OBJECT)

enum {
    PROP_STATE = 1,
    N_PROPS
};

static GParamSpec *properties[N_PROPS];

static void
mln_outcome_finalize(GObject *object)
{
    MlnOutcome *self = MLN_OUTCOME(object);

    g_object_unref(self->display);
    mln_answer_free(self->answer);
    G_OBJECT_CLASS(mln_outcome_parent_class)->finalize(object);
}

static void
mln_outcome_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    g_value_set_uint(value, MLN_OUTCOME(object)->state);
}

static void
mln_outcome_class_init(MlnOutcomeClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_outcome_finalize;
    G_OBJECT_CLASS(klass)->get_property = mln_outcome_get_property;
    properties[PROP_STATE] = g_param_spec_uint("state", NULL, NULL, 0, G_MAXUINT, 0,
                                               G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
    g_object_class_install_properties(G_OBJECT_CLASS(klass), N_PROPS, properties);
}

static void
mln_outcome_init(MlnOutcome *self)
{
    self->answer = mln_answer_new();
}

MlnOutcome *
mln_outcome_new(MlnJob *job, MlnDisplay *display, guint index)
{
    MlnOutcome *self = g_object_new(MLN_TYPE_OUTCOME, NULL);

    self->job = job;
    self->display = g_object_ref(display);
    self->index = index;
    return self;
}

static void
set_state(MlnOutcome *self, MlnOutcomeState state)
{
    self->state = state;
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_STATE]);
}

void
mln_outcome_reset(MlnOutcome *self)
{
    mln_answer_free(self->answer);
    self->answer = mln_answer_new();
    self->seen_through = FALSE;
    set_state(self, MLN_OUTCOME_WAITING);
}

void
mln_outcome_orphan(MlnOutcome *self)
{
    self->job = NULL;
}

void
mln_outcome_start(MlnOutcome *self, MlnStep first)
{
    const MlnProfileUse use = mln_job_get_profile_use(self->job);
    const gboolean checks = (use == MLN_PROFILE_CHECKED || use == MLN_PROFILE_ENFORCED) &&
                            (mln_job_get_write_flags(self->job) & MLN_WRITE_DRY_RUN) == 0;
    GError *error = NULL;

    set_state(self, MLN_OUTCOME_RUNNING);
    if (g_cancellable_set_error_if_cancelled(mln_outcome_get_cancellable(self), &error))
        mln_outcome_finish(self, error);
    else if (use != MLN_PROFILE_IGNORED && mln_display_get_profile(self->display) == NULL)
        mln_outcome_detect(self, first);
    else if (checks)
        mln_outcome_check_profile(self, first);
    else
        first(self, mln_job_get_data(self->job));
}

void
mln_outcome_finish(MlnOutcome *self, GError *error)
{
    g_return_if_fail(self->state == MLN_OUTCOME_RUNNING);

    g_clear_error(&self->answer->error);
    self->answer->error = error;
    set_state(self, error != NULL ? MLN_OUTCOME_FAILED : MLN_OUTCOME_DONE);
    mln_job_note_finished(self->job, self);
}

static void
on_answer(GObject *display, GAsyncResult *result, gpointer data)
{
    MlnOutcome *self = data;
    g_autoptr(MlnAnswer) answer = mln_display_finish(MLN_DISPLAY(display), result);

    for (guint i = 0; i < mln_values_get_size(answer->values); i++)
        mln_values_set(self->answer->skipped, mln_values_get_name_at(answer->values, i), NULL);
    mln_values_merge(self->answer->values, answer->values);
    mln_values_merge(self->answer->skipped, answer->skipped);
    self->answer->proof = MAX(self->answer->proof, answer->proof);
    g_array_append_vals(self->answer->frames, answer->frames->data, answer->frames->len);

    if (answer->error != NULL || self->next == NULL)
        mln_outcome_finish(self, g_steal_pointer(&answer->error));
    else
        self->next(self, mln_job_get_data(self->job));
}

void
mln_outcome_read(MlnOutcome *self, const char *const *names, MlnReadFlags flags, MlnStep next)
{
    self->next = next;
    mln_display_read_async(self->display, names, flags, mln_job_get_priority(self->job),
                           mln_outcome_get_cancellable(self), on_answer, self);
}

void
mln_outcome_write(MlnOutcome *self, const MlnValues *values, MlnStep next)
{
    self->next = next;
    mln_display_write_async(self->display, values, mln_job_get_write_flags(self->job),
                            mln_job_get_priority(self->job), mln_outcome_get_cancellable(self),
                            on_answer, self);
}

MlnJob *
mln_outcome_get_job(MlnOutcome *self)
{
    return self->job;
}

guint
mln_outcome_get_index(MlnOutcome *self)
{
    return self->index;
}

MlnDisplay *
mln_outcome_get_display(MlnOutcome *self)
{
    return self->display;
}

MlnOutcomeState
mln_outcome_get_state(MlnOutcome *self)
{
    return self->state;
}

MlnAnswer *
mln_outcome_get_answer(MlnOutcome *self)
{
    return self->answer;
}

GCancellable *
mln_outcome_get_cancellable(MlnOutcome *self)
{
    return self->seen_through ? NULL : mln_job_get_cancellable(self->job);
}

void
mln_outcome_see_through(MlnOutcome *self)
{
    self->seen_through = TRUE;
}

#include "jobs/job-private.h"

struct _MlnJobItem {
    GObject parent;
    MlnJob *job; /* alive while it runs */
    MlnDisplay *display;
    guint index;
    MlnJobItemState state;
    MlnDisplayResult *result;
    MlnStep next;
    const MlnProfile *profile; /* as the steps found the display */
    guint epoch;
    gboolean uncancellable;
};

G_DEFINE_FINAL_TYPE(MlnJobItem, mln_job_item, G_TYPE_OBJECT)

enum {
    PROP_STATE = 1,
    N_PROPS
};

static GParamSpec *properties[N_PROPS];

static void
mln_job_item_finalize(GObject *object)
{
    MlnJobItem *self = MLN_JOB_ITEM(object);

    g_object_unref(self->display);
    mln_display_result_free(self->result);
    G_OBJECT_CLASS(mln_job_item_parent_class)->finalize(object);
}

static void
mln_job_item_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    g_value_set_uint(value, MLN_JOB_ITEM(object)->state);
}

static void
mln_job_item_class_init(MlnJobItemClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_job_item_finalize;
    G_OBJECT_CLASS(klass)->get_property = mln_job_item_get_property;
    properties[PROP_STATE] = g_param_spec_uint("state", NULL, NULL, 0, G_MAXUINT, 0,
                                               G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
    g_object_class_install_properties(G_OBJECT_CLASS(klass), N_PROPS, properties);
}

static void
mln_job_item_init(MlnJobItem *self)
{
    self->result = mln_display_result_new();
}

MlnJobItem *
mln_job_item_new(MlnJob *job, MlnDisplay *display, guint index)
{
    MlnJobItem *self = g_object_new(MLN_TYPE_JOB_ITEM, NULL);

    self->job = job;
    self->display = g_object_ref(display);
    self->index = index;
    return self;
}

static void
set_state(MlnJobItem *self, MlnJobItemState state)
{
    self->state = state;
    g_object_notify_by_pspec(G_OBJECT(self), properties[PROP_STATE]);
}

void
mln_job_item_reset(MlnJobItem *self)
{
    mln_display_result_free(self->result);
    self->result = mln_display_result_new();
    self->uncancellable = FALSE;
    set_state(self, MLN_JOB_ITEM_WAITING);
}

void
mln_job_item_orphan(MlnJobItem *self)
{
    self->job = NULL;
}

void
mln_job_item_start(MlnJobItem *self, MlnStep prepare, MlnStep first)
{
    GError *error = NULL;

    self->next = first;
    set_state(self, MLN_JOB_ITEM_RUNNING);
    if (g_cancellable_set_error_if_cancelled(mln_job_item_get_cancellable(self), &error))
        mln_job_item_complete(self, error);
    else if (prepare != NULL)
        prepare(self, mln_job_get_data(self->job));
    else
        mln_job_item_begin(self);
}

void
mln_job_item_begin(MlnJobItem *self)
{
    self->profile = mln_display_get_profile(self->display);
    self->epoch = mln_display_get_epoch(self->display);
    mln_job_item_continue(self, self->next);
}

void
mln_job_item_continue(MlnJobItem *self, MlnStep next)
{
    GError *error = NULL;

    if (mln_display_check_epoch(self->display, self->epoch, &error))
        next(self, mln_job_get_data(self->job));
    else
        mln_job_item_complete(self, error);
}

void
mln_job_item_complete(MlnJobItem *self, GError *error)
{
    g_return_if_fail(self->state == MLN_JOB_ITEM_RUNNING);

    g_clear_error(&self->result->error);
    self->result->error = error;
    set_state(self, error != NULL ? MLN_JOB_ITEM_FAILED : MLN_JOB_ITEM_DONE);
    mln_job_note_finished(self->job, self);
}

static void
take_answer(MlnJobItem *self, MlnDisplayResult *answer)
{
    for (guint i = 0; i < mln_values_get_size(answer->values); i++)
        mln_values_set(self->result->skipped, mln_values_get_name_at(answer->values, i), NULL);
    mln_values_merge(self->result->values, answer->values);
    mln_values_merge(self->result->skipped, answer->skipped);
    mln_values_merge(self->result->unread, answer->unread);
    self->result->proof = MAX(self->result->proof, answer->proof);
    g_array_append_vals(self->result->frames, answer->frames->data, answer->frames->len);

    if (answer->error != NULL || self->next == NULL)
        mln_job_item_complete(self, g_steal_pointer(&answer->error));
    else
        mln_job_item_continue(self, self->next);
}

static void
on_answer(GObject *display, GAsyncResult *result, gpointer self)
{
    g_autoptr(MlnDisplayResult) answer = mln_display_finish(MLN_DISPLAY(display), result, NULL);

    take_answer(self, answer);
}

void
mln_job_item_read(MlnJobItem *self, const char *const *names, MlnReadFlags flags, MlnStep next)
{
    self->next = next;
    mln_display_read_async(self->display, names, flags, mln_job_get_priority(self->job),
                           mln_job_item_get_cancellable(self), on_answer, self);
}

void
mln_job_item_write(MlnJobItem *self, const MlnValues *values, MlnStep next)
{
    const MlnWriteFunc write_func = mln_job_get_write_func(self->job);

    self->next = next;
    if (write_func != NULL)
        write_func(self, values, take_answer);
    else
        mln_display_write_async(self->display, values, mln_job_get_write_flags(self->job),
                                mln_job_get_priority(self->job), mln_job_item_get_cancellable(self),
                                on_answer, self);
}

MlnJob *
mln_job_item_get_job(MlnJobItem *self)
{
    return self->job;
}

guint
mln_job_item_get_index(MlnJobItem *self)
{
    return self->index;
}

MlnDisplay *
mln_job_item_get_display(MlnJobItem *self)
{
    return self->display;
}

const MlnProfile *
mln_job_item_get_profile(MlnJobItem *self)
{
    return self->profile;
}

const MlnValues *
mln_job_item_get_values(MlnJobItem *self)
{
    const MlnJobValuesFunc values_func = mln_job_get_values_func(self->job);

    return values_func != NULL ? values_func(self, mln_job_get_data(self->job)) : NULL;
}

gboolean
mln_job_item_switches_on(MlnJobItem *self)
{
    const char *power = mln_values_get(mln_job_item_get_values(self), "power");

    return power != NULL && g_ascii_strcasecmp(power, "on") == 0 &&
           (mln_job_get_write_flags(self->job) & MLN_WRITE_DRY_RUN) == 0;
}

MlnJobItemState
mln_job_item_get_state(MlnJobItem *self)
{
    return self->state;
}

MlnDisplayResult *
mln_job_item_get_result(MlnJobItem *self)
{
    return self->result;
}

GCancellable *
mln_job_item_get_cancellable(MlnJobItem *self)
{
    return self->uncancellable ? NULL : mln_job_get_cancellable(self->job);
}

void
mln_job_item_set_uncancellable(MlnJobItem *self)
{
    self->uncancellable = TRUE;
}

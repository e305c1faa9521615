#include "jobs/job-private.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/task.h"

/* Thousands of displays are started over several turns of the main loop, which stays lively. */
#define STARTS_PER_TURN 200

struct _MlnJob {
    GObject parent;
    MlnJobKind kind;
    char *title;
    GPtrArray *items;
    MlnStep prepare, first;
    gpointer data;
    GDestroyNotify destroy;
    MlnWriteFlags write_flags;
    MlnPriority priority;
    guint stagger_ms;
    gboolean forced;
    MlnJobValuesFunc values_func;
    MlnWriteFunc write_func;

    GTask *run; /* holds the job while it runs */
    GCancellable *cancellable;
    gboolean cancelled_before_run;
    guint starter;
    guint next; /* the first item that this run has not looked at */
    guint n_finished, n_failed;
};

enum {
    PROP_TITLE = 1,
    PROP_RUNNING,
    PROP_N_FINISHED,
    PROP_N_FAILED,
    N_PROPS
};

static GParamSpec *properties[N_PROPS];
static guint item_finished, completed;

static GType
get_item_type(GListModel *model)
{
    return MLN_TYPE_JOB_ITEM;
}

static guint
get_n_items(GListModel *model)
{
    return mln_job_get_n_items(MLN_JOB(model));
}

static gpointer
get_item(GListModel *model, guint position)
{
    return position < get_n_items(model) ? g_object_ref(mln_job_get_item(MLN_JOB(model), position))
                                         : NULL;
}

static void
list_model_init(GListModelInterface *iface)
{
    iface->get_item_type = get_item_type;
    iface->get_n_items = get_n_items;
    iface->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(MlnJob, mln_job, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, list_model_init))

static void
mln_job_finalize(GObject *object)
{
    MlnJob *self = MLN_JOB(object);

    for (guint i = 0; i < self->items->len; i++)
        mln_job_item_orphan(mln_job_get_item(self, i));
    g_ptr_array_unref(self->items);
    if (self->destroy != NULL)
        self->destroy(self->data);
    g_clear_object(&self->cancellable);
    g_free(self->title);
    G_OBJECT_CLASS(mln_job_parent_class)->finalize(object);
}

static void
mln_job_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    MlnJob *self = MLN_JOB(object);

    switch (id) {
    case PROP_TITLE:
        g_value_set_string(value, self->title);
        break;
    case PROP_RUNNING:
        g_value_set_boolean(value, mln_job_is_running(self));
        break;
    case PROP_N_FINISHED:
        g_value_set_uint(value, self->n_finished);
        break;
    case PROP_N_FAILED:
        g_value_set_uint(value, self->n_failed);
        break;
    default:
        G_OBJECT_WARN_INVALID_PROPERTY_ID(object, id, spec);
    }
}

static void
mln_job_class_init(MlnJobClass *klass)
{
    const GParamFlags flags = G_PARAM_READABLE | G_PARAM_STATIC_STRINGS;

    G_OBJECT_CLASS(klass)->finalize = mln_job_finalize;
    G_OBJECT_CLASS(klass)->get_property = mln_job_get_property;
    properties[PROP_TITLE] = g_param_spec_string("title", NULL, NULL, NULL, flags);
    properties[PROP_RUNNING] = g_param_spec_boolean("running", NULL, NULL, FALSE, flags);
    properties[PROP_N_FINISHED] =
        g_param_spec_uint("n-finished", NULL, NULL, 0, G_MAXUINT, 0, flags);
    properties[PROP_N_FAILED] = g_param_spec_uint("n-failed", NULL, NULL, 0, G_MAXUINT, 0, flags);
    g_object_class_install_properties(G_OBJECT_CLASS(klass), N_PROPS, properties);
    item_finished = g_signal_new("item-finished", MLN_TYPE_JOB, G_SIGNAL_RUN_LAST, 0, NULL, NULL,
                                 NULL, G_TYPE_NONE, 1, MLN_TYPE_JOB_ITEM);
    completed = g_signal_new("completed", MLN_TYPE_JOB, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
                             G_TYPE_NONE, 0);
}

static void
mln_job_init(MlnJob *self)
{
    self->items = g_ptr_array_new_with_free_func(g_object_unref);
    self->priority = MLN_PRIORITY_JOB;
}

MlnJob *
mln_job_new(MlnJobKind kind, const char *title, const GPtrArray *displays, MlnStep first,
            gpointer job_data, GDestroyNotify destroy)
{
    MlnJob *self = g_object_new(MLN_TYPE_JOB, NULL);

    self->kind = kind;
    self->title = g_strdup(title);
    self->first = first;
    self->data = job_data;
    self->destroy = destroy;
    for (guint i = 0; i < displays->len; i++)
        g_ptr_array_add(self->items, mln_job_item_new(self, g_ptr_array_index(displays, i), i));
    return self;
}

static void
notify(MlnJob *self, guint id)
{
    g_object_notify_by_pspec(G_OBJECT(self), properties[id]);
}

static GError *
dup_first_error(MlnJob *self)
{
    MlnJobItem *item = mln_job_get_item(self, 0);

    for (guint i = 1; mln_job_item_get_state(item) != MLN_JOB_ITEM_FAILED; i++)
        item = mln_job_get_item(self, i);

    GError *error = g_error_copy(mln_job_item_get_result(item)->error);

    if (self->items->len > 1)
        g_prefix_error(&error, "%s: ", mln_display_get_name(mln_job_item_get_display(item)));
    return error;
}

static void
end_if_finished(MlnJob *self)
{
    if (self->run == NULL || self->n_finished < self->items->len)
        return;

    g_autoptr(GTask) run = g_steal_pointer(&self->run);
    GError *error = self->n_failed > 0 ? dup_first_error(self) : NULL;

    g_clear_handle_id(&self->starter, g_source_remove);
    notify(self, PROP_RUNNING);
    if (!g_cancellable_is_cancelled(g_task_get_cancellable(run)))
        g_signal_emit(self, completed, 0);
    if (error != NULL)
        g_task_return_error(run, error);
    else
        g_task_return_boolean(run, TRUE);
}

void
mln_job_note_finished(MlnJob *self, MlnJobItem *item)
{
    self->n_finished++;
    if (mln_job_item_get_state(item) == MLN_JOB_ITEM_FAILED) {
        self->n_failed++;
        notify(self, PROP_N_FAILED);
    }
    notify(self, PROP_N_FINISHED);
    g_signal_emit(self, item_finished, 0, item);
    end_if_finished(self);
}

static void
fail_as_removed(MlnJobItem *item, gpointer data)
{
    mln_job_item_complete(item,
                          g_error_new_literal(MLN_ERROR, MLN_ERROR_INVALID,
                                              _("The display has been removed from the site.")));
}

static void
start_some(gpointer data)
{
    g_autoptr(MlnJob) self = g_object_ref(data);
    g_autoptr(GCancellable) this_run = g_object_ref(self->cancellable);
    const gboolean staggered = self->stagger_ms > 0 && !g_cancellable_is_cancelled(this_run);
    guint budget = staggered ? 1 : STARTS_PER_TURN;

    self->starter = 0;
    /* The last item may end the run from within, and the caller start another. */
    while (self->cancellable == this_run && self->next < self->items->len && budget > 0) {
        MlnJobItem *item = mln_job_get_item(self, self->next++);

        if (mln_job_item_get_state(item) == MLN_JOB_ITEM_WAITING) {
            const gboolean removed =
                mln_display_get_connection(mln_job_item_get_display(item)) == NULL;

            budget--;
            mln_job_item_start(item, removed ? fail_as_removed : self->prepare, self->first);
        }
    }
    if (self->cancellable == this_run && self->run != NULL && self->next < self->items->len &&
        self->starter == 0)
        self->starter = g_timeout_add_once(staggered ? self->stagger_ms : 0, start_some, self);
}

/* The items that wait for their turn need wait no longer to fail. */
static void
on_cancelled(MlnJob *self)
{
    if (self->starter != 0) {
        g_source_remove(self->starter);
        self->starter = g_timeout_add_once(0, start_some, self);
    }
}

void
mln_job_add_work(MlnJob *self, GTask *task)
{
    const MlnWorkKind kind = self->kind == MLN_JOB_READS               ? MLN_WORK_READ
                             : self->kind == MLN_JOB_WRITES_AND_UNDOES ? MLN_WORK_AWAITED
                                                                       : MLN_WORK_WRITE;
    MlnSite *site = NULL;

    for (guint i = 0; site == NULL && i < self->items->len; i++)
        site = mln_display_get_site(mln_job_item_get_display(mln_job_get_item(self, i)));
    mln_site_add_work(site, task, kind, self->title);
}

void
mln_job_run_async(MlnJob *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                  gpointer data)
{
    g_return_if_fail(self->run == NULL);

    self->run = mln_task_new_linked(self, cancellable, callback, data);
    g_set_object(&self->cancellable, g_task_get_cancellable(self->run));
    g_signal_connect_object(self->cancellable, "cancelled", G_CALLBACK(on_cancelled), self,
                            G_CONNECT_SWAPPED);
    mln_job_add_work(self, self->run);
    if (self->cancelled_before_run)
        g_cancellable_cancel(self->cancellable);
    self->cancelled_before_run = FALSE;
    self->next = 0;
    self->n_finished -= self->n_failed;
    self->n_failed = 0;
    for (guint i = 0; i < self->items->len; i++) {
        if (mln_job_item_get_state(mln_job_get_item(self, i)) == MLN_JOB_ITEM_FAILED)
            mln_job_item_reset(mln_job_get_item(self, i));
    }
    notify(self, PROP_N_FINISHED);
    notify(self, PROP_N_FAILED);
    notify(self, PROP_RUNNING);
    if (self->n_finished < self->items->len)
        start_some(self);
    else
        end_if_finished(self);
}

gboolean
mln_job_run_finish(MlnJob *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

void
mln_job_cancel(MlnJob *self)
{
    self->cancelled_before_run = self->cancellable == NULL;
    if (self->run != NULL)
        g_cancellable_cancel(self->cancellable);
}

MlnJobKind
mln_job_get_kind(MlnJob *self)
{
    return self->kind;
}

GCancellable *
mln_job_get_cancellable(MlnJob *self)
{
    return self->cancellable;
}

gpointer
mln_job_get_data(MlnJob *self)
{
    return self->data;
}

const char *
mln_job_get_title(MlnJob *self)
{
    return self->title;
}

void
mln_job_set_write_flags(MlnJob *self, MlnWriteFlags flags)
{
    self->write_flags = flags;
}

MlnWriteFlags
mln_job_get_write_flags(MlnJob *self)
{
    return self->write_flags;
}

void
mln_job_set_priority(MlnJob *self, MlnPriority priority)
{
    self->priority = priority;
}

MlnPriority
mln_job_get_priority(MlnJob *self)
{
    return self->priority;
}

void
mln_job_set_forced(MlnJob *self, gboolean forced)
{
    self->forced = forced;
}

gboolean
mln_job_is_forced(MlnJob *self)
{
    return self->forced;
}

void
mln_job_set_values_func(MlnJob *self, MlnJobValuesFunc values_func)
{
    self->values_func = values_func;
}

MlnJobValuesFunc
mln_job_get_values_func(MlnJob *self)
{
    return self->values_func;
}

void
mln_job_set_write_func(MlnJob *self, MlnWriteFunc write_func)
{
    self->write_func = write_func;
}

MlnWriteFunc
mln_job_get_write_func(MlnJob *self)
{
    return self->write_func;
}

void
mln_job_set_prepare(MlnJob *self, MlnStep prepare)
{
    self->prepare = prepare;
}

void
mln_job_set_stagger(MlnJob *self, guint milliseconds)
{
    self->stagger_ms = milliseconds;
}

guint
mln_job_get_stagger(MlnJob *self)
{
    return self->stagger_ms;
}

gboolean
mln_job_is_running(MlnJob *self)
{
    return self->run != NULL;
}

guint
mln_job_get_n_items(MlnJob *self)
{
    return self->items->len;
}

guint
mln_job_get_n_finished(MlnJob *self)
{
    return self->n_finished;
}

guint
mln_job_get_n_failed(MlnJob *self)
{
    return self->n_failed;
}

MlnJobItem *
mln_job_get_item(MlnJob *self, guint index)
{
    return g_ptr_array_index(self->items, index);
}

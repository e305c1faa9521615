#include "gui/jobs/job-bar.h"

#include "gui/jobs/job-view.h"

#define SUCCESS_SHOWN_SECONDS 6

struct _MlnJobBar {
    AdwBin parent_instance;

    GtkLabel *title;
    MlnJobView *view;
    GtkWidget *dismiss;
    GPtrArray *jobs; /* those still to be shown, the one on show last */
    guint dismiss_id;
};

G_DEFINE_FINAL_TYPE(MlnJobBar, mln_job_bar, ADW_TYPE_BIN)

static void update(MlnJobBar *self);

static MlnJob *
get_current(MlnJobBar *self)
{
    return self->jobs->len > 0 ? self->jobs->pdata[self->jobs->len - 1] : NULL;
}

static gboolean
has_succeeded(MlnJob *job)
{
    return !mln_job_is_running(job) && mln_job_get_n_failed(job) == 0;
}

static void
forget(MlnJobBar *self, guint index)
{
    g_signal_handlers_disconnect_by_data(self->jobs->pdata[index], self);
    g_ptr_array_remove_index(self->jobs, index);
}

static void
dismiss(MlnJobBar *self)
{
    if (self->jobs->len > 0)
        forget(self, self->jobs->len - 1);
    update(self);
}

static gboolean
on_shown_long_enough(gpointer data)
{
    MlnJobBar *self = data;

    self->dismiss_id = 0;
    dismiss(self);
    return G_SOURCE_REMOVE;
}

static void
update(MlnJobBar *self)
{
    MlnJob *job = get_current(self);

    g_clear_handle_id(&self->dismiss_id, g_source_remove);
    gtk_widget_set_visible(GTK_WIDGET(self), job != NULL);
    if (job == NULL)
        return;
    for (guint i = self->jobs->len - 1; i-- > 0;) {
        if (has_succeeded(self->jobs->pdata[i]))
            forget(self, i);
    }
    gtk_label_set_label(self->title, mln_job_get_title(job));
    mln_job_view_set_job(self->view, job);
    gtk_widget_set_sensitive(self->dismiss, !mln_job_is_running(job));
    if (has_succeeded(job))
        self->dismiss_id = g_timeout_add_seconds(SUCCESS_SHOWN_SECONDS, on_shown_long_enough, self);
}

static gboolean
replaces(MlnJob *job, MlnJob *older)
{
    guint count = mln_job_get_n_items(job);

    if (count != mln_job_get_n_items(older) ||
        !g_str_equal(mln_job_get_title(job), mln_job_get_title(older)))
        return FALSE;
    for (guint i = 0; i < count; i++) {
        if (mln_job_item_get_display(mln_job_get_item(job, i)) !=
            mln_job_item_get_display(mln_job_get_item(older, i)))
            return FALSE;
    }
    return TRUE;
}

void
mln_job_bar_watch(MlnJobBar *self, MlnJob *job)
{
    g_object_ref(job);
    /* Retrying an earlier step of a drag would write a value that the user has moved on from. */
    for (guint i = self->jobs->len; i-- > 0;) {
        if (replaces(job, self->jobs->pdata[i]))
            forget(self, i);
    }
    g_ptr_array_add(self->jobs, job);
    g_signal_connect_swapped(job, "notify::running", G_CALLBACK(update), self);
    update(self);
}

void
mln_job_bar_clear(MlnJobBar *self)
{
    while (self->jobs->len > 0)
        forget(self, self->jobs->len - 1);
    g_clear_handle_id(&self->dismiss_id, g_source_remove);
    gtk_widget_hide(GTK_WIDGET(self));
}

static void
on_details_clicked(MlnJobBar *self)
{
    if (get_current(self) != NULL)
        mln_job_view_present(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), get_current(self));
}

static void
mln_job_bar_dispose(GObject *object)
{
    MlnJobBar *self = MLN_JOB_BAR(object);

    if (self->jobs != NULL)
        mln_job_bar_clear(self);
    g_clear_pointer(&self->jobs, g_ptr_array_unref);
    G_OBJECT_CLASS(mln_job_bar_parent_class)->dispose(object);
}

static void
mln_job_bar_class_init(MlnJobBarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = mln_job_bar_dispose;
    g_type_ensure(MLN_TYPE_JOB_VIEW);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "jobs/job-bar.ui");

    gtk_widget_class_bind_template_child(widget_class, MlnJobBar, title);
    gtk_widget_class_bind_template_child(widget_class, MlnJobBar, view);
    gtk_widget_class_bind_template_child(widget_class, MlnJobBar, dismiss);
    gtk_widget_class_bind_template_callback(widget_class, on_details_clicked);
    gtk_widget_class_bind_template_callback(widget_class, dismiss);
}

static void
mln_job_bar_init(MlnJobBar *self)
{
    self->jobs = g_ptr_array_new_with_free_func(g_object_unref);
    gtk_widget_init_template(GTK_WIDGET(self));
}

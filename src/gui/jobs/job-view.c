#include "gui/jobs/job-view.h"

#include <glib/gi18n.h>

#include "gui/jobs/job-item-row.h"
#include "gui/jobs/job-runner.h"

struct _MlnJobView {
    GtkBox parent_instance;
    GtkLabel *summary;
    GtkWidget *progress, *cancel, *retry, *results;
    GtkListView *list;
    GtkListItemFactory *factory;
    MlnJob *job;
    GPtrArray *failures;  /* MlnFailure: of the run that has ended, or NULL */
    GHashTable *by_first; /* the first MlnJobItem of each -> the MlnFailure */
    gboolean compact;
};

enum {
    PROP_COMPACT = 1
};

G_DEFINE_FINAL_TYPE(MlnJobView, mln_job_view, GTK_TYPE_BOX)

static gboolean
was_cancelled(MlnJob *job)
{
    for (guint i = 0; i < mln_job_get_n_items(job); i++) {
        const MlnDisplayResult *result = mln_job_item_get_result(mln_job_get_item(job, i));

        if (g_error_matches(result->error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
            return TRUE;
    }
    return FALSE;
}

static char *
dup_summary(MlnJob *job)
{
    guint total = mln_job_get_n_items(job);
    guint failed = mln_job_get_n_failed(job);

    if (mln_job_is_running(job)) {
        return g_strdup_printf(ngettext("%u of %u display", "%u of %u displays", total),
                               mln_job_get_n_finished(job), total);
    }
    if (was_cancelled(job)) {
        return g_strdup_printf(ngettext("Stopped; done on %u of %u display",
                                        "Stopped; done on %u of %u displays", total),
                               total - failed, total);
    }
    if (failed == 0)
        return g_strdup_printf(ngettext("Done on %u display", "Done on %u displays", total), total);
    return g_strdup_printf(
        ngettext("Failed on %u of %u display", "Failed on %u of %u displays", total), failed,
        total);
}

static void
update(MlnJobView *self)
{
    g_autofree char *summary = dup_summary(self->job);
    gboolean running = mln_job_is_running(self->job);

    gtk_label_set_label(self->summary, summary);
    gtk_progress_bar_set_fraction(GTK_PROGRESS_BAR(self->progress),
                                  (double)mln_job_get_n_finished(self->job) /
                                      MAX(mln_job_get_n_items(self->job), 1));
    gtk_widget_set_visible(self->progress, running);
    gtk_widget_set_visible(self->cancel, running);
    if (!running)
        gtk_widget_set_sensitive(self->cancel, TRUE);
    gtk_widget_set_visible(self->retry, !running && mln_job_get_n_failed(self->job) > 0);
}

static void
on_cancel_clicked(MlnJobView *self)
{
    /* What is on the wire still has to end, which may take a timeout. */
    gtk_widget_set_sensitive(self->cancel, FALSE);
    mln_job_cancel(self->job);
}

static void
on_retry_clicked(MlnJobView *self)
{
    mln_window_run_job_async(mln_window_of(self), self->job, MLN_RUN_QUIETLY, NULL, NULL, NULL);
}

/* One row for each cause of failure, and then the other displays. Made only when a run starts or
 * ends, so that rows do not jump while it goes on. */
static void
list_results(MlnJobView *self)
{
    const gboolean running = mln_job_is_running(self->job);
    g_autoptr(GPtrArray) rows = g_ptr_array_new();
    GListStore *store = g_list_store_new(MLN_TYPE_JOB_ITEM);
    g_autoptr(GtkNoSelection) model = gtk_no_selection_new(G_LIST_MODEL(store));

    gtk_list_view_set_model(self->list, NULL);
    g_hash_table_remove_all(self->by_first);
    g_clear_pointer(&self->failures, g_ptr_array_unref);
    if (!running)
        self->failures = mln_job_dup_failures(self->job);
    for (guint i = 0; !running && i < self->failures->len; i++) {
        MlnFailure *failure = self->failures->pdata[i];

        g_ptr_array_add(rows, failure->items->pdata[0]);
        g_hash_table_insert(self->by_first, failure->items->pdata[0], failure);
    }
    for (guint i = 0; i < mln_job_get_n_items(self->job); i++) {
        MlnJobItem *item = mln_job_get_item(self->job, i);

        if (running || mln_job_item_get_result(item)->error == NULL)
            g_ptr_array_add(rows, item);
    }
    g_list_store_splice(store, 0, 0, rows->pdata, rows->len);
    gtk_list_view_set_model(self->list, GTK_SELECTION_MODEL(model));
}

void
mln_job_view_set_job(MlnJobView *self, MlnJob *job)
{
    if (self->job != NULL)
        g_signal_handlers_disconnect_by_data(self->job, self);
    if (g_set_object(&self->job, job))
        gtk_widget_set_sensitive(self->cancel, TRUE);
    if (job == NULL)
        return;
    g_signal_connect_swapped(job, "notify", G_CALLBACK(update), self);
    update(self);
    if (!self->compact) {
        g_signal_connect_swapped(job, "notify::running", G_CALLBACK(list_results), self);
        list_results(self);
    }
}

static void
on_setup(GtkListItemFactory *factory, GtkListItem *item)
{
    gtk_list_item_set_activatable(item, FALSE);
    gtk_list_item_set_child(item, g_object_new(MLN_TYPE_JOB_ITEM_ROW, NULL));
}

static void
on_bind(MlnJobView *self, GtkListItem *item)
{
    MlnJobItemRow *row = MLN_JOB_ITEM_ROW(gtk_list_item_get_child(item));
    const MlnFailure *failure = g_hash_table_lookup(self->by_first, gtk_list_item_get_item(item));

    if (failure != NULL)
        mln_job_item_row_set_failure(row, failure);
    else
        mln_job_item_row_set_item(row, gtk_list_item_get_item(item));
}

static void
mln_job_view_set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    MlnJobView *self = MLN_JOB_VIEW(object);

    self->compact = g_value_get_boolean(value);
    gtk_widget_set_visible(self->results, !self->compact);
    gtk_widget_set_valign(GTK_WIDGET(self), self->compact ? GTK_ALIGN_CENTER : GTK_ALIGN_FILL);
}

static void
mln_job_view_dispose(GObject *object)
{
    mln_job_view_set_job(MLN_JOB_VIEW(object), NULL);
    G_OBJECT_CLASS(mln_job_view_parent_class)->dispose(object);
}

static void
mln_job_view_finalize(GObject *object)
{
    g_clear_pointer(&MLN_JOB_VIEW(object)->failures, g_ptr_array_unref);
    g_hash_table_unref(MLN_JOB_VIEW(object)->by_first);
    G_OBJECT_CLASS(mln_job_view_parent_class)->finalize(object);
}

static void
mln_job_view_class_init(MlnJobViewClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    object_class->set_property = mln_job_view_set_property;
    object_class->dispose = mln_job_view_dispose;
    object_class->finalize = mln_job_view_finalize;
    g_object_class_install_property(
        object_class, PROP_COMPACT,
        g_param_spec_boolean("compact", NULL, NULL, FALSE,
                             G_PARAM_WRITABLE | G_PARAM_CONSTRUCT_ONLY | G_PARAM_STATIC_STRINGS));
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "jobs/job-view.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnJobView, summary);
    gtk_widget_class_bind_template_child(widget_class, MlnJobView, progress);
    gtk_widget_class_bind_template_child(widget_class, MlnJobView, cancel);
    gtk_widget_class_bind_template_child(widget_class, MlnJobView, retry);
    gtk_widget_class_bind_template_child(widget_class, MlnJobView, results);
    gtk_widget_class_bind_template_child(widget_class, MlnJobView, list);
    gtk_widget_class_bind_template_child(widget_class, MlnJobView, factory);
    gtk_widget_class_bind_template_callback(widget_class, on_cancel_clicked);
    gtk_widget_class_bind_template_callback(widget_class, on_retry_clicked);
}

static void
mln_job_view_init(MlnJobView *self)
{
    self->by_first = g_hash_table_new(NULL, NULL);
    gtk_widget_init_template(GTK_WIDGET(self));
    g_signal_connect(self->factory, "setup", G_CALLBACK(on_setup), NULL);
    g_signal_connect_object(self->factory, "bind", G_CALLBACK(on_bind), self, G_CONNECT_SWAPPED);
}

void
mln_job_view_present(GtkWindow *parent, MlnJob *job)
{
    g_autoptr(GtkBuilder) builder = NULL;
    GtkWindow *dialog;

    g_type_ensure(MLN_TYPE_JOB_VIEW);
    builder = gtk_builder_new_from_resource(MLN_UI "jobs/job-dialog.ui");
    dialog = GTK_WINDOW(gtk_builder_get_object(builder, "dialog"));
    mln_job_view_set_job(MLN_JOB_VIEW(gtk_builder_get_object(builder, "view")), job);
    gtk_window_set_title(dialog, mln_job_get_title(job));
    gtk_window_set_transient_for(dialog, parent);
    gtk_window_present(dialog);
}

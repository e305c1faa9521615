#include "site/site-work.h"

#include "site/display/display-private.h"
#include "site/site-private.h"

typedef struct {
    GList link; /* in the site's queue */
    MlnSite *site;
    MlnWorkKind kind;
    char *title;
    GCancellable *cancellable; /* or NULL */
} Work;

static G_DEFINE_QUARK(mln_work, work)

gboolean
mln_site_has_awaited_work(MlnSite *self)
{
    for (const GList *link = self->work.head; link != NULL; link = link->next) {
        if (((const Work *)link->data)->kind != MLN_WORK_READ)
            return TRUE;
    }
    return FALSE;
}

static void
complete_stops(MlnSite *self)
{
    if (self->stops == NULL || mln_site_has_awaited_work(self))
        return;

    g_autoslist(GTask) stops = g_steal_pointer(&self->stops);

    for (const GSList *stop = stops; stop != NULL; stop = stop->next)
        g_task_return_boolean(stop->data, TRUE);
}

static void
end_work(gpointer data)
{
    g_autofree Work *work = data;
    g_autoptr(MlnSite) site = work->site;

    g_queue_unlink(&site->work, &work->link);
    g_clear_object(&work->cancellable);
    g_free(work->title);
    complete_stops(site);
}

void
mln_site_add_work(MlnSite *self, GTask *task, MlnWorkKind kind, const char *title)
{
    if (self == NULL)
        return;

    Work *work = g_new(Work, 1);

    *work = (Work){{.data = work}, g_object_ref(self), kind, g_strdup(title), NULL};
    g_set_object(&work->cancellable, g_task_get_cancellable(task));
    g_queue_push_tail_link(&self->work, &work->link);
    g_object_set_qdata_full(G_OBJECT(task), work_quark(), work, end_work);
    if (self->closed || self->stops != NULL)
        g_cancellable_cancel(work->cancellable);
}

GStrv
mln_site_dup_writes(MlnSite *self)
{
    g_autoptr(MlnValues) titles = mln_values_new();

    for (const GList *link = self->work.head; link != NULL; link = link->next) {
        const Work *work = link->data;

        if (work->kind == MLN_WORK_WRITE && !g_cancellable_is_cancelled(work->cancellable))
            mln_values_set(titles, work->title, "");
    }
    return mln_values_dup_names(titles);
}

static void
cancel_all(MlnSite *self)
{
    /* A handler may end work, and so change the queue. */
    g_autoslist(GCancellable) all = NULL;

    for (const GList *link = self->work.head; link != NULL; link = link->next) {
        const Work *work = link->data;

        if (work->cancellable != NULL)
            all = g_slist_prepend(all, g_object_ref(work->cancellable));
    }
    for (const GSList *each = all; each != NULL; each = each->next)
        g_cancellable_cancel(each->data);
}

void
mln_site_stop_work_async(MlnSite *self, GCancellable *cancellable, GAsyncReadyCallback callback,
                         gpointer data)
{
    self->stops = g_slist_append(self->stops, g_task_new(self, cancellable, callback, data));
    cancel_all(self);
    complete_stops(self);
}

gboolean
mln_site_stop_work_finish(MlnSite *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

void
mln_site_close(MlnSite *self)
{
    self->closed = TRUE;
    cancel_all(self);
}

MlnSite *
mln_display_get_site(MlnDisplay *self)
{
    return self->site;
}

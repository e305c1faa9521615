#include "gui/jobs/job-runner.h"

#include <glib/gi18n.h>

#include "base/task.h"
#include "gui/backups/backup-store.h"
#include "gui/jobs/concern-dialog.h"
#include "jobs/backup/reset-backup.h"
#include "jobs/detect/profile-verify.h"
#include "jobs/read-write.h"
#include "jobs/standby-mode.h"

/* On the window, while a question about a profile is open. */
#define ASKING_KEY "mln-asking-about-profile"
/* On a job that has run: the kinds of concern that hold for a retry too. */
#define SETTLED_KEY "mln-settled-concerns"
/* These are accepted for one display at a time, and a retry may reach one that was silent. */
#define CONCERNS_PER_DISPLAY (MLN_CONCERN_WRONG_PROFILE | MLN_CONCERN_POWER_OFF)

typedef struct {
    MlnJob *job;
    MlnRunStyle style;
    MlnConcernKind settled;
    MlnConcern *concern; /* the latest */
} Run;

static void
free_run(gpointer data)
{
    g_autofree Run *run = data;

    g_clear_pointer(&run->concern, mln_concern_free);
    g_object_unref(run->job);
}

static void
decline(GTask *task)
{
    g_task_return_new_error(task, G_IO_ERROR, G_IO_ERROR_CANCELLED, _("Nothing was sent."));
}

static void
show_backups(MlnWindow *window)
{
    mln_window_select_keys(window, (const char *const[]){"page:backups", NULL});
}

static void
tell_of_reset_backups(MlnWindow *window, MlnJob *job)
{
    gboolean any = FALSE;

    for (guint i = 0; i < mln_job_get_n_items(job); i++)
        any |= mln_reset_backup_get_path(mln_job_get_item(job, i)) != NULL;
    if (!any)
        return;
    mln_backup_store_rescan(mln_window_get_backup_store(window));
    g_signal_connect_swapped(
        mln_window_toast_with_button(window, _("The former settings are on the Backups page"),
                                     _("_Show")),
        "button-clicked", G_CALLBACK(show_backups), window);
}

static void
on_job_finished(GObject *job, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    GError *error = NULL;

    if (mln_job_run_finish(MLN_JOB(job), result, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void
start(GTask *task)
{
    MlnWindow *window = g_task_get_source_object(task);
    const Run *run = g_task_get_task_data(task);

    /* Retry Failed may be pressed again while the checks for the first press are under way. */
    if (mln_job_is_running(run->job)) {
        decline(task);
        return;
    }
    g_object_set_data(G_OBJECT(run->job), SETTLED_KEY,
                      GUINT_TO_POINTER(run->settled & ~CONCERNS_PER_DISPLAY));
    mln_reset_backup_set_folder(run->job,
                                mln_backup_store_get_folder(mln_window_get_backup_store(window)));
    g_signal_handlers_disconnect_by_func(run->job, tell_of_reset_backups, window);
    g_signal_connect_swapped(run->job, "completed", G_CALLBACK(tell_of_reset_backups), window);
    mln_job_run_async(run->job, g_task_get_cancellable(task), on_job_finished, g_object_ref(task));
    if (run->style == MLN_RUN_IN_JOB_BAR)
        mln_window_watch_job(window, run->job);
}

static void on_preflight_finished(GObject *job, GAsyncResult *result, gpointer data);

/* Accepts the concern that was asked about, if any, and looks for the next. */
static void
go_ahead(GTask *task)
{
    Run *run = g_task_get_task_data(task);

    if (run->concern != NULL) {
        mln_concern_accept(run->concern);
        run->settled |= run->concern->kind;
        g_clear_pointer(&run->concern, mln_concern_free);
    }
    mln_preflight_async(run->job, run->settled, g_task_get_cancellable(task), on_preflight_finished,
                        g_object_ref(task));
}

/* After a failure nothing is switched off, and the job bar says why. */
static void
on_standby_modes_set(GObject *window, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;

    if (mln_window_run_job_finish(MLN_WINDOW(window), result, NULL))
        go_ahead(task);
    else
        decline(task);
}

static void
on_response(AdwMessageDialog *dialog, const char *response, gpointer data)
{
    g_autoptr(GTask) task = data;
    MlnWindow *window = g_task_get_source_object(task);
    const GPtrArray *displays = ((const Run *)g_task_get_task_data(task))->concern->displays;
    const gboolean switches_profile = g_str_equal(response, MLN_RESPONSE_SWITCH_PROFILE);
    g_autoptr(MlnJob) remedy = g_str_equal(response, MLN_RESPONSE_SET_STANDBY_MODE)
                                   ? mln_set_standby_modes_job_new(displays)
                                   : NULL;

    g_signal_handlers_disconnect_by_func(dialog, on_response, data);
    g_object_replace_data(G_OBJECT(window), ASKING_KEY, dialog, NULL, NULL, NULL);
    for (guint i = 0; switches_profile && i < displays->len; i++)
        mln_profile_check_switch(displays->pdata[i]);
    if (remedy != NULL) {
        mln_job_set_priority(remedy, MLN_PRIORITY_USER);
        mln_window_run_job_async(window, remedy, MLN_RUN_IN_JOB_BAR, g_task_get_cancellable(task),
                                 on_standby_modes_set, g_object_ref(task));
    } else if (switches_profile || g_str_equal(response, MLN_RESPONSE_GO_AHEAD)) {
        go_ahead(task);
    } else {
        decline(task);
    }
}

static void
ask(GTask *task, const MlnConcern *concern)
{
    GObject *window = g_task_get_source_object(task);
    const gboolean about_profile = concern->kind == MLN_CONCERN_WRONG_PROFILE;

    /* A drag is many writes, and one question. */
    if (about_profile && g_object_get_data(window, ASKING_KEY) != NULL) {
        decline(task);
        return;
    }

    AdwMessageDialog *dialog = mln_concern_dialog_new(MLN_WINDOW(window), concern);

    if (about_profile)
        g_object_set_data(window, ASKING_KEY, dialog);
    g_signal_connect(dialog, "response", G_CALLBACK(on_response), g_object_ref(task));
    g_signal_connect_object(g_task_get_cancellable(task), "cancelled", G_CALLBACK(gtk_window_close),
                            dialog, G_CONNECT_SWAPPED);
    gtk_window_present(GTK_WINDOW(dialog));
}

static void
on_preflight_finished(GObject *job, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    Run *run = g_task_get_task_data(task);

    if (!mln_preflight_finish(run->job, result, &run->concern, NULL))
        decline(task);
    else if (run->concern != NULL)
        ask(task, run->concern);
    else
        start(task);
}

void
mln_window_run_job_async(MlnWindow *window, MlnJob *job, MlnRunStyle style,
                         GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = mln_task_new_linked(window, cancellable, callback, data);
    const Run run = {
        .job = g_object_ref(job),
        .style = style,
        .settled = GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(job), SETTLED_KEY)),
    };

    g_task_set_task_data(task, g_memdup2(&run, sizeof run), free_run);
    mln_job_add_work(job, task);
    go_ahead(task);
}

gboolean
mln_window_run_job_finish(MlnWindow *window, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

void
mln_window_run_job(MlnWindow *window, MlnJob *job)
{
    mln_window_run_job_async(window, job, MLN_RUN_IN_JOB_BAR, NULL, NULL, NULL);
}

static void
toast_failure(GObject *window, GAsyncResult *result, gpointer data)
{
    g_autofree char *about = data;
    g_autoptr(GError) error = NULL;

    if (!mln_window_run_job_finish(MLN_WINDOW(window), result, &error))
        mln_window_toast_error(MLN_WINDOW(window), about, error);
}

void
mln_window_write_async(MlnWindow *window, const GPtrArray *displays, const MlnValues *values,
                       GAsyncReadyCallback callback, gpointer data)
{
    GError *error = NULL;
    g_autoptr(MlnJob) job = mln_write_job_new(displays, values, &error);

    if (callback == NULL && (job == NULL || displays->len == 1)) {
        callback = toast_failure;
        data = job != NULL ? g_strdup(mln_display_get_name(displays->pdata[0])) : NULL;
    }
    if (job == NULL) {
        g_task_report_error(window, callback, data, NULL, error);
        return;
    }
    mln_job_set_priority(job, MLN_PRIORITY_USER);
    mln_window_run_job_async(window, job, displays->len > 1 ? MLN_RUN_IN_JOB_BAR : MLN_RUN_QUIETLY,
                             NULL, callback, data);
}

#include "gui/jobs/reset-backup-notice.h"

#include <glib/gi18n.h>

#include "gui/backups/backup-store.h"
#include "jobs/backup/reset-backup.h"

static void
show_backups(MlnWindow *window)
{
    mln_window_select_keys(window, (const char *const[]){"page:backups", NULL});
}

static void
on_running_changed(MlnWindow *window, GParamSpec *spec, MlnJob *job)
{
    gboolean any = FALSE;

    for (guint i = 0; !mln_job_is_running(job) && i < mln_job_get_n_items(job); i++)
        any |= mln_reset_backup_get_path(mln_job_get_item(job, i)) != NULL;
    if (!any || !gtk_widget_get_visible(GTK_WIDGET(window)))
        return;
    mln_backup_store_rescan(mln_window_get_backup_store(window));
    g_signal_connect_swapped(
        mln_window_toast_with_button(window, _("The former settings are on the Backups page"),
                                     _("_Show")),
        "button-clicked", G_CALLBACK(show_backups), window);
}

void
mln_reset_check(MlnGuardedWrite *write)
{
    mln_reset_backup_set_folder(
        write->job, mln_backup_store_get_folder(mln_window_get_backup_store(write->window)));
    g_signal_connect_object(write->job, "notify::running", G_CALLBACK(on_running_changed),
                            write->window, G_CONNECT_SWAPPED);
    mln_guarded_write_proceed(write);
}

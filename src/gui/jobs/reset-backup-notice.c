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

    for (guint i = 0; !mln_job_is_running(job) && i < mln_job_get_n_outcomes(job); i++)
        any |= mln_safeguard_get_path(mln_job_get_outcome(job, i)) != NULL;
    if (!any || !gtk_widget_get_visible(GTK_WIDGET(window)))
        return;
    mln_shelf_rescan(mln_shelf_of(window));
    g_signal_connect_swapped(
        mln_window_toast_with_button(window, _("The former settings are on the Backups page"),
                                     _("_Show")),
        "button-clicked", G_CALLBACK(show_backups), window);
}

void
mln_reset_check(MlnWrite *write)
{
    mln_safeguard_set_folder(write->job, mln_shelf_get_folder(mln_shelf_of(write->window)));
    g_signal_connect_object(write->job, "notify::running", G_CALLBACK(on_running_changed),
                            write->window, G_CONNECT_SWAPPED);
    mln_write_proceed(write);
}

#include "gui/backups/backup-jobs.h"

#include <glib/gi18n.h>

#include "gui/backups/backup-store.h"
#include "gui/common/dialogs.h"
#include "gui/jobs/job-runner.h"
#include "jobs/backup/restore.h"

static void
on_read(MlnWindow *window, MlnJob *job)
{
    g_autoptr(MlnBackup) backup = mln_backup_new_from_job(job, mln_window_get_site(window));

    if (mln_backup_job_has_read_any(job))
        mln_backup_store_save(mln_window_get_backup_store(window), backup, NULL);
    else
        mln_window_toast(window, _("No display was read, so no backup was saved."));
}

void
mln_window_take_backup(MlnWindow *window, const GPtrArray *displays)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnJob) job = mln_backup_job_new(_("Backing up"), displays, &error);

    if (job == NULL) {
        mln_window_toast_error(window, NULL, error);
        return;
    }
    g_signal_connect_swapped(job, "completed", G_CALLBACK(on_read), window);
    mln_window_run_job(window, job);
}

void
mln_window_restore_backup(MlnWindow *window, const MlnBackup *backup, const GPtrArray *displays,
                          void (*completed)(MlnWindow *window, MlnJob *job))
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnJob) job = mln_restore_job_new(backup, mln_window_get_site(window), displays,
                                                MLN_RESTORE_KNOWN_ONLY, &error);

    if (job == NULL) {
        mln_alert(GTK_WINDOW(window), _("Cannot Restore"), error->message);
        return;
    }
    if (completed != NULL)
        g_signal_connect_swapped(job, "completed", G_CALLBACK(completed), window);
    mln_window_run_job(window, job);
}

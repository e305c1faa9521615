#include "jobs/backup/reset-backup.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/backup/backup-file.h"
#include "jobs/backup/backup-folder.h"
#include "jobs/backup/restorable.h"

#define FOLDER_KEY "mln-safeguard-folder"
#define PATH_KEY "mln-safeguard-path"

typedef struct {
    MlnOutcome *outcome;
    MlnStep next;
} Guard;

gboolean
mln_safeguard_is_needed(MlnDisplay *display, const MlnValues *values)
{
    for (guint i = 0; i < mln_values_get_size(values); i++) {
        const MlnSetting *setting =
            mln_display_find_setting(display, mln_values_get_name_at(values, i));

        if (setting != NULL && (setting->command->flags & MLN_COMMAND_RESETS) != 0)
            return TRUE;
    }
    return FALSE;
}

void
mln_safeguard_set_folder(MlnJob *job, const char *folder)
{
    g_object_set_data_full(G_OBJECT(job), FOLDER_KEY, g_strdup(folder), g_free);
}

const char *
mln_safeguard_get_path(MlnOutcome *outcome)
{
    return g_object_get_data(G_OBJECT(outcome), PATH_KEY);
}

static gboolean
save(MlnOutcome *outcome, MlnAnswer *answer, GError **error)
{
    g_autoptr(MlnBackupEntry) entry =
        mln_backup_entry_new_from_answer(mln_outcome_get_display(outcome), NULL, answer);

    if (answer->error != NULL || !mln_backup_entry_has_settings(entry)) {
        g_propagate_error(error, answer->error != NULL ? g_steal_pointer(&answer->error)
                                                       : mln_setup_new_standby_error());
        return FALSE;
    }

    g_autofree char *folder = mln_backup_folder_dup_path(
        g_object_get_data(G_OBJECT(mln_outcome_get_job(outcome)), FOLDER_KEY), NULL);
    g_autofree char *label = g_strconcat(MLN_SAFEGUARD_LABEL "-", entry->name, NULL);
    g_autofree char *path = mln_backup_folder_dup_new_file(folder, label, error);
    g_autoptr(MlnBackup) backup = mln_backup_new("", entry->taken);

    g_ptr_array_add(backup->entries, g_steal_pointer(&entry));
    if (path == NULL || !mln_backup_save(backup, path, error))
        return FALSE;
    g_object_set_data_full(G_OBJECT(outcome), PATH_KEY, g_steal_pointer(&path), g_free);
    return TRUE;
}

/* Takes the error. */
static void
give_up(MlnOutcome *outcome, GError *error)
{
    g_prefix_error(&error, "%s ", _("No backup could be taken, so the reset was not sent."));
    mln_outcome_finish(outcome, error);
}

static void
on_read(GObject *display, GAsyncResult *result, gpointer data)
{
    g_autofree Guard *guard = data;
    g_autoptr(MlnAnswer) answer = mln_display_finish(MLN_DISPLAY(display), result);
    GError *error = NULL;

    if (save(guard->outcome, answer, &error))
        guard->next(guard->outcome, mln_job_get_data(mln_outcome_get_job(guard->outcome)));
    else
        give_up(guard->outcome, error);
}

void
mln_outcome_safeguard(MlnOutcome *outcome, MlnStep next)
{
    MlnDisplay *display = mln_outcome_get_display(outcome);
    const Guard guard = {outcome, next};

    if (mln_display_is_broadcast(display)) {
        give_up(outcome, g_error_new_literal(MLN_ERROR, MLN_ERROR_INVALID,
                                             _("A broadcast is never answered. Choose displays by "
                                               "their own monitor IDs.")));
        return;
    }
    mln_display_read_async(
        display, NULL, MLN_READ_LENIENT, mln_job_get_priority(mln_outcome_get_job(outcome)),
        mln_outcome_get_cancellable(outcome), on_read, g_memdup2(&guard, sizeof guard));
}

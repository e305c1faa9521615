#include "jobs/backup/reset-backup.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "jobs/backup/backup-file.h"
#include "jobs/backup/backup-folder.h"
#include "jobs/backup/restorable.h"

#define FOLDER_KEY "mln-reset-backup-folder"
#define PATH_KEY "mln-reset-backup-path"

typedef struct {
    MlnJobItem *item;
    MlnStep next;
    char *path;
} Guard;

gboolean
mln_reset_backup_is_needed(MlnDisplay *display, const MlnValues *values)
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
mln_reset_backup_set_folder(MlnJob *job, const char *folder)
{
    g_object_set_data_full(G_OBJECT(job), FOLDER_KEY, g_strdup(folder), g_free);
}

const char *
mln_reset_backup_get_path(MlnJobItem *item)
{
    return g_object_get_data(G_OBJECT(item), PATH_KEY);
}

void
mln_reset_backup_give_up(MlnJobItem *item, GError *error)
{
    g_prefix_error(&error, "%s ", _("No backup could be taken, so the reset was not sent."));
    mln_job_item_complete(item, error);
}

static void
on_saved(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree Guard *guard = data;
    g_autofree char *path = guard->path;
    GError *error = NULL;

    if (!mln_backup_save_finish(result, &error)) {
        mln_reset_backup_give_up(guard->item, error);
        return;
    }
    g_object_set_data_full(G_OBJECT(guard->item), PATH_KEY, g_steal_pointer(&path), g_free);
    mln_job_item_continue(guard->item, guard->next);
}

static void
on_read(GObject *display, GAsyncResult *result, gpointer data)
{
    g_autofree Guard *guard = data;
    GError *error = NULL;
    g_autoptr(MlnDisplayResult) held = mln_display_finish(MLN_DISPLAY(display), result, &error);

    if (error != NULL) {
        mln_reset_backup_give_up(guard->item, error);
        return;
    }

    MlnBackupEntry *entry = mln_backup_entry_new_from_result(MLN_DISPLAY(display), NULL, held);
    g_autoptr(MlnBackup) backup = mln_backup_new("", entry->taken);
    g_autofree char *folder = mln_backup_folder_dup_path(
        g_object_get_data(G_OBJECT(mln_job_item_get_job(guard->item)), FOLDER_KEY), NULL);
    g_autofree char *label = g_strconcat(MLN_RESET_BACKUP_LABEL "-", entry->name, NULL);

    g_ptr_array_add(backup->entries, entry);
    if (mln_backup_entry_has_settings(entry))
        guard->path = mln_backup_folder_dup_new_file(folder, label, &error);
    else
        error = mln_standby_error_new();
    if (guard->path != NULL)
        mln_backup_save_async(backup, guard->path, on_saved, g_memdup2(guard, sizeof *guard));
    else
        mln_reset_backup_give_up(guard->item, error);
}

void
mln_job_item_back_up(MlnJobItem *item, MlnStep next)
{
    MlnDisplay *display = mln_job_item_get_display(item);
    const Guard guard = {item, next, NULL};

    if (mln_display_is_broadcast(display)) {
        mln_reset_backup_give_up(
            item, g_error_new_literal(MLN_ERROR, MLN_ERROR_INVALID,
                                      _("A broadcast is never answered. Choose displays by "
                                        "their own monitor IDs.")));
        return;
    }
    mln_display_read_async(
        display, NULL, MLN_READ_LENIENT, mln_job_get_priority(mln_job_item_get_job(item)),
        mln_job_item_get_cancellable(item), on_read, g_memdup2(&guard, sizeof guard));
}

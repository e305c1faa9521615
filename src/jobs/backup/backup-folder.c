#include "jobs/backup/backup-folder.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>

#include "base/atomic-file.h"
#include "base/error.h"
#include "jobs/backup/backup-file.h"
#include "jobs/backup/backup-match.h"

#define SUFFIX ".json"
#define HASH_LENGTH 8
#define LABEL_LENGTH_MAX 60
#define FOLDER_MODE 0700
/* Older files are not read once either is reached. */
#define FILES_MAX 50
#define BYTES_MAX (32 * MLN_MEBIBYTE)

/* Fit for a file's name on any system. */
static char *
dup_plain(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    char *plain = g_str_to_ascii(valid, "C");

    plain[MIN(strlen(plain), LABEL_LENGTH_MAX)] = '\0';
    return g_strcanon(plain, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS, '-');
}

char *
mln_backup_folder_dup_path(const char *root, const char *site_path)
{
    g_autofree char *usual = g_build_filename(g_get_user_data_dir(), "mullion", "backups", NULL);

    if (site_path == NULL)
        return g_strdup(root != NULL ? root : usual);

    /* Many sites are called site.json, so the name alone would mix their backups. */
    g_autofree char *target = mln_file_dup_target(site_path);
    g_autofree char *hash = g_compute_checksum_for_string(G_CHECKSUM_SHA256, target, -1);
    g_autofree char *stem = g_path_get_basename(target);

    if (g_str_has_suffix(stem, SUFFIX))
        stem[strlen(stem) - strlen(SUFFIX)] = '\0';

    g_autofree char *plain = dup_plain(stem);
    g_autofree char *name = g_strdup_printf("%s-%.*s", plain, HASH_LENGTH, hash);

    return g_build_filename(root != NULL ? root : usual, name, NULL);
}

char *
mln_backup_folder_dup_new_file(const char *folder, const char *label, GError **error)
{
    if (g_mkdir_with_parents(folder, FOLDER_MODE) != 0) {
        mln_set_invalid_error(error,
                              _("The folder cannot be made (%s). Check that you may write there."),
                              g_strerror(errno));
        mln_file_prefix_error(error, folder);
        return NULL;
    }

    /* In UTC and to the microsecond, names sort by age and no two are alike. */
    g_autoptr(GDateTime) now = g_date_time_new_now_utc();
    g_autofree char *time = g_date_time_format(now, "%FT%H%M%S.%fZ");
    g_autofree char *plain = dup_plain(label != NULL ? label : "");
    g_autofree char *name = g_strconcat(time, label != NULL ? "-" : "", plain, SUFFIX, NULL);

    return g_build_filename(folder, name, NULL);
}

static int
compare_newest_first(gconstpointer first, gconstpointer second)
{
    return strcmp(*(char *const *)second, *(char *const *)first);
}

static GStrv
list_files(const char *folder)
{
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    GPtrArray *paths = g_ptr_array_new();
    const char *name = NULL;

    while (dir != NULL && (name = g_dir_read_name(dir)) != NULL) {
        if (g_str_has_suffix(name, SUFFIX))
            g_ptr_array_add(paths, g_build_filename(folder, name, NULL));
    }
    g_ptr_array_sort(paths, compare_newest_first);
    g_ptr_array_add(paths, NULL);
    return (GStrv)g_ptr_array_free(paths, FALSE);
}

static void
free_info(gpointer data)
{
    MlnBackupInfo *file = data;

    g_free(file->path);
    g_clear_pointer(&file->taken, g_date_time_unref);
    g_free(file->sole_name);
    g_free(file);
}

static MlnBackupInfo *
new_info(const char *path, const MlnBackup *backup)
{
    MlnBackupInfo *file = g_new0(MlnBackupInfo, 1);
    g_autofree char *name = g_path_get_basename(path);

    file->path = g_strdup(path);
    file->taken = backup->taken != NULL ? g_date_time_ref(backup->taken) : NULL;
    file->before_reset = strstr(name, MLN_RESET_BACKUP_LABEL) != NULL;
    file->before_calibration = strstr(name, MLN_CALIBRATION_BACKUP_LABEL) != NULL;
    for (guint i = 0; i < backup->entries->len; i++)
        file->n_read += mln_backup_entry_has_settings(backup->entries->pdata[i]);
    file->n_unread = backup->entries->len - file->n_read;
    if (backup->entries->len == 1)
        file->sole_name = g_strdup(((const MlnBackupEntry *)backup->entries->pdata[0])->name);
    return file;
}

MlnBackupFolder *
mln_backup_folder_new(void)
{
    MlnBackupFolder *self = g_new0(MlnBackupFolder, 1);

    self->files = g_ptr_array_new_with_free_func(free_info);
    return self;
}

void
mln_backup_folder_free(MlnBackupFolder *self)
{
    g_ptr_array_unref(self->files);
    g_clear_pointer(&self->latest, mln_backup_unref);
    g_free(self);
}

static void
read_in_thread(GTask *task, gpointer source, gpointer folder, GCancellable *cancellable)
{
    g_auto(GStrv) paths = list_files(folder);
    MlnBackupFolder *self = mln_backup_folder_new();
    gsize bytes = 0;

    for (guint i = 0; paths[i] != NULL && i < FILES_MAX && bytes < BYTES_MAX &&
                      !g_cancellable_is_cancelled(cancellable);
         i++) {
        g_autoptr(MlnBackup) backup = mln_backup_load(paths[i], NULL);
        GStatBuf status;

        if (backup == NULL)
            continue;
        bytes += g_stat(paths[i], &status) == 0 ? (gsize)status.st_size : 0;

        MlnBackupInfo *file = new_info(paths[i], backup);

        g_ptr_array_add(self->files, file);
        if (file->before_calibration)
            continue;

        g_autoptr(MlnBackup) newer = self->latest;

        self->latest = newer != NULL ? mln_backup_merge(backup, newer) : mln_backup_ref(backup);
    }
    g_task_return_pointer(task, self, (GDestroyNotify)mln_backup_folder_free);
}

void
mln_backup_folder_read_async(const char *folder, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);

    g_task_set_task_data(task, g_strdup(folder), g_free);
    g_task_run_in_thread(task, read_in_thread);
}

MlnBackupFolder *
mln_backup_folder_read_finish(GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

#include "gui/backups/backup-store.h"

#include <glib/gi18n.h>
#include <glib/gstdio.h>

#include "base/atomic-file.h"
#include "gui/common/dialogs.h"
#include "gui/site/file-actions.h"
#include "jobs/backup/backup-file.h"
#include "jobs/backup/backup-folder.h"
#include "jobs/backup/backup-match.h"
#include "jobs/backup/reset-backup.h"

#define SHELF_KEY "mln-shelf"
/* Older files are not read once either is reached. */
#define FILES_MAX 50
#define BYTES_MAX (32 * MLN_MEBIBYTE)

typedef struct {
    GPtrArray *files;
    MlnBackup *latest;
} Contents;

typedef struct {
    MlnBackup *backup;
    char *path;
    char *folder; /* for a new file, if there is no path yet */
    MlnBackupLoaded loaded;
} FileTask;

struct _MlnBackupStore {
    GObject parent;
    MlnWindow *window; /* NULL once it has closed */
    char *folder;
    Contents *contents;
    GCancellable *scan;
};

G_DEFINE_FINAL_TYPE(MlnBackupStore, mln_backup_store, G_TYPE_OBJECT)

static guint changed_signal;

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
    for (guint i = 0; i < backup->entries->len; i++)
        file->n_read += mln_backup_entry_has_settings(backup->entries->pdata[i]);
    file->n_unread = backup->entries->len - file->n_read;
    if (backup->entries->len == 1)
        file->sole_name = g_strdup(((const MlnBackupEntry *)backup->entries->pdata[0])->name);
    return file;
}

static Contents *
new_contents(void)
{
    Contents *contents = g_new0(Contents, 1);

    contents->files = g_ptr_array_new_with_free_func(free_info);
    return contents;
}

static void
free_contents(gpointer data)
{
    Contents *contents = data;

    g_ptr_array_unref(contents->files);
    g_clear_pointer(&contents->latest, mln_backup_unref);
    g_free(contents);
}

static void
scan_in_thread(GTask *task, gpointer source, gpointer folder, GCancellable *cancellable)
{
    g_auto(GStrv) paths = mln_backup_folder_list(folder);
    Contents *contents = new_contents();
    gsize bytes = 0;

    for (guint i = 0; paths[i] != NULL && i < FILES_MAX && bytes < BYTES_MAX &&
                      !g_cancellable_is_cancelled(cancellable);
         i++) {
        g_autoptr(MlnBackup) backup = mln_backup_load(paths[i], NULL);
        GStatBuf status;

        if (backup == NULL)
            continue;
        bytes += g_stat(paths[i], &status) == 0 ? (gsize)status.st_size : 0;
        g_ptr_array_add(contents->files, new_info(paths[i], backup));

        g_autoptr(MlnBackup) newer = contents->latest;

        contents->latest = newer != NULL ? mln_backup_merge(backup, newer) : mln_backup_ref(backup);
    }
    g_task_return_pointer(task, contents, free_contents);
}

static void
set_contents(MlnBackupStore *self, Contents *contents)
{
    g_clear_pointer(&self->contents, free_contents);
    self->contents = contents;
    g_signal_emit(self, changed_signal, 0);
}

static void
on_scanned(GObject *source, GAsyncResult *result, gpointer data)
{
    Contents *contents = g_task_propagate_pointer(G_TASK(result), NULL);

    if (contents != NULL)
        set_contents(MLN_BACKUP_STORE(source), contents);
}

void
mln_backup_store_rescan(MlnBackupStore *self)
{
    g_cancellable_cancel(self->scan);
    g_clear_object(&self->scan);
    self->scan = g_cancellable_new();

    g_autoptr(GTask) task = g_task_new(self, self->scan, on_scanned, NULL);

    g_task_set_task_data(task, g_strdup(self->folder), g_free);
    g_task_run_in_thread(task, scan_in_thread);
}

static void
free_file_task(gpointer data)
{
    FileTask *file_task = data;

    g_clear_pointer(&file_task->backup, mln_backup_unref);
    g_free(file_task->path);
    g_free(file_task->folder);
    g_free(file_task);
}

static void
run_file_task(MlnBackupStore *self, const FileTask *file_task, GTaskThreadFunc work,
              GAsyncReadyCallback done)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, done, NULL);

    /* The program does not end halfway through a save. */
    g_application_hold(g_application_get_default());
    g_task_set_task_data(task, g_memdup2(file_task, sizeof *file_task), free_file_task);
    g_task_run_in_thread(task, work);
}

/* NULL if it failed, which the user is then told, or if the window has gone. */
static const FileTask *
finish_file_task(MlnBackupStore *self, GAsyncResult *result, const char *heading)
{
    g_autoptr(GError) error = NULL;
    const gboolean done = g_task_propagate_boolean(G_TASK(result), &error);

    g_application_release(g_application_get_default());
    if (self->window == NULL)
        return NULL;
    if (!done)
        mln_alert(GTK_WINDOW(self->window), heading, error->message);
    return done ? g_task_get_task_data(G_TASK(result)) : NULL;
}

static void
save_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    FileTask *file_task = data;
    GError *error = NULL;

    if (file_task->path == NULL)
        file_task->path = mln_backup_folder_dup_new_file(file_task->folder, NULL, &error);
    if (file_task->path != NULL && mln_backup_save(file_task->backup, file_task->path, &error))
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void
on_saved(GObject *source, GAsyncResult *result, gpointer data)
{
    MlnBackupStore *self = MLN_BACKUP_STORE(source);

    if (finish_file_task(self, result, _("Cannot Save the Backup")) != NULL) {
        mln_window_toast(self->window, _("Backup saved"));
        mln_backup_store_rescan(self);
    }
}

void
mln_backup_store_save(MlnBackupStore *self, MlnBackup *backup, const char *path)
{
    const FileTask file_task = {mln_backup_ref(backup), g_strdup(path), g_strdup(self->folder),
                                NULL};

    run_file_task(self, &file_task, save_in_thread, on_saved);
}

static void
load_in_thread(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    FileTask *file_task = data;
    GError *error = NULL;

    file_task->backup = mln_backup_load(file_task->path, &error);
    if (file_task->backup != NULL)
        g_task_return_boolean(task, TRUE);
    else
        g_task_return_error(task, error);
}

static void
on_loaded(GObject *source, GAsyncResult *result, gpointer data)
{
    MlnBackupStore *self = MLN_BACKUP_STORE(source);
    const FileTask *file_task = finish_file_task(self, result, _("Cannot Open the Backup"));

    if (file_task != NULL)
        file_task->loaded(self->window, file_task->backup);
}

void
mln_backup_store_load(MlnBackupStore *self, const char *path, MlnBackupLoaded loaded)
{
    run_file_task(self, &(FileTask){.path = g_strdup(path), .loaded = loaded}, load_in_thread,
                  on_loaded);
}

static void
follow_path(MlnBackupStore *self)
{
    const char *demo = mln_file_actions_get_demo_folder(self->window);
    g_autofree char *root = demo != NULL ? g_build_filename(demo, "backups", NULL) : NULL;
    const char *path = mln_store_get_path(mln_window_get_store(self->window));

    g_free(self->folder);
    self->folder = mln_backup_folder_dup_path(root, path);
    g_cancellable_cancel(self->scan);
    set_contents(self, new_contents());
    if (path != NULL)
        mln_backup_store_rescan(self);
}

static void
follow_site(MlnBackupStore *self)
{
    g_signal_connect_object(mln_window_get_store(self->window), "notify::path",
                            G_CALLBACK(follow_path), self, G_CONNECT_SWAPPED);
    follow_path(self);
}

static void
on_window_closed(MlnBackupStore *self)
{
    g_cancellable_cancel(self->scan);
    self->window = NULL;
}

static void
mln_backup_store_finalize(GObject *object)
{
    MlnBackupStore *self = MLN_BACKUP_STORE(object);

    g_free(self->folder);
    free_contents(self->contents);
    g_clear_object(&self->scan);
    G_OBJECT_CLASS(mln_backup_store_parent_class)->finalize(object);
}

static void
mln_backup_store_class_init(MlnBackupStoreClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_backup_store_finalize;
    changed_signal = g_signal_new("changed", MLN_TYPE_BACKUP_STORE, G_SIGNAL_RUN_LAST, 0, NULL,
                                  NULL, NULL, G_TYPE_NONE, 0);
}

static void
mln_backup_store_init(MlnBackupStore *self)
{
    self->contents = new_contents();
}

MlnBackupStore *
mln_window_get_backup_store(MlnWindow *window)
{
    MlnBackupStore *self = g_object_get_data(G_OBJECT(window), SHELF_KEY);

    if (self != NULL)
        return self;
    self = g_object_new(MLN_TYPE_BACKUP_STORE, NULL);
    self->window = window;
    g_object_set_data_full(G_OBJECT(window), SHELF_KEY, self, g_object_unref);
    g_signal_connect_swapped(window, "notify::site", G_CALLBACK(follow_site), self);
    g_signal_connect_swapped(window, "unrealize", G_CALLBACK(on_window_closed), self);
    follow_site(self);
    return self;
}

const char *
mln_backup_store_get_folder(MlnBackupStore *self)
{
    return self->folder;
}

const GPtrArray *
mln_backup_store_get_files(MlnBackupStore *self)
{
    return self->contents->files;
}

MlnBackup *
mln_backup_store_get_latest(MlnBackupStore *self)
{
    return self->contents->latest;
}

char *
mln_backup_store_describe_time(GDateTime *taken)
{
    g_autoptr(GDateTime) local = taken != NULL ? g_date_time_to_local(taken) : NULL;

    return local != NULL ? g_date_time_format(local, "%F %R") : g_strdup(_("Undated"));
}

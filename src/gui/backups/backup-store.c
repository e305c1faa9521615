#include "gui/backups/backup-store.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "gui/site/file-actions.h"
#include "jobs/backup/backup-file.h"

#define STORE_KEY "mln-backup-store"

struct _MlnBackupStore {
    GObject parent;
    MlnWindow *window; /* owns the store */
    char *folder;
    MlnBackupFolder *contents;
    GCancellable *scan;
};

G_DEFINE_FINAL_TYPE(MlnBackupStore, mln_backup_store, G_TYPE_OBJECT)

static guint changed_signal;

static void
set_contents(MlnBackupStore *self, MlnBackupFolder *contents)
{
    g_clear_pointer(&self->contents, mln_backup_folder_free);
    self->contents = contents;
    g_signal_emit(self, changed_signal, 0);
}

static void
on_scanned(GObject *source, GAsyncResult *result, gpointer self)
{
    MlnBackupFolder *contents = mln_backup_folder_read_finish(result, NULL);

    if (contents != NULL)
        set_contents(self, contents);
}

void
mln_backup_store_rescan(MlnBackupStore *self)
{
    g_cancellable_cancel(self->scan);
    g_clear_object(&self->scan);
    self->scan = g_cancellable_new();
    mln_backup_folder_read_async(self->folder, self->scan, on_scanned, self);
}

static void
on_saved(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) work = data;
    MlnWindow *window = g_task_get_source_object(work);
    g_autoptr(GError) error = NULL;

    if (mln_backup_save_finish(result, &error)) {
        mln_window_toast(window, _("Backup saved"));
        mln_backup_store_rescan(mln_window_get_backup_store(window));
    } else {
        mln_alert(GTK_WINDOW(window), _("Cannot Save the Backup"), error->message);
    }
}

void
mln_backup_store_save(MlnBackupStore *self, MlnBackup *backup, const char *path)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *target =
        path != NULL ? g_strdup(path) : mln_backup_folder_dup_new_file(self->folder, NULL, &error);

    if (error == NULL)
        mln_backup_save_async(backup, target, on_saved, mln_window_begin_work(self->window));
    else
        mln_alert(GTK_WINDOW(self->window), _("Cannot Save the Backup"), error->message);
}

static void
on_loaded(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) work = data;
    const MlnBackupLoaded loaded = g_task_get_task_data(work);
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnBackup) backup = mln_backup_load_finish(result, &error);

    if (backup != NULL)
        loaded(g_task_get_source_object(work), backup);
    else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        mln_alert(g_task_get_source_object(work), _("Cannot Open the Backup"), error->message);
}

void
mln_backup_store_load(MlnBackupStore *self, const char *path, MlnBackupLoaded loaded)
{
    GTask *work = mln_window_begin_work(self->window);

    g_task_set_task_data(work, loaded, NULL);
    mln_backup_load_async(path, g_task_get_cancellable(work), on_loaded, work);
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
    set_contents(self, mln_backup_folder_new());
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
mln_backup_store_finalize(GObject *object)
{
    MlnBackupStore *self = MLN_BACKUP_STORE(object);

    g_free(self->folder);
    mln_backup_folder_free(self->contents);
    g_cancellable_cancel(self->scan);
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
    self->contents = mln_backup_folder_new();
}

MlnBackupStore *
mln_window_get_backup_store(MlnWindow *window)
{
    MlnBackupStore *self = g_object_get_data(G_OBJECT(window), STORE_KEY);

    if (self != NULL)
        return self;
    self = g_object_new(MLN_TYPE_BACKUP_STORE, NULL);
    self->window = window;
    g_object_set_data_full(G_OBJECT(window), STORE_KEY, self, g_object_unref);
    g_signal_connect_swapped(window, "notify::site", G_CALLBACK(follow_site), self);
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

#include "site/store/store-io.h"

#include "base/json.h"

#include <glib/gi18n.h>

#define NEW_FOLDER_MODE 0777

MlnStoreIo *
mln_store_io_new(const char *path, GBytes *known)
{
    MlnStoreIo *self = g_new0(MlnStoreIo, 1);

    self->path = g_strdup(path);
    self->known = known != NULL ? g_bytes_ref(known) : NULL;
    return self;
}

void
mln_store_io_free(MlnStoreIo *self)
{
    g_clear_pointer(&self->snapshot, mln_snapshot_free);
    g_clear_pointer(&self->lock, mln_file_unlock);
    g_clear_pointer(&self->root, json_object_unref);
    g_clear_error(&self->error);
    g_bytes_unref(self->known);
    g_free(self->path);
    g_free(self);
}

/* Returns whether the bytes differ from those known before. */
static gboolean
update_known(MlnStoreIo *self, GBytes *bytes)
{
    g_autoptr(GBytes) old = self->known;

    self->known = g_bytes_ref(bytes);
    return old == NULL || !g_bytes_equal(old, bytes);
}

static void
read_site(MlnStoreIo *self)
{
    g_autoptr(GBytes) bytes = mln_file_read(self->path, MLN_SITE_FILE_SIZE_MAX, &self->error);

    if (bytes == NULL || !update_known(self, bytes))
        return;
    self->root = mln_json_parse(bytes, &self->error);
    mln_file_prefix_error(&self->error, self->path);
}

/* A file that is gone holds nothing of anyone's, so it may be written again. */
static gboolean
check_unchanged(MlnStoreIo *self)
{
    g_autoptr(GBytes) bytes = mln_file_read(self->path, MLN_SITE_FILE_SIZE_MAX, &self->error);

    if (g_error_matches(self->error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
        g_clear_error(&self->error);
    if (bytes != NULL && update_known(self, bytes)) {
        g_set_error_literal(&self->error, G_IO_ERROR, G_IO_ERROR_WRONG_ETAG,
                            _("Another program has changed the file since it was read, so it was "
                              "not overwritten. Read it again, or save your version elsewhere."));
        mln_file_prefix_error(&self->error, self->path);
    }
    return self->error == NULL;
}

static void
write_site(MlnStoreIo *self)
{
    g_autoptr(GBytes) bytes = mln_snapshot_format(self->snapshot, &self->error);
    g_autofree char *folder = g_path_get_dirname(self->path);

    if (bytes == NULL) {
        mln_file_prefix_error(&self->error, self->path);
        return;
    }
    /* If this fails, the write names the cause. */
    if (self->make_folder && !g_file_test(folder, G_FILE_TEST_EXISTS)) {
        g_mkdir_with_parents(folder, NEW_FOLDER_MODE);
        g_clear_pointer(&self->lock, mln_file_unlock);
    }
    if (self->lock == NULL)
        self->lock = mln_file_lock(self->path, &self->error);
    if (self->lock != NULL && check_unchanged(self) &&
        mln_file_lock_write(self->lock, MLN_FILE_SITE, g_bytes_get_data(bytes, NULL),
                            g_bytes_get_size(bytes), &self->error))
        update_known(self, bytes);
    g_clear_pointer(&self->lock, mln_file_unlock);
}

void
mln_store_io_run(MlnStoreIo *self)
{
    if (self->snapshot != NULL)
        write_site(self);
    else
        read_site(self);
}

static gpointer
run_in_thread(gpointer task)
{
    mln_store_io_run(g_task_get_task_data(task));
    g_task_return_pointer(task, NULL, NULL);
    g_object_unref(task);
    return NULL;
}

void
mln_store_io_run_async(MlnStoreIo *self, GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(NULL, NULL, callback, data);

    g_task_set_task_data(task, self, NULL);
    g_thread_unref(g_thread_new("mullion-store", run_in_thread, task));
}

gboolean
mln_store_io_run_finish(MlnStoreIo *self, GAsyncResult *result, GError **error)
{
    if (self->error != NULL)
        g_propagate_error(error, g_error_copy(self->error));
    return self->error == NULL;
}

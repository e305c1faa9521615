/* There are two locks. One is on a file, since a network file system keeps the lock of a folder to
 * one computer. The other is on the folder itself, which is the one that the first release takes.
 */

#include "base/folder-lock.h"

#include <errno.h>
#include <glib/gi18n.h>
#include <string.h>

#include "base/posix/file.h"
#include "base/posix/process.h"

#define LOCK_NAME ".mullion-lock"
#define DRAFT_NAME ".mullion-draft"
#define WAIT_SECONDS 20
#define RETRY_US 5000
#define HOST_TAG_LENGTH 8
/* Longer than any save, even where two computers' clocks are set to different zones. */
#define STALE_SECONDS ((gint64)24 * 60 * 60)

struct MlnFolderLock {
    char *folder;
    char *lock_path;
    int folder_fd; /* -1 if the folder cannot be read */
    int lock_fd;   /* -1 unless the lock file is held */
};

/* These two return FALSE if it is worth trying again. */

static gboolean
try_folder(MlnFolderLock *self)
{
    return self->folder_fd < 0 || mln_fd_try_lock(self->folder_fd) || errno != EWOULDBLOCK;
}

/* A holder removes the file before letting go, so a lock counts only if the name still leads to the
 * file that was locked. */
static gboolean
try_lock_file(MlnFolderLock *self)
{
    gboolean created = FALSE;
    const int fd = mln_fd_open_lock_file(self->lock_path, &created);

    if (fd < 0)
        return errno == ENOENT
                   ? self->folder_fd < 0 || !g_file_test(self->folder, G_FILE_TEST_IS_DIR)
                   : errno != EEXIST && errno != ESTALE && errno != EBUSY;

    const int code = mln_fd_try_lock(fd) ? 0 : errno;
    const gboolean has_no_locks = code != 0 && code != EWOULDBLOCK && code != ESTALE;

    if (code == 0 && mln_fd_is_at(fd, self->lock_path)) {
        self->lock_fd = fd;
        return TRUE;
    }
    g_close(fd, NULL);
    if (has_no_locks && created)
        g_unlink(self->lock_path);
    return has_no_locks;
}

static gboolean
wait_for(MlnFolderLock *self, gboolean (*attempt)(MlnFolderLock *self), gint64 deadline)
{
    while (!attempt(self)) {
        if (g_get_monotonic_time() > deadline)
            return FALSE;
        g_usleep(g_random_int_range(RETRY_US / 2, RETRY_US));
    }
    return TRUE;
}

MlnFolderLock *
mln_folder_lock(const char *folder, GError **error)
{
    g_autoptr(MlnFolderLock) self = g_new(MlnFolderLock, 1);
    const gint64 deadline = g_get_monotonic_time() + (gint64)WAIT_SECONDS * G_USEC_PER_SEC;

    *self = (MlnFolderLock){g_strdup(folder), g_build_filename(folder, LOCK_NAME, NULL),
                            mln_fd_open_folder(folder), -1};
    if (wait_for(self, try_folder, deadline) && wait_for(self, try_lock_file, deadline))
        return g_steal_pointer(&self);
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_BUSY,
                        _("Another program keeps this folder locked. Try again when it "
                          "has finished, or save the file elsewhere."));
    return NULL;
}

void
mln_folder_unlock(MlnFolderLock *self)
{
    if (self->lock_fd >= 0) {
        g_unlink(self->lock_path);
        g_close(self->lock_fd, NULL);
    }
    if (self->folder_fd >= 0)
        g_close(self->folder_fd, NULL);
    g_free(self->folder);
    g_free(self->lock_path);
    g_free(self);
}

/* The start of the names of this computer's drafts. The process's number follows. */
static char *
dup_own_prefix(void)
{
    g_autofree char *tag = g_compute_checksum_for_string(G_CHECKSUM_SHA256, g_get_host_name(), -1);

    return g_strdup_printf(DRAFT_NAME "-%.*s-", HOST_TAG_LENGTH, tag);
}

/* The lock alone is no proof, since some mounts keep every lock to one computer. */
static gboolean
is_abandoned(const MlnFolderLock *self, const char *path, const char *name, const char *own_prefix)
{
    GStatBuf status;

    if (self->lock_fd >= 0 && g_str_has_prefix(name, own_prefix) &&
        !mln_process_is_running((int)g_ascii_strtoll(name + strlen(own_prefix), NULL, 10)))
        return TRUE;
    return g_lstat(path, &status) == 0 && S_ISREG(status.st_mode) &&
           g_get_real_time() / G_USEC_PER_SEC - status.st_mtime > STALE_SECONDS;
}

static void
remove_abandoned_drafts(const MlnFolderLock *self, const char *own_prefix)
{
    g_autoptr(GDir) dir = g_dir_open(self->folder, 0, NULL);
    const char *name = NULL;

    while (dir != NULL && (name = g_dir_read_name(dir)) != NULL) {
        if (!g_str_has_prefix(name, DRAFT_NAME) ||
            !g_regex_match_simple("^((-[0-9a-f]+-\\d+)?-[[:alnum:]]{6})?$",
                                  name + strlen(DRAFT_NAME), G_REGEX_RAW, G_REGEX_MATCH_DEFAULT))
            continue;

        g_autofree char *path = g_build_filename(self->folder, name, NULL);

        if (is_abandoned(self, path, name, own_prefix))
            g_unlink(path);
    }
}

int
mln_folder_lock_create_draft(MlnFolderLock *self, int mode, char **path)
{
    g_autofree char *prefix = dup_own_prefix();
    g_autofree char *name = g_strdup_printf("%s%d-XXXXXX", prefix, mln_process_get_id());

    remove_abandoned_drafts(self, prefix);
    *path = g_build_filename(self->folder, name, NULL);
    return mln_fd_create_unique(*path, mode);
}

void
mln_folder_lock_flush(MlnFolderLock *self)
{
    if (self->folder_fd >= 0 && g_fsync(self->folder_fd) != 0)
        g_debug("The folder was not flushed: %s", g_strerror(errno));
}

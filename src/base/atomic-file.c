#include "base/atomic-file.h"

#include <errno.h>
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/posix/file.h"

#define LOCK_WAIT_SECONDS 20
#define LOCK_RETRY_US 5000
#define LINK_HOPS_MAX 40
#define READ_BLOCK_SIZE 16384
#define NEW_FILE_MODE 0666
#define PRIVATE_FILE_MODE 0600
/* The lock lets every save in a folder use one name, so that crashes leave one file at most. */
#define DRAFT_NAME ".mullion-draft"

struct MlnFileLock {
    char *path;
    char *target;
    char *folder;
    int folder_fd; /* -1 if the folder cannot be read */
    gboolean held; /* some network file systems have no locks */
};

void
mln_file_prefix_error(GError **error, const char *path)
{
    g_autofree char *shown = g_filename_display_name(path);

    g_prefix_error(error, "%s: ", shown);
}

static gboolean
fail_to_read(GError **error, int code)
{
    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(code),
                _("The file cannot be read (%s). Check its name and its permissions."),
                g_strerror(code));
    return FALSE;
}

static gboolean
fail_to_write(GError **error, int code)
{
    gboolean full = code == ENOSPC || code == EDQUOT || code == EFBIG;

    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(code),
                full ? _("The file cannot be saved (%s). Free some space, or save it elsewhere.")
                     : _("The file cannot be saved (%s). Check that the folder exists and that "
                         "you may write there, or save it elsewhere."),
                g_strerror(code));
    return FALSE;
}

static gboolean
check_regular(const GStatBuf *status, GError **error)
{
    if (S_ISDIR(status->st_mode))
        return mln_set_invalid_error(error, _("This is a folder. Give the name of a file."));
    return S_ISREG(status->st_mode) ||
           mln_set_invalid_error(
               error, _("This is a device, a pipe or a socket. Give the name of a file."));
}

static gboolean
check_size(guint64 size, gsize limit, GError **error)
{
    if (size <= limit)
        return TRUE;

    g_autofree char *shown = g_format_size_full(limit, G_FORMAT_SIZE_IEC_UNITS);
    return mln_set_invalid_error(error, _("The file is larger than %s, which is the limit."),
                                 shown);
}

static gboolean
read_to_end(int fd, GByteArray *bytes, gsize limit, GError **error)
{
    guint8 block[READ_BLOCK_SIZE];

    while (check_size(bytes->len, limit, error)) {
        gssize count = mln_fd_read(fd, block, sizeof block);

        if (count == 0)
            return TRUE;
        if (count > 0)
            g_byte_array_append(bytes, block, count);
        else if (errno != EINTR)
            return fail_to_read(error, errno);
    }
    return FALSE;
}

static gboolean
read_file(const char *path, GByteArray *bytes, gsize limit, GError **error)
{
    GStatBuf status;

    /* Before opening, because opening a serial port already moves its lines. */
    if (g_stat(path, &status) != 0)
        return fail_to_read(error, errno);
    if (!check_regular(&status, error) || !check_size(status.st_size, limit, error))
        return FALSE;

    int fd = mln_fd_open_for_reading(path);
    if (fd < 0)
        return fail_to_read(error, errno);

    gboolean done = read_to_end(fd, bytes, limit, error);
    g_close(fd, NULL);
    return done;
}

GBytes *
mln_file_read(const char *path, gsize limit, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();

    if (read_file(path, bytes, limit, error))
        return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
    mln_file_prefix_error(error, path);
    return NULL;
}

char *
mln_file_dup_target(const char *path)
{
    char *target = g_strdup(path);

    for (guint hop = 0; hop < LINK_HOPS_MAX; hop++) {
        g_autofree char *folder = g_path_get_dirname(target);
        g_autofree char *name = g_path_get_basename(target);
        g_autofree char *real = mln_path_resolve(folder);

        g_free(target);
        /* A relative path works below a folder that we may not enter; an absolute one does not. */
        target = g_build_filename(real != NULL && mln_path_is_enterable(real) ? real : folder, name,
                                  NULL);

        g_autofree char *link = g_file_read_link(target, NULL);
        if (link == NULL)
            break;
        g_free(target);
        target = g_path_is_absolute(link) ? g_strdup(link) : g_build_filename(folder, link, NULL);
    }
    return target;
}

/* The folder is locked, because a lock on the file would not outlive its replacement, and a lock
 * file would be litter. */
MlnFileLock *
mln_file_lock(const char *path, GError **error)
{
    g_autoptr(MlnFileLock) self = g_new0(MlnFileLock, 1);
    gint64 deadline = g_get_monotonic_time() + (gint64)LOCK_WAIT_SECONDS * G_USEC_PER_SEC;

    self->path = g_strdup(path);
    self->target = mln_file_dup_target(path);
    self->folder = g_path_get_dirname(self->target);
    self->folder_fd = mln_fd_open_folder(self->folder);

    while (self->folder_fd >= 0) {
        self->held = mln_fd_try_lock(self->folder_fd);
        if (self->held || errno != EWOULDBLOCK)
            break;
        if (g_get_monotonic_time() > deadline) {
            g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_BUSY,
                                _("Another program keeps this folder locked. Try again when it "
                                  "has finished, or save the file elsewhere."));
            mln_file_prefix_error(error, path);
            return NULL;
        }
        g_usleep(LOCK_RETRY_US);
    }
    return g_steal_pointer(&self);
}

void
mln_file_unlock(MlnFileLock *self)
{
    if (self->folder_fd >= 0)
        g_close(self->folder_fd, NULL);
    g_free(self->path);
    g_free(self->target);
    g_free(self->folder);
    g_free(self);
}

static int
open_draft(const MlnFileLock *self, int mode, char **draft)
{
    if (self->held) {
        *draft = g_build_filename(self->folder, DRAFT_NAME, NULL);
        g_unlink(*draft);

        int fd = mln_fd_create(*draft, mode);
        if (fd >= 0)
            return fd;
        g_free(*draft);
    }
    *draft = g_build_filename(self->folder, DRAFT_NAME "-XXXXXX", NULL);
    return mln_fd_create_unique(*draft, mode);
}

static gboolean
replace_file(const MlnFileLock *self, const void *data, gsize size, GError **error)
{
    g_autofree char *draft = NULL;
    GStatBuf old;
    gboolean exists = g_stat(self->path, &old) == 0;

    if (!exists && errno != ENOENT)
        return fail_to_write(error, errno);
    if (exists && !check_regular(&old, error))
        return FALSE;
    /* Renaming would get around a file that its owner made read-only. */
    if (exists && !mln_path_is_writable(self->target))
        return fail_to_write(error, errno);

    int fd = open_draft(self, exists ? PRIVATE_FILE_MODE : NEW_FILE_MODE, &draft);
    if (fd < 0)
        return fail_to_write(error, errno);
    if (exists)
        mln_fd_copy_permissions(fd, &old);

    int code = mln_fd_write_and_close(fd, data, size);
    if (code == 0 && g_rename(draft, self->target) != 0)
        code = errno;
    if (code != 0) {
        g_unlink(draft);
        return fail_to_write(error, code);
    }
    /* The file is replaced by now, and some file systems cannot flush a folder. */
    if (self->folder_fd >= 0 && g_fsync(self->folder_fd) != 0)
        g_debug("The folder was not flushed: %s", g_strerror(errno));
    return TRUE;
}

gboolean
mln_file_lock_write(MlnFileLock *self, const void *data, gsize size, GError **error)
{
    if (replace_file(self, data, size, error))
        return TRUE;
    mln_file_prefix_error(error, self->path);
    return FALSE;
}

gboolean
mln_file_write(const char *path, const void *data, gsize size, GError **error)
{
    g_autoptr(MlnFileLock) lock = mln_file_lock(path, error);

    return lock != NULL && mln_file_lock_write(lock, data, size, error);
}

gboolean
mln_file_check_writable(const char *path, GError **error)
{
    g_autofree char *target = mln_file_dup_target(path);
    g_autofree char *folder = g_path_get_dirname(target);
    GStatBuf old;
    gboolean exists = g_stat(target, &old) == 0;

    if (!exists || check_regular(&old, error)) {
        if (mln_path_is_writable(folder) && mln_path_is_enterable(folder) &&
            (!exists || mln_path_is_writable(target)))
            return TRUE;
        fail_to_write(error, errno);
    }
    mln_file_prefix_error(error, path);
    return FALSE;
}

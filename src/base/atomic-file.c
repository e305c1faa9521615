#include "base/atomic-file.h"

#include <errno.h>
#include <glib/gi18n.h>

#include "base/error.h"
#include "base/folder-lock.h"
#include "base/posix/access-rights.h"
#include "base/posix/file.h"

#define LINK_HOPS_MAX 40
#define READ_BLOCK_SIZE 16384
#define NEW_FILE_MODE 0666
#define PRIVATE_FILE_MODE 0600

struct MlnFileLock {
    char *path;
    char *target;
    MlnFolderLock *folder;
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

/* Stops at the end of the file, or once it has more than `enough`. */
static gboolean
read_start(const char *path, GByteArray *bytes, gsize enough, GError **error)
{
    const int fd = mln_fd_open_for_reading(path);
    guint8 block[READ_BLOCK_SIZE];
    gssize count = 1;

    if (fd < 0)
        return fail_to_read(error, errno);
    while (bytes->len <= enough && (count > 0 || (count < 0 && errno == EINTR))) {
        count = mln_fd_read(fd, block, sizeof block);
        if (count > 0)
            g_byte_array_append(bytes, block, count);
    }

    const gboolean done = count >= 0 || fail_to_read(error, errno);

    g_close(fd, NULL);
    return done;
}

static gboolean
read_file(const char *path, GByteArray *bytes, gsize limit, GError **error)
{
    GStatBuf status;

    /* Before opening, because opening a serial port already moves its lines. */
    if (g_stat(path, &status) != 0)
        return fail_to_read(error, errno);
    return check_regular(&status, error) && check_size(status.st_size, limit, error) &&
           read_start(path, bytes, limit, error) && check_size(bytes->len, limit, error);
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

MlnFileLock *
mln_file_lock(const char *path, GError **error)
{
    g_autofree char *target = mln_file_dup_target(path);
    g_autofree char *folder = g_path_get_dirname(target);
    MlnFolderLock *held = mln_folder_lock(folder, error);

    if (held == NULL) {
        mln_file_prefix_error(error, path);
        return NULL;
    }

    MlnFileLock *self = g_new(MlnFileLock, 1);

    *self = (MlnFileLock){g_strdup(path), g_steal_pointer(&target), held};
    return self;
}

void
mln_file_unlock(MlnFileLock *self)
{
    mln_folder_unlock(self->folder);
    g_free(self->path);
    g_free(self->target);
    g_free(self);
}

/* The guard of every write. It leaves `old` alone unless the file exists. */
static gboolean
check_replaceable(const char *path, MlnFileKind kind, GStatBuf *old, GError **error)
{
    g_autoptr(GByteArray) start = g_byte_array_new();

    if (g_stat(path, old) != 0)
        return errno == ENOENT || fail_to_write(error, errno);
    if (!check_regular(old, error))
        return FALSE;
    /* Renaming would get around a file that its owner made read-only. */
    if (!mln_path_is_writable(path))
        return fail_to_write(error, errno);
    if (!read_start(path, start, mln_file_kind_get_sample_size(kind), error))
        return FALSE;

    g_autoptr(GBytes) sample = g_byte_array_free_to_bytes(g_steal_pointer(&start));

    return mln_file_kind_check(kind, sample, error);
}

static gboolean
replace_file(const MlnFileLock *self, MlnFileKind kind, const void *data, gsize size,
             GError **error)
{
    g_autofree char *draft = NULL;
    GStatBuf old = {0};

    if (!check_replaceable(self->path, kind, &old, error))
        return FALSE;

    const gboolean exists = S_ISREG(old.st_mode);
    const int fd = mln_folder_lock_create_draft(self->folder,
                                                exists ? PRIVATE_FILE_MODE : NEW_FILE_MODE, &draft);
    int code = 0;

    if (fd < 0)
        return fail_to_write(error, errno);
    if (exists && !mln_fd_copy_access_rights(fd, self->target, &old)) {
        code = errno;
        g_close(fd, NULL);
    } else {
        code = mln_fd_write_and_close(fd, data, size);
    }
    if (code == 0 && g_rename(draft, self->target) != 0)
        code = errno;
    if (code != 0) {
        g_unlink(draft);
        return fail_to_write(error, code);
    }
    mln_folder_lock_flush(self->folder);
    return TRUE;
}

gboolean
mln_file_lock_write(MlnFileLock *self, MlnFileKind kind, const void *data, gsize size,
                    GError **error)
{
    if (replace_file(self, kind, data, size, error))
        return TRUE;
    mln_file_prefix_error(error, self->path);
    return FALSE;
}

gboolean
mln_file_write(const char *path, MlnFileKind kind, const void *data, gsize size, GError **error)
{
    g_autoptr(MlnFileLock) lock = mln_file_lock(path, error);

    return lock != NULL && mln_file_lock_write(lock, kind, data, size, error);
}

gboolean
mln_file_check_writable(const char *path, MlnFileKind kind, GError **error)
{
    g_autofree char *target = mln_file_dup_target(path);
    g_autofree char *folder = g_path_get_dirname(target);
    GStatBuf old;

    if (check_replaceable(path, kind, &old, error) &&
        ((mln_path_is_writable(folder) && mln_path_is_enterable(folder)) ||
         fail_to_write(error, errno)))
        return TRUE;
    mln_file_prefix_error(error, path);
    return FALSE;
}

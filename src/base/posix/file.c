#include "base/posix/file.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#define LOCK_FILE_FLAGS (O_NOFOLLOW | O_NONBLOCK | O_NOCTTY | O_CLOEXEC)

int
mln_fd_open_for_reading(const char *path)
{
    return open(path, O_RDONLY | O_NONBLOCK | O_NOCTTY | O_CLOEXEC);
}

int
mln_fd_open_folder(const char *path)
{
    return open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
}

int
mln_fd_create(const char *path, int mode)
{
    return open(path, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
}

/* NFS locks only what is open for writing. A folder like /tmp refuses O_CREAT on a file of another
 * user, so that comes last. */
int
mln_fd_open_lock_file(const char *path, gboolean *created)
{
    int fd = open(path, O_RDWR | LOCK_FILE_FLAGS);

    if (fd < 0 && errno == EACCES)
        return open(path, O_RDONLY | LOCK_FILE_FLAGS);
    if (fd >= 0 || errno != ENOENT)
        return fd;
    fd = open(path, O_RDWR | O_CREAT | O_EXCL | LOCK_FILE_FLAGS, DEFFILEMODE);
    *created = fd >= 0;
    if (fd >= 0 && fchmod(fd, DEFFILEMODE) != 0)
        g_debug("The lock file was not opened to all users: %s", g_strerror(errno));
    return fd;
}

/* Opening makes NFS ask the server, where stat() would believe its cache. */
gboolean
mln_fd_is_at(int fd, const char *path)
{
    const int other = open(path, O_RDONLY | LOCK_FILE_FLAGS);
    struct stat held, named;
    const gboolean same = other >= 0 && fstat(fd, &held) == 0 && fstat(other, &named) == 0 &&
                          held.st_dev == named.st_dev && held.st_ino == named.st_ino;

    if (other >= 0)
        close(other);
    return same;
}

int
mln_fd_create_unique(char *pattern, int mode)
{
    return g_mkstemp_full(pattern, O_WRONLY | O_CLOEXEC, mode);
}

gssize
mln_fd_read(int fd, void *bytes, gsize size)
{
    return read(fd, bytes, size);
}

gssize
mln_fd_write(int fd, const void *bytes, gsize size)
{
    return write(fd, bytes, size);
}

int
mln_fd_write_and_close(int fd, const char *data, gsize size)
{
    int code = 0;

    /* A limit on the size of files is an error to report, and no reason to die. */
    (void)signal(SIGXFSZ, SIG_IGN);
    while (size > 0 && code == 0) {
        ssize_t count = write(fd, data, size);

        if (count >= 0) {
            data += count;
            size -= count;
        } else if (errno != EINTR) {
            code = errno;
        }
    }
    if (code == 0 && fsync(fd) != 0 && errno != EINVAL)
        code = errno;
    if (close(fd) != 0 && code == 0)
        code = errno;
    return code;
}

gboolean
mln_fd_try_lock(int fd)
{
    return flock(fd, LOCK_EX | LOCK_NB) == 0;
}

gboolean
mln_fd_unlock(int fd)
{
    return flock(fd, LOCK_UN) == 0;
}

GSource *
mln_fd_watch(int fd, GMainContext *context, MlnFdFunc func, gpointer data)
{
    GSource *source = g_unix_fd_source_new(fd, G_IO_IN | G_IO_HUP | G_IO_ERR);

    g_source_set_callback(source, G_SOURCE_FUNC(func), data, NULL);
    g_source_attach(source, context);
    return source;
}

char *
mln_path_resolve(const char *path)
{
    char real[PATH_MAX];

    return g_strdup(realpath(path, real));
}

gboolean
mln_path_is_writable(const char *path)
{
    return access(path, W_OK) == 0;
}

gboolean
mln_path_is_enterable(const char *folder)
{
    return access(folder, X_OK) == 0;
}

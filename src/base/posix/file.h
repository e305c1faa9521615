/* The calls on files and descriptors that GLib lacks. Any thread may make them. Each leaves the
 * cause of a failure in errno, and the caller closes a descriptor with g_close(). */
#pragma once

#include <glib.h>
#include <glib/gstdio.h>

/* These give a descriptor, or -1. Opening for reading never waits, even for a pipe. */
int mln_fd_open_for_reading(const char *path);
int mln_fd_open_folder(const char *path);
/* Fails if the file exists. */
int mln_fd_create(const char *path, int mode);
/* Makes the file, for every user to lock, if it is missing; only then is `created` set. Fails with
 * EEXIST if another was quicker. */
int mln_fd_open_lock_file(const char *path, gboolean *created);
/* Fills in the "XXXXXX" of `pattern`. */
int mln_fd_create_unique(char *pattern, int mode);

/* These give the count, or -1. */
gssize mln_fd_read(int fd, void *bytes, gsize size);
gssize mln_fd_write(int fd, const void *bytes, gsize size);
/* Writes all the bytes, waits until the disk has them, and closes. Gives 0 or an errno. */
int mln_fd_write_and_close(int fd, const char *data, gsize size);

/* Takes the exclusive lock, which lasts until the descriptor closes. Fails with EWOULDBLOCK if
 * another has it. */
gboolean mln_fd_try_lock(int fd);
gboolean mln_fd_unlock(int fd);
/* Whether `path` still names the open file. */
gboolean mln_fd_is_at(int fd, const char *path);
/* Calls `func` on the thread of `context` while there is something to read, or the other end has
 * gone. The caller destroys the source and drops the reference. */
typedef gboolean (*MlnFdFunc)(int fd, GIOCondition condition, gpointer data);
GSource *mln_fd_watch(int fd, GMainContext *context, MlnFdFunc func, gpointer data);

/* A new string with every symbolic link followed, or NULL if there is no such file. */
char *mln_path_resolve(const char *path);
gboolean mln_path_is_writable(const char *path);
gboolean mln_path_is_enterable(const char *folder);

/* Whole files, read within a limit and replaced atomically. Any thread may call these. Errors
 * start with the file's name. */
#pragma once

#include <gio/gio.h>

#include "base/file-kind.h"

#define MLN_MEBIBYTE ((gsize)1024 * 1024)

/* Refuses at once what is no regular file, or is larger than `limit`. A missing file is
 * G_IO_ERROR_NOT_FOUND. */
GBytes *mln_file_read(const char *path, gsize limit, GError **error);

/* After a crash or a full disk the file holds the old bytes or the new ones. A symbolic link is
 * followed, and the access rights stay. A file that holds anything but `kind` is never replaced. */
gboolean mln_file_write(const char *path, MlnFileKind kind, const void *data, gsize size,
                        GError **error);

/* Whether a write looks set to work, to be known before a long job whose result it is. */
gboolean mln_file_check_writable(const char *path, MlnFileKind kind, GError **error);

/* Puts the file's name in front of an error's message. */
void mln_file_prefix_error(GError **error, const char *path);

/* The right to replace a file, for those who compare before they write. It shuts out all who
 * write in the same folder: see base/folder-lock.h. */
typedef struct MlnFileLock MlnFileLock;

/* Waits some seconds for another holder. */
MlnFileLock *mln_file_lock(const char *path, GError **error);
gboolean mln_file_lock_write(MlnFileLock *self, MlnFileKind kind, const void *data, gsize size,
                             GError **error);
void mln_file_unlock(MlnFileLock *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnFileLock, mln_file_unlock)

/* Where the path leads once every symbolic link is followed; the file need not exist. */
char *mln_file_dup_target(const char *path);

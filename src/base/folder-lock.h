/* The right to replace files in a folder. It shuts out the other Mullion programs and threads, also
 * those of other users and of other computers that share the folder. Any thread may call these. */
#pragma once

#include <gio/gio.h>

typedef struct MlnFolderLock MlnFolderLock;

/* Waits some seconds for another holder, and fails only if that was not enough. Where the folder is
 * missing, cannot be written or has no locks, the result shuts nobody out. */
MlnFolderLock *mln_folder_lock(const char *folder, GError **error);
void mln_folder_unlock(MlnFolderLock *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnFolderLock, mln_folder_unlock)

/* Makes a hidden file under a name that nobody else uses, after removing the drafts that crashes
 * have left. Gives a descriptor, or -1 with errno set. The caller frees `path`. */
int mln_folder_lock_create_draft(MlnFolderLock *self, int mode, char **path);
/* Waits until the disk has the folder's names, where the file system can tell. */
void mln_folder_lock_flush(MlnFolderLock *self);

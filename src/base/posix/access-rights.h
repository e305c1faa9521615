/* Handing a file's access rights on to the file that replaces it. Any thread may call this. */
#pragma once

#include <glib.h>
#include <glib/gstdio.h>

/* Gives the new file at `fd` the owner, group, mode, access control list and other extended
 * attributes of the file at `path`, which `status` describes. An owner or group that cannot be kept
 * keeps its rights through the list. Fails, with errno set, only if a list would be lost. */
gboolean mln_fd_copy_access_rights(int fd, const char *path, const GStatBuf *status);

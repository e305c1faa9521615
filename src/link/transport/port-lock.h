/* The lock files of serial ports, such as /run/lock/LCK..ttyUSB0, by which minicom, ser2net and
 * others keep out of each other's way. Any thread may call these. */
#pragma once

#include <glib.h>

/* Fails, naming the holder, if a running program other than Mullion has locked the port under the
 * name `path` or under that of its `device`. Mullion's own files bind only the others: one that a
 * killed Mullion of another user has left cannot be removed, and its number may be given out again.
 */
gboolean mln_port_lock_check(const char *path, const char *device, GError **error);
/* The running process that a file of Mullion's own names, or 0. */
int mln_port_lock_find_mullion(const char *device);
/* Whether the last holder is known to have closed the port in order: it could make a lock file, and
 * has left none. */
gboolean mln_port_lock_was_released(const char *device);
/* A new string that is safe to show. */
char *mln_port_lock_dup_holder_name(int process);
/* Gives the new file's path, which the caller removes and frees; NULL where none can be made. */
char *mln_port_lock_create(const char *device);

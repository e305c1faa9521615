/* The lock files of serial ports, such as /run/lock/LCK..ttyUSB0, by which minicom, ser2net and
 * others keep out of each other's way. Any thread may call these. */
#pragma once

#include <glib.h>

/* Fails, naming the holder, if a running program has locked the port under the name `path` or under
 * that of its `device`. */
gboolean mln_port_lock_check(const char *path, const char *device, GError **error);
/* Gives the new file's path, which the caller removes and frees; NULL where none can be made. */
char *mln_port_lock_create(const char *device);

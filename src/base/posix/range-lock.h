/* Advisory locks on ranges of a file's bytes. A lock belongs to the open file, not to the process,
 * and ends when that is closed, however the process ends. The bytes need not exist. Any thread may
 * call these, and none waits. Each leaves the cause of a failure in errno. */
#pragma once

#include <glib.h>

typedef struct {
    gint64 start;
    gint64 length; /* 0 for all the rest */
} MlnRange;

/* Fails with EAGAIN if another has a part of it. It joins any own lock that it touches. */
gboolean mln_range_try_lock(int fd, MlnRange range);
gboolean mln_range_unlock(int fd, MlnRange range);
/* Whether another has locked a part of the range. `found` gets the whole of one such lock, which
 * need not be the first. */
gboolean mln_range_find_lock(int fd, MlnRange range, MlnRange *found);

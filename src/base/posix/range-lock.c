#include "base/posix/range-lock.h"

#include <fcntl.h>

static struct flock
describe(short type, MlnRange range)
{
    return (struct flock){
        .l_type = type,
        .l_whence = SEEK_SET,
        .l_start = range.start,
        .l_len = range.length,
    };
}

gboolean
mln_range_try_lock(int fd, MlnRange range)
{
    struct flock lock = describe(F_WRLCK, range);

    return fcntl(fd, F_OFD_SETLK, &lock) == 0;
}

gboolean
mln_range_unlock(int fd, MlnRange range)
{
    struct flock lock = describe(F_UNLCK, range);

    return fcntl(fd, F_OFD_SETLK, &lock) == 0;
}

gboolean
mln_range_find_lock(int fd, MlnRange range, MlnRange *found)
{
    struct flock lock = describe(F_WRLCK, range);

    if (fcntl(fd, F_OFD_GETLK, &lock) != 0 || lock.l_type == F_UNLCK)
        return FALSE;
    *found = (MlnRange){lock.l_start, lock.l_len};
    return TRUE;
}

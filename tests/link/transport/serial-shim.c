/* An LD_PRELOAD module that makes libserialport take pseudo-terminals: it gives them an entry in
 * /sys/class/tty and modem lines. It also counts the bytes that libserialport moves. */
#include <dlfcn.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/types.h>

/* The numbers without <sys/ioctl.h>, whose prototype differs between C libraries. */
#include <asm/ioctls.h>

#define SYS_PREFIX "/sys/class/tty/pts/"
#define SYS_TARGET "../../devices/virtual/tty/pts"

/* Each stands in for the function of the C library or libserialport that its label names. */
int shim_lstat(const char *path, struct stat *status) __asm__("lstat");
int shim_lstat64(const char *path, struct stat *status) __asm__("lstat64");
int shim_lxstat(int version, const char *path, struct stat *status) __asm__("__lxstat");
ssize_t shim_readlink(const char *path, char *buffer, size_t size) __asm__("readlink");
int shim_ioctl(int fd, unsigned long request, ...) __asm__("ioctl");
int shim_read(void *port, void *bytes, size_t size) __asm__("sp_nonblocking_read");
int shim_write(void *port, const void *bytes, size_t size) __asm__("sp_nonblocking_write");

atomic_int serial_shim_bytes_read;
atomic_int serial_shim_bytes_written;

#define NEXT(function, name) ((__typeof__(&(function)))dlsym(RTLD_NEXT, name))

static int
is_ours(const char *path)
{
    return strncmp(path, SYS_PREFIX, strlen(SYS_PREFIX)) == 0;
}

static int
describe_link(struct stat *status)
{
    *status = (struct stat){.st_mode = S_IFLNK | ACCESSPERMS};
    return 0;
}

int
shim_lstat(const char *path, struct stat *status)
{
    return is_ours(path) ? describe_link(status) : NEXT(shim_lstat, "lstat")(path, status);
}

int
shim_lstat64(const char *path, struct stat *status)
{
    return is_ours(path) ? describe_link(status) : NEXT(shim_lstat64, "lstat64")(path, status);
}

/* What lstat() became in programs built before glibc 2.33. */
int
shim_lxstat(int version, const char *path, struct stat *status)
{
    return shim_lstat(path, status);
}

ssize_t
shim_readlink(const char *path, char *buffer, size_t size)
{
    if (!is_ours(path))
        return NEXT(shim_readlink, "readlink")(path, buffer, size);
    return stpncpy(buffer, SYS_TARGET, size) - buffer;
}

int
shim_ioctl(int fd, unsigned long request, ...)
{
    va_list arguments;
    void *argument;

    va_start(arguments, request);
    argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request == TIOCMGET)
        *(int *)argument = 0;
    if (request == TIOCMGET || request == TIOCMBIS || request == TIOCMBIC)
        return 0;
    return NEXT(shim_ioctl, "ioctl")(fd, request, argument);
}

int
shim_read(void *port, void *bytes, size_t size)
{
    int count = NEXT(shim_read, "sp_nonblocking_read")(port, bytes, size);

    if (count > 0)
        serial_shim_bytes_read += count;
    return count;
}

int
shim_write(void *port, const void *bytes, size_t size)
{
    int count = NEXT(shim_write, "sp_nonblocking_write")(port, bytes, size);

    if (count > 0)
        serial_shim_bytes_written += count;
    return count;
}

#include "base/posix/terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <termios.h>
#include <unistd.h>

#define OPEN_FLAGS (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC)
#define NS_PER_US 1000

static const struct {
    speed_t speed;
    guint baud;
} rates[] = {
    {B1200, 1200},   {B2400, 2400},   {B4800, 4800},   {B9600, 9600},
    {B19200, 19200}, {B38400, 38400}, {B57600, 57600}, {B115200, 115200},
};

static int
close_and_fail(int fd, int code)
{
    if (fd >= 0)
        close(fd);
    errno = code;
    return -1;
}

int
mln_terminal_open(const char *device)
{
    struct stat status;

    if (stat(device, &status) == 0 && !S_ISCHR(status.st_mode))
        return close_and_fail(-1, ENOTTY);

    const int fd = open(device, OPEN_FLAGS);

    return fd < 0 || isatty(fd) ? fd : close_and_fail(fd, ENOTTY);
}

/* 0A, 0D, 11 and 13 are all source codes. */
gboolean
mln_terminal_configure(int fd, guint baud)
{
    struct termios settings;
    speed_t speed = B300;

    for (gsize i = 0; i < G_N_ELEMENTS(rates); i++) {
        if (rates[i].baud == baud)
            speed = rates[i].speed;
    }
    if (tcgetattr(fd, &settings) != 0)
        return FALSE;
    cfmakeraw(&settings);
    settings.c_iflag &= ~(tcflag_t)(IXOFF | IXANY);
    settings.c_cflag &= ~(tcflag_t)(CSTOPB | CRTSCTS);
    settings.c_cflag |= CLOCAL | CREAD;
    return cfsetspeed(&settings, speed) == 0 && tcsetattr(fd, TCSANOW, &settings) == 0 &&
           tcflush(fd, TCIFLUSH) == 0;
}

guint
mln_terminal_get_baud(int fd)
{
    struct termios settings;

    if (tcgetattr(fd, &settings) != 0)
        return 0;
    for (gsize i = 0; i < G_N_ELEMENTS(rates); i++) {
        if (rates[i].speed == cfgetospeed(&settings))
            return rates[i].baud;
    }
    return 0;
}

gboolean
mln_terminal_set_exclusive(int fd, gboolean exclusive)
{
    return fcntl(fd, F_SETFD, FD_CLOEXEC) == 0 && ioctl(fd, exclusive ? TIOCEXCL : TIOCNXCL) == 0;
}

gboolean
mln_terminal_knock(const char *device)
{
    return utimensat(AT_FDCWD, device, NULL, 0) == 0;
}

/* Traffic moves a terminal's other two times, and not this one. */
gint64
mln_terminal_get_last_knock(int fd)
{
    struct stat status;

    if (fstat(fd, &status) != 0)
        return 0;
    return (gint64)status.st_ctim.tv_sec * G_USEC_PER_SEC + status.st_ctim.tv_nsec / NS_PER_US;
}

gboolean
mln_terminal_keep_lines_up(int fd)
{
    struct termios settings;

    if (tcgetattr(fd, &settings) != 0)
        return FALSE;
    settings.c_cflag &= ~(tcflag_t)HUPCL;
    /* Some ports have no such lines. */
    ioctl(fd, TIOCMBIS, &(int){TIOCM_DTR | TIOCM_RTS});
    return tcsetattr(fd, TCSANOW, &settings) == 0;
}

void
mln_terminal_drop_output(int fd)
{
    int waiting = 0;

    if (ioctl(fd, TIOCOUTQ, &waiting) == 0 && waiting > 0)
        tcflush(fd, TCOFLUSH);
}

int
mln_pseudo_terminal_open(char **device)
{
    const int master = posix_openpt(OPEN_FLAGS);
    char path[PATH_MAX];

    if (master < 0 || unlockpt(master) != 0 || ptsname_r(master, path, sizeof path) != 0)
        return close_and_fail(master, errno);

    /* Until the other end has been opened once, the master does not show that it has no client. */
    const int client = open(path, OPEN_FLAGS);

    if (client < 0)
        return close_and_fail(master, errno);
    mln_terminal_configure(client, 0);
    close(client);
    *device = g_strdup(path);
    return master;
}

gboolean
mln_pseudo_terminal_has_client(int master)
{
    return poll(&(struct pollfd){.fd = master}, 1, 0) == 0;
}

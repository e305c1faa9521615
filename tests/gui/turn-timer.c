/* Preloaded into the window by its benchmark. It appends to $MULLION_TURNS the processor time of
 * each turn of the main loop, which a busy machine changes less than the time on the clock. */
#include <dlfcn.h>
#include <fcntl.h>
#include <poll.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>
#include <unistd.h>

#define MS_PER_S 1e3
#define NS_PER_MS 1e6

void *cairo_xlib_surface_create(void *display, unsigned long drawable, void *visual, int width,
                                int height);

static bool has_painted;

static double
read_ms(clockid_t clock)
{
    struct timespec now;

    clock_gettime(clock, &now);
    return (double)now.tv_sec * MS_PER_S + (double)now.tv_nsec / NS_PER_MS;
}

/* GDK makes such a surface for each frame. */
void *
cairo_xlib_surface_create(void *display, unsigned long drawable, void *visual, int width,
                          int height)
{
    __typeof__(&cairo_xlib_surface_create) real = dlsym(RTLD_NEXT, "cairo_xlib_surface_create");

    has_painted = true;
    return real(display, drawable, visual, width, height);
}

/* One line a turn, from the first frame on: the main thread's time, and the whole process's. */
int
poll(struct pollfd *fds, nfds_t nfds, int timeout)
{
    static int turns = -1;
    const struct timespec wait = {timeout / (int)MS_PER_S,
                                  timeout % (int)MS_PER_S * (long)NS_PER_MS};

    /* Xlib waits on its one socket in the middle of a turn; the main loop waits on several. */
    if (has_painted && nfds > 1 && gettid() == getpid()) {
        if (turns < 0)
            turns = open(getenv("MULLION_TURNS"), O_WRONLY | O_APPEND | O_CREAT | O_CLOEXEC, 0600);
        dprintf(turns, "%.1f %.1f\n", read_ms(CLOCK_THREAD_CPUTIME_ID),
                read_ms(CLOCK_PROCESS_CPUTIME_ID));
    }
    return ppoll(fds, nfds, timeout < 0 ? NULL : &wait, NULL);
}

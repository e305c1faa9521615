#include "base/posix/process.h"

#include <errno.h>
#include <glib-unix.h>
#include <signal.h>
#include <sys/resource.h>
#include <unistd.h>

guint
mln_process_watch_signal(MlnSignal which, GSourceFunc func, gpointer data)
{
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP};

    return g_unix_signal_add(numbers[which], func, data);
}

void
mln_process_allow_background(void)
{
    (void)signal(SIGTTIN, SIG_IGN);
}

void
mln_process_survive_closed_pipes(void)
{
    (void)signal(SIGPIPE, SIG_IGN);
}

gboolean
mln_process_stderr_is_terminal(void)
{
    return isatty(STDERR_FILENO);
}

guint
mln_process_raise_file_limit(void)
{
    struct rlimit limit = {G_MAXINT, G_MAXINT};

    if (getrlimit(RLIMIT_NOFILE, &limit) == 0 &&
        setrlimit(RLIMIT_NOFILE, &(struct rlimit){limit.rlim_max, limit.rlim_max}) == 0)
        limit.rlim_cur = limit.rlim_max;
    return MIN(limit.rlim_cur, G_MAXINT);
}

int
mln_process_get_id(void)
{
    return getpid();
}

gboolean
mln_process_is_running(int id)
{
    return id > 0 && (kill(id, 0) == 0 || errno == EPERM);
}

char *
mln_process_dup_name(int id)
{
    g_autofree char *path = g_strdup_printf("/proc/%d/comm", id);
    char *name = NULL;

    return g_file_get_contents(path, &name, NULL, NULL) ? g_strchomp(name) : NULL;
}

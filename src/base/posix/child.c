#include "base/posix/child.h"

#include <signal.h>
#include <sys/prctl.h>
#include <unistd.h>

static void
set_up_child(gpointer parent)
{
    (void)setsid();
    (void)signal(SIGPIPE, SIG_DFL);
    if (prctl(PR_SET_PDEATHSIG, SIGKILL) != 0 || getppid() != GPOINTER_TO_INT(parent))
        _exit(EXIT_FAILURE);
}

void
mln_child_tie(GSubprocessLauncher *launcher)
{
    (void)signal(SIGPIPE, SIG_IGN);
    g_subprocess_launcher_set_child_setup(launcher, set_up_child, GINT_TO_POINTER(getpid()), NULL);
}

void
mln_child_kill(GSubprocess *child)
{
    const char *identifier = g_subprocess_get_identifier(child);
    const pid_t id = identifier != NULL ? (pid_t)g_ascii_strtoll(identifier, NULL, 10) : 0;

    if (id > 1)
        (void)kill(-id, SIGKILL);
}

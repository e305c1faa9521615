/* Child processes that never outlive this one. For the main thread, as a child is tied to the
 * thread that starts it. */
#pragma once

#include <gio/gio.h>

/* The launcher's children are killed when this process ends, even by a crash. They have no
 * terminal, so Ctrl+C does not reach them. Writing to one that has ended is an error, and no longer
 * a signal. */
void mln_child_tie(GSubprocessLauncher *launcher);
/* Kills such a child, with whatever it has started. */
void mln_child_kill(GSubprocess *child);

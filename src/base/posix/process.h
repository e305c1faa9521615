/* This process: its signals, its limits and its standard streams. */
#pragma once

#include <glib.h>

#define MLN_FD_STDIN 0

typedef enum {
    MLN_SIGNAL_INTERRUPT, /* Ctrl+C */
    MLN_SIGNAL_TERMINATE,
    MLN_SIGNAL_HANG_UP,
} MlnSignal;

/* Calls `func` on the default main context. Gives the ID of the source; once that is removed, the
 * signal has its usual effect again. */
guint mln_process_watch_signal(MlnSignal which, GSourceFunc func, gpointer data);
/* In the background of a shell, reading the terminal then fails instead of stopping the process. */
void mln_process_allow_background(void);
/* Writing to a pipe that nobody reads then fails instead of ending the process. */
void mln_process_survive_closed_pipes(void);

/* The rest may be called from any thread. */

gboolean mln_process_stderr_is_terminal(void);
/* Raises the limit on open files as far as is allowed, and gives it. */
guint mln_process_raise_file_limit(void);

int mln_process_get_id(void);
/* About any process of this computer. The name is a new string, or NULL if it cannot be told. */
gboolean mln_process_is_running(int id);
char *mln_process_dup_name(int id);

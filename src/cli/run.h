/* Running work to its end from the command line, and printing what came of it. */
#pragma once

#include "cli/cli.h"

/* Runs the main loop until `*finished`, calling `draw` now and then for the progress line. The
 * first SIGINT or SIGTERM calls `cancel`, after which the work must still finish; a second ends the
 * program. */
void mln_cli_wait(const gboolean *finished, GSourceFunc draw, GSourceOnceFunc cancel,
                  gpointer data);

/* Runs the job with --dry-run and progress, and prints nothing. */
void mln_cli_run_job(const MlnCli *self, MlnJob *job);
/* One JSON line for each display, or a table with the failures on standard error. */
void mln_cli_print_job(const MlnCli *self, MlnJob *job);
MlnExit mln_cli_get_exit(MlnJob *job);
/* All three. */
MlnExit mln_cli_run(const MlnCli *self, MlnJob *job);
/* The same for a job that writes: a display whose replies contradict its profile is left alone, or
 * with --yes is warned about. */
MlnExit mln_cli_run_write_job(const MlnCli *self, MlnJob *job);

/* Running work to its end from the command line, and printing what came of it. */
#pragma once

#include "cli/cli.h"

/* Runs the main loop until `*finished`, calling `draw`, if any, now and then for the progress line.
 * The first SIGINT or SIGTERM calls `cancel`, after which the work must still finish; a second ends
 * the program. */
void mln_cli_wait(const gboolean *finished, GSourceFunc draw, GSourceOnceFunc cancel,
                  gpointer data);

/* Runs a job that only reads, with progress, and prints nothing. */
void mln_cli_run_job(MlnJob *job);
/* On standard error, a line for each cause. */
void mln_cli_print_failures(MlnJob *job);
/* One JSON line for each display, or a table with the failures on standard error. */
void mln_cli_print_job(const MlnCli *self, MlnJob *job);
MlnExit mln_cli_get_exit(MlnJob *job);
/* All three, for any job, after the checks of jobs/preflight.h, and with --yes and --dry-run. A
 * NULL job is one that could not be made, with `error` set. */
MlnExit mln_cli_run(const MlnCli *self, MlnJob *job, GError **error);
/* The same, and takes the job. */
MlnExit mln_cli_run_new(const MlnCli *self, MlnJob *taken, GError **error);

/* The failures of a job, sorted by cause, so that a busy port is told once and not for each display
 * on it. For the main thread. */
#pragma once

#include "jobs/job.h"

/* Displays that failed in the same words. Where they were not heard from, the words may differ in
 * the monitor ID or in the address; `message` then lists those. */
typedef struct {
    GPtrArray *items; /* MlnJobItem, in the job's order, each with a reference */
    char *message;
} MlnFailure;

/* MlnFailure, in the order of each one's first display. The caller owns the array, which owns them.
 */
GPtrArray *mln_job_dup_failures(MlnJob *job);
/* "Lobby 1", or "9 displays (Lobby 1, Lobby 2, …)" with at most `limit` names. */
char *mln_failure_dup_names(const MlnFailure *self, guint limit);

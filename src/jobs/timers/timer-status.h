/* Each timer's next time and last result. For the main thread. Times are seconds since 1970. */
#pragma once

#include "jobs/timers/timer-ledger.h"

typedef struct {
    MlnTimer *timer;
    char *preset;
    char *at;            /* "19:30" */
    char *days;          /* "mon,tue"; all seven for every day */
    gint64 next;         /* 0 for never */
    gint64 last_success; /* when all its displays last had it; 0 for never */
    MlnTimerRun *last;   /* or NULL */
} MlnTimerStatus;

/* MlnTimerStatus, in the site's order. Of timers that agree in all of `preset`, `at` and `days`,
 * only the first has one. The caller owns the array, which owns them. */
GPtrArray *mln_timer_statuses_new(MlnSite *site, MlnTimerLedger *ledger);
/* The same for a program that runs no timers, from this user's records and from the programs that
 * have the site open. Runs the main loop until they have answered, for two seconds at most.
 * `n_running` gets their number. */
GPtrArray *mln_timer_statuses_fetch(MlnSite *site, const char *path, guint *n_running);

/* MlnDisplay: those that the preset switches off, each with a reference. */
GPtrArray *mln_preset_dup_switched_off(MlnSite *site, MlnPreset *preset);
/* In local time: "Mon 2026-03-02 07:30". */
char *mln_timer_describe_time(gint64 time);

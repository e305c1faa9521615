/* Runs a site's timers, and follows its edits. Where several programs of one computer have the same
 * site file open, one of them runs each timer and all hear the result. docs/presets.md has the
 * rules. For the main thread, with a running main loop. Times are seconds since 1970. */
#pragma once

#include "jobs/timers/timer-status.h"
#include "site/store/store.h"

typedef enum {
    /* Runs nothing that was due before it started, and lets a service go first. */
    MLN_TIMER_ROLE_WINDOW,
    /* Also makes up for a timer that fell into a crash, a power cut or a short stop. */
    MLN_TIMER_ROLE_SERVICE,
} MlnTimerRole;

/* Signals, of which the first two lend a const MlnTimerRun * (G_TYPE_POINTER):
 * "ran", when a timer has run, here or in another program, and again when displays that were away
 * have had it; "missed", when one is too late to be run; "changed", when the statuses differ. */
#define MLN_TYPE_TIMER_RUNNER (mln_timer_runner_get_type())
G_DECLARE_FINAL_TYPE(MlnTimerRunner, mln_timer_runner, MLN, TIMER_RUNNER, GObject)

/* Holds the store. Dropping the runner stops it, and cancels its recalls. It learns from the
 * displays' states that one is back, so poll them. Results are kept in the folder "timers" of
 * $STATE_DIRECTORY, or else of $XDG_STATE_HOME/mullion; programs meet on abstract Unix sockets. */
MlnTimerRunner *mln_timer_runner_new(MlnStore *store, MlnTimerRole role);

/* As mln_timer_statuses_new(). */
GPtrArray *mln_timer_runner_dup_statuses(MlnTimerRunner *self);

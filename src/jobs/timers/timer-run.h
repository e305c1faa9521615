/* What came of one timer at one of its times. For the main thread. Times are seconds since 1970. */
#pragma once

#include <glib.h>

typedef enum {
    MLN_TIMER_RUNNING, /* or the program that ran it ended first */
    MLN_TIMER_DONE,
    MLN_TIMER_FAILED, /* for some displays, or with a `problem` for all */
    MLN_TIMER_MISSED, /* no program was there in time */
} MlnTimerOutcome;

typedef struct {
    char *display; /* its name */
    char *kind;    /* as from mln_error_get_kind() */
    char *message;
    gboolean waiting; /* it was away, and gets the preset when it is back */
} MlnTimerFailure;

typedef struct {
    char *preset;
    char *at;   /* "19:30" */
    gint64 due; /* when it was to run */
    MlnTimerOutcome outcome;
    guint n_displays;
    GPtrArray *failures; /* MlnTimerFailure; never NULL */
    char *problem;       /* why the preset could not be recalled at all, or NULL */
    guint n_reports;     /* 1 after the run, and more once displays that were away have had it */
    guint day;           /* the local date, as in timer-schedule.h */
    guint revision;      /* rises with each change, so that programs agree on the newest */
} MlnTimerRun;

/* A run that is MLN_TIMER_RUNNING. These copy the texts. */
MlnTimerRun *mln_timer_run_new(const char *preset, const char *at, guint day, gint64 due);
void mln_timer_run_add_failure(MlnTimerRun *self, const MlnTimerFailure *failure);
MlnTimerRun *mln_timer_run_ref(MlnTimerRun *self);
void mln_timer_run_unref(MlnTimerRun *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnTimerRun, mln_timer_run_unref)

/* Whether it is still running, or waits for a display. */
gboolean mln_timer_run_is_open(const MlnTimerRun *self);

/* "running", "done", "failed" or "missed". */
const char *mln_timer_outcome_get_name(MlnTimerOutcome outcome);
/* A translated sentence, with the first failures. It names neither the preset nor the time. */
char *mln_timer_run_describe(const MlnTimerRun *self);

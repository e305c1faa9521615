/* The one way from the window to a display. Every write passes the checks of confirm-destructive.c,
 * which may ask the user first, and then runs as a job. */
#pragma once

#include "gui/window.h"

/* Writes settings, or does an action, at the user's priority. With several displays the job bar
 * shows how it goes. The callback may be NULL, and then a failure on one display is a toast. */
void mln_window_write_async(MlnWindow *window, const GPtrArray *displays, const MlnValues *values,
                            GAsyncReadyCallback callback, gpointer data);
/* The same checks for a job of another kind that writes, which then runs in the job bar. `values`
 * tells the checks what it writes, as far as that is the same for all displays; it may be NULL. */
void mln_window_run_job_async(MlnWindow *window, MlnJob *job, const MlnValues *values,
                              GAsyncReadyCallback callback, gpointer data);
/* The same without the job bar, for a job that the caller shows itself. The program does not end
 * before it has. */
void mln_window_run_quiet_job_async(MlnWindow *window, MlnJob *job, GAsyncReadyCallback callback,
                                    gpointer data);
/* With the job bar, where `get_values` gives what the display at each index is to hold. */
void mln_window_run_varied_job(MlnWindow *window, MlnJob *job,
                               const MlnValues *(*get_values)(MlnJob *job, guint index));
/* Finishes any of them. The error is that of the first display that failed, with its name in front
 * if there are several, or G_IO_ERROR_CANCELLED if the user said no. */
gboolean mln_window_write_finish(GAsyncResult *result, GError **error);

/* For the checks. */

typedef struct {
    MlnWindow *window;
    GPtrArray *displays;
    MlnValues *values; /* never NULL */
    MlnJob *job;

    /*< private >*/
    GTask *task;
    GHashTable *own_values; /* by MlnDisplay, where they vary; else NULL */
    gboolean watched;
    guint next_check;
} MlnGuardedWrite;

/* A check ends with exactly one of the calls below, now or later. */
typedef void (*MlnWriteCheck)(MlnGuardedWrite *write);
/* In their order, ended by NULL. */
extern const MlnWriteCheck mln_write_checks[];

/* What this one of the displays is to hold. */
const MlnValues *mln_guarded_write_get_values(const MlnGuardedWrite *self, MlnDisplay *display);

void mln_guarded_write_proceed(MlnGuardedWrite *self);
/* The user has said no. */
void mln_guarded_write_cancel(MlnGuardedWrite *self);
/* Proceeds if the user picks `verb`. */
void mln_guarded_write_ask(MlnGuardedWrite *self, const char *heading, const char *body,
                           const char *verb);

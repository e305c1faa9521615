/* The recalls of timers that have come due. Each display gets them in their order, and waits for no
 * other display. One that was away gets them when it is back, unless they are outdated by then.
 * Nobody is there to be asked, so nothing is written through a wrong profile and nothing that
 * cannot be undone; a power-off goes ahead. For the main thread. */
#pragma once

#include "jobs/job.h"
#include "jobs/timers/timer-run.h"
#include "site/site.h"

typedef struct MlnRecallQueue MlnRecallQueue;
typedef struct MlnRecall MlnRecall;

/* A run has changed, and has a new revision. It is called from the main loop. */
typedef void (*MlnRecallFunc)(MlnTimerRun *run, gpointer data);

/* Holds the site. Freeing the queue removes its recalls. */
MlnRecallQueue *mln_recall_queue_new(MlnSite *site, MlnRecallFunc changed, gpointer data);
void mln_recall_queue_free(MlnRecallQueue *self);

/* Appends a recall, which the queue owns, and which does nothing until it is started. For each
 * display that it switches off, or gives every setting that an earlier one has, it outdates that
 * one. Those of the same `due` do not outdate each other. */
MlnRecall *mln_recall_queue_add(MlnRecallQueue *self, MlnPreset *preset, gint64 due);
/* Cancels what is under way, and frees it. */
void mln_recall_queue_remove(MlnRecallQueue *self, MlnRecall *recall);
/* A person has set the display, so no recall waits for it any longer. */
void mln_recall_queue_release(MlnRecallQueue *self, MlnDisplay *display);
/* Tries again the displays that are there and have not taken their preset. Call it now and then. */
void mln_recall_queue_retry(MlnRecallQueue *self);
gboolean mln_job_is_timer_recall(MlnJob *job);

/* Keeps `run` up to date from now on, and holds it. Of a run that another program has reported,
 * only the waiting displays are left to do. */
void mln_recall_start(MlnRecall *self, MlnTimerRun *run);
/* Waits for no display any longer. */
void mln_recall_give_up(MlnRecall *self);

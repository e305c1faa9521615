/* What a site's timers have done: each one's last run, its last success, and the last dates on
 * which it ran. Timers with the same preset and time of day share a record. Programs pass the
 * ledger to each other, and keep it in files. For the main thread. */
#pragma once

#include "jobs/timers/timer-run.h"
#include "site/timers/timer.h"

#include <json-glib/json-glib.h>

#define MLN_LEDGER_SIZE_MAX ((gsize)16 * 1024 * 1024)

typedef struct MlnTimerLedger MlnTimerLedger;

/* Holds the site. */
MlnTimerLedger *mln_timer_ledger_new(MlnSite *site);
void mln_timer_ledger_free(MlnTimerLedger *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnTimerLedger, mln_timer_ledger_free)

/* Whether anything that was merged has named the timer, even as one that has not run yet. */
gboolean mln_timer_ledger_knows(MlnTimerLedger *self, const MlnTimer *timer);
/* Borrowed, or NULL. */
MlnTimerRun *mln_timer_ledger_get_last(MlnTimerLedger *self, const MlnTimer *timer);
gint64 mln_timer_ledger_get_last_success(MlnTimerLedger *self, const MlnTimer *timer);
gboolean mln_timer_ledger_has_run(MlnTimerLedger *self, const MlnTimer *timer, guint day);
/* Takes a reference to the run, as the timer's last. Call it again when the run has changed. */
void mln_timer_ledger_note(MlnTimerLedger *self, const MlnTimer *timer, MlnTimerRun *run,
                           gint64 now);

/* A new object with the key "timers". */
JsonObject *mln_timer_ledger_to_json(MlnTimerLedger *self);
/* Takes up what is newer, and passes over what is faulty or of no timer of the site. Returns
 * whether there was a newer run. */
gboolean mln_timer_ledger_merge(MlnTimerLedger *self, JsonObject *json, gint64 now);

/* Where the program that saved a ledger stood. */
typedef struct {
    gint64 checked; /* it had seen to the timers up to this time */
    gint64 stopped; /* when it was ended on purpose, or 0 */
} MlnLedgerMark;

/* Each site file has one for this user's services and one for the windows. Loading merges it, and
 * returns the mark with which it was saved, or zeros. */
MlnLedgerMark mln_timer_ledger_load(MlnTimerLedger *self, const char *site_path, gboolean service,
                                    gint64 now);
gboolean mln_timer_ledger_save(MlnTimerLedger *self, const char *site_path, gboolean service,
                               MlnLedgerMark mark, GError **error);
/* A short text that is the same for every path to one site file. */
char *mln_timer_dup_site_id(const char *site_path);

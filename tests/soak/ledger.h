/* The truth about one simulated display: what it has held and when, what it was sent, and what was
 * asked for. It judges each set as it arrives. Hold the simulator's lock around every call. */
#pragma once

#include "sim/display/display.h"

typedef struct Ledger Ledger;

typedef enum {
    VERDICT_RIGHT,
    VERDICT_EARLIER, /* an earlier reply to the same question, which no reply can be told from */
    VERDICT_RESIZED, /* a text or list in a sound frame of the wrong length */
    VERDICT_OLD,     /* it was so, but too long ago */
    VERDICT_WRONG,
} Verdict;

/* Called for all but VERDICT_RIGHT, from any thread. */
typedef void (*LedgerReport)(Verdict verdict, gint64 since, const MlnSimDisplay *unit,
                             const char *what, gpointer data);

Ledger *ledger_new(MlnSimDisplay *unit, LedgerReport report, gpointer data);
void ledger_free(Ledger *self);
/* Adds how often each fault has struck in this round. */
void ledger_count_faults(const Ledger *self, guint faults[MLN_N_FAULTS]);
/* Forgets the past. Only while nothing is under way. */
guint ledger_count_broadcasts(const Ledger *self);
void ledger_close_round(Ledger *self);

/* As the display's own remote would. */
void ledger_change(Ledger *self, const MlnSetting *setting, const char *value);

/* A write is known by the time at which it started. */
void ledger_begin_write(Ledger *self, gint64 started_at, const MlnValues *values);
void ledger_end_write(Ledger *self, gint64 started_at, gboolean proven);

/* The display must have held the value at some moment since then. */
void ledger_check_value(Ledger *self, const char *what, const MlnSetting *setting,
                        const char *value, gint64 since);
/* The same, but a value counts as the display would take it: a list may be padded. */
void ledger_check_confirmed(Ledger *self, const MlnSetting *setting, const char *value,
                            gint64 since);
/* A value on show must not be one that Mullion itself has since overwritten. */
void ledger_check_current(Ledger *self, const MlnSetting *setting, const char *value);
/* Since then, the display must have said yes to a set of the command, or must not have. */
void ledger_check_status(Ledger *self, const MlnCommand *command, gboolean acknowledged,
                         gint64 since);

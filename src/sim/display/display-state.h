/* One simulated display: what it holds, and how it answers a request. No I/O. */
#pragma once

#include "protocol/codec.h"

typedef struct {
    const MlnProfile *profile;
    guint8 id;
    GTimeSpan boot_span; /* from power-on until it takes other commands */

    /*< private >*/
    GHashTable *initial; /* shared by all displays of the profile */
    MlnValues *changed;
    MlnValues *stale; /* reported instead of what it holds, until `stale_until` */
    gint64 stale_until;
    MlnValues *queued; /* by the parts of an action, until its last; or NULL */
    gint64 started_at; /* 0 if it has been on all along */
} MlnSimState;

void mln_sim_state_init(MlnSimState *self, const MlnProfile *profile, guint8 id,
                        GHashTable *initial);
void mln_sim_state_clear(MlnSimState *self);

/* NULL for a setting that it does not have, or a write-only one that was never written. */
const char *mln_sim_state_get(const MlnSimState *self, const char *name);
/* The canonical spelling of any value that the display could report, in range or not. */
char *mln_sim_state_check(const MlnSimState *self, const char *name, const char *text,
                          GError **error);
/* Changes a canonical value, as the display's own remote would. */
void mln_sim_state_set(MlnSimState *self, const char *name, const char *value, gint64 now);
/* The edition that its values make it: its protocol version, and the settings that it leaves out.
 */
MlnEdition mln_sim_state_get_edition(const MlnSimState *self);
gboolean mln_sim_state_is_on(const MlnSimState *self);
/* Whether one of the profile's "stay-awake" settings holds. */
gboolean mln_sim_state_stays_awake(const MlnSimState *self);
gboolean mln_sim_state_is_addressed(const MlnSimState *self, const MlnFrame *request);

/* `command` is the form or part that the request matches, or NULL. A report is made only for
 * MLN_STATUS_DONE. */
MlnStatus mln_sim_state_read(MlnSimState *self, const MlnCommand *command, gint64 now,
                             MlnFrame *report);
/* The old values are still reported for `stale_span`. */
MlnStatus mln_sim_state_write(MlnSimState *self, const MlnCommand *command,
                              const MlnPayload *payload, gint64 now, GTimeSpan stale_span);
/* Erases all but what belongs to the unit or its place on the chain. */
void mln_sim_state_reset(MlnSimState *self);
void mln_sim_state_restart(MlnSimState *self, gint64 now);

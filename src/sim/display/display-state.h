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
    gint64 started_at; /* 0 if it has been on all along */
} MlnSimPanel;

void mln_sim_panel_init(MlnSimPanel *self, const MlnProfile *profile, guint8 id,
                        GHashTable *initial);
void mln_sim_panel_clear(MlnSimPanel *self);

/* NULL for a setting that it does not have, or a write-only one that was never written. */
const char *mln_sim_panel_get(const MlnSimPanel *self, const char *name);
/* The canonical spelling of any value that the display could report, in range or not. */
char *mln_sim_panel_check(const MlnSimPanel *self, const char *name, const char *text,
                          GError **error);
/* Changes a canonical value, as the display's own remote would. */
void mln_sim_panel_set(MlnSimPanel *self, const char *name, const char *value, gint64 now);
gboolean mln_sim_panel_is_on(const MlnSimPanel *self);
/* Whether one of the profile's "stay-awake" settings holds. */
gboolean mln_sim_panel_stays_awake(const MlnSimPanel *self);
gboolean mln_sim_panel_is_addressed(const MlnSimPanel *self, const MlnFrame *request);

/* `command` is NULL where the request matches none. A report is made only for MLN_STATUS_DONE. */
MlnStatus mln_sim_panel_read(MlnSimPanel *self, const MlnCommand *command, gint64 now,
                             MlnFrame *report);
/* The old values are still reported for `stale_span`. */
MlnStatus mln_sim_panel_write(MlnSimPanel *self, const MlnCommand *command,
                              const MlnPayload *payload, gint64 now, GTimeSpan stale_span);
/* Erases all but what belongs to the unit or its place on the chain. */
void mln_sim_panel_reset(MlnSimPanel *self);
void mln_sim_panel_restart(MlnSimPanel *self, gint64 now);

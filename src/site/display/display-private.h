/* What the parts of MlnDisplay share: its configuration (display.c), its record of values
 * (display-values.c), and its reads and writes. */
#pragma once

#include "site/display/display-io.h"

struct _MlnDisplay {
    GObject parent;
    MlnDisplayConfig config; /* owns its strings */
    const MlnProfile *profile;
    char *misfit;              /* set while the profile is the generic one */
    MlnConnection *connection; /* weak, as is the site */
    struct _MlnSite *site;

    guint epoch;  /* see mln_display_get_epoch() */
    GList *tasks; /* GTask: the reads and writes under way */
    MlnState state;
    char *state_problem;
    gint64 last_seen;
    guint wakers;          /* power-on writes under way */
    gint64 booting_until;  /* monotonic; until then a refusal means "not yet" */
    char *wait;            /* see mln_display_get_wait() */
    gboolean mac_outdated; /* the stored one is that of a former panel */
    GArray *record;        /* NULL until something is known */
};

/* checked-profile.c */
void mln_display_weigh_reply(MlnDisplay *self, const MlnRequestResult *result);

/* display.c */

void mln_display_set_connection(MlnDisplay *self, MlnConnection *connection);
void mln_display_set_state(MlnDisplay *self, MlnState state, const char *problem);
void mln_display_emit_value_changed(MlnDisplay *self, const char *name);
void mln_display_drop_generic_profile(MlnDisplay *self);
/* Fails unless the display has a connection and a profile. */
gboolean mln_display_get_target(MlnDisplay *self, MlnTarget *target, GError **error);

/* display-task.c */

/* The task of a read or a write. It has a cancellable of its own, which follows `cancellable` and
 * also fires when the epoch ends. */
GTask *mln_display_task_new(MlnDisplay *self, GCancellable *cancellable,
                            GAsyncReadyCallback callback, gpointer data);
/* For a write that has itself ended the epoch, and has not failed by that. */
void mln_display_task_follow_epoch(GTask *task);
/* Takes the result. */
void mln_display_task_return(GTask *task, MlnDisplayResult *result);
/* Starts a new epoch, and cancels the tasks of the old one. */
void mln_display_end_epoch(MlnDisplay *self);

/* display-values.c */

/* Drops all that is known, an unknown family too, and starts a new epoch. */
void mln_display_forget(MlnDisplay *self);
/* Drops the settings' values, and keeps the display's identity. */
void mln_display_forget_settings(MlnDisplay *self);
void mln_display_note_read(MlnDisplay *self, const MlnCommand *command,
                           const MlnRequestResult *result);
void mln_display_note_write(MlnDisplay *self, const MlnCommand *command,
                            const MlnRequestResult *result);
/* Sets the state from the power value and from whether it is being woken. */
void mln_display_update_state(MlnDisplay *self);
/* Each begin is matched by one end, within one epoch. `error` may be NULL. */
void mln_display_begin_write(MlnDisplay *self, const char *name, const char *value);
void mln_display_end_write(MlnDisplay *self, const char *name, const GError *error,
                           MlnConfirmation proof);

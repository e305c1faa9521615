/* The one policy on what the user must hear before a job writes. The window asks, and mullionctl
 * refuses or warns; neither decides what is a concern. For the main thread. */
#pragma once

#include "jobs/job.h"

/* In the order in which they are looked for. */
typedef enum {
    /* The backup to be restored seems to be another site's: see jobs/backup/backup-origin.h. */
    MLN_CONCERN_FOREIGN_BACKUP = 1 << 0,
    /* The replies contradict the profile: see jobs/detect/profile-verify.h. The job itself leaves
     * such a display alone until the profile is accepted or switched. */
    MLN_CONCERN_WRONG_PROFILE = 1 << 1,
    MLN_CONCERN_DESTRUCTIVE = 1 << 2,
    /* The display may leave the network in standby: see mln_display_dup_power_off_warning(). */
    MLN_CONCERN_POWER_OFF = 1 << 3,
} MlnConcernKind;

typedef struct {
    MlnConcernKind kind;
    GPtrArray *displays;       /* MlnDisplay: those that it is about, at least one */
    const MlnSetting *setting; /* the one that is destructive */
    char *origin;              /* of a foreign backup: the sentence that says so */
} MlnConcern;

void mln_concern_free(MlnConcern *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnConcern, mln_concern_free)

/* The user goes ahead, and is not to be asked about these displays' profiles or standby again. */
void mln_concern_accept(const MlnConcern *self);

/* Looks for the first concern whose kind is not among `settled`, and reads what it must for that.
 * Call it again after each answer. A job that only reads, is a dry run or is forced has none. */
void mln_preflight_async(MlnJob *job, MlnConcernKind settled, GCancellable *cancellable,
                         GAsyncReadyCallback callback, gpointer data);
/* Sets `concern` to one that the caller frees, or to NULL if the job may run. Fails only if it was
 * cancelled. */
gboolean mln_preflight_finish(MlnJob *job, GAsyncResult *result, MlnConcern **concern,
                              GError **error);

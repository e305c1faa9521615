/* What detection found out about one monitor ID. It owns its error, its array and its texts; the
 * profiles belong to the catalog. */
#pragma once

#include "jobs/detect/profile-ranking.h"

typedef struct {
    GError *error; /* why there is no profile; NULL if there is one */
    guint8 id;
    MlnFraming framing;
    const MlnProfile *profile;
    GPtrArray *candidates; /* MlnProfile: those that it may have; empty if none fits */
    char *model;           /* or NULL */
    gboolean answered;
    gboolean standby; /* it says that it is off */
    gboolean awake;   /* it reports its settings */

    /* Where it answered and no profile fits. Each of the last three may be NULL even then. */
    gboolean unknown;
    const MlnProfile *nearest;
    char *against; /* what speaks against the nearest, for scripts */
    char *reasons; /* the same for people */
} MlnDetection;

/* Takes `failure`: that of a display that did not answer. */
MlnDetection *mln_detection_new(guint8 id, GError *failure);
/* With `chosen`, the only question is whether the replies contradict that profile. `profile` is
 * then the one that they clearly fit instead. Without such a one, they are `unknown` if they
 * clearly do not fit the chosen, which is then the `nearest`. */
MlnDetection *mln_detection_new_from_ranking(guint8 id, MlnFraming framing,
                                             const MlnProfileRanking *ranking,
                                             const MlnProfile *chosen);
void mln_detection_free(MlnDetection *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnDetection, mln_detection_free)

char *mln_detection_dup_candidates(const MlnDetection *self, const char *separator);
/* For people, where a display that is on has no profile: the nearest and why it is not that one, or
 * those that fit alike. */
char *mln_detection_dup_misfit(const MlnDetection *self);

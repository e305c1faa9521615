/* The profiles of one framing, ranked by how well a display's replies fit each one's own data. It
 * says what to ask next, and does no I/O. Arrays that it gives are the caller's; the profiles in
 * them are the catalog's. */
#pragma once

#include "protocol/profile/profile.h"

/* The one read that every family answers, in standby too. */
#define MLN_OPCODE_POWER 0x19

typedef struct MlnProfileRanking MlnProfileRanking;

typedef enum {
    MLN_GOAL_PROFILE,
    MLN_GOAL_MODEL,          /* the profile, and the model even where that is clear without */
    MLN_GOAL_BETTER_PROFILE, /* enough to overrule someone's choice */
} MlnGoal;

MlnProfileRanking *mln_profile_ranking_new(MlnFraming framing, MlnGoal goal);
void mln_profile_ranking_free(MlnProfileRanking *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnProfileRanking, mln_profile_ranking_free)

/* `reply` is a report or a refusal, or NULL for silence. */
void mln_profile_ranking_add_reply(MlnProfileRanking *self, const MlnFrame *question,
                                   const MlnFrame *reply);
/* Sets the opcode and payload of a harmless read. FALSE once more replies would change nothing. */
gboolean mln_profile_ranking_next_probe(const MlnProfileRanking *self, MlnFrame *question);

/* MlnProfile: those that fit best. More than one is a tie. */
GPtrArray *mln_profile_ranking_dup_best(const MlnProfileRanking *self);
/* The model text as this profile reads it, or NULL. */
const char *mln_profile_ranking_get_model(const MlnProfileRanking *self, const MlnProfile *profile);
/* Whether the display says that it is off. */
gboolean mln_profile_ranking_is_standby(const MlnProfileRanking *self);
/* Whether the display is on and reports its settings. */
gboolean mln_profile_ranking_is_awake(const MlnProfileRanking *self);

/* Whether the most telling reads are in, and no profile fits them better than this one. */
gboolean mln_profile_ranking_confirms(const MlnProfileRanking *self, const MlnProfile *chosen);
/* The profile that clearly fits where this one clearly does not, or NULL. */
const MlnProfile *mln_profile_ranking_find_better(const MlnProfileRanking *self,
                                                  const MlnProfile *chosen);

/* NULL where the profile has none, or one that might be a write to another family. */
const MlnOpcode *mln_profile_ranking_find_model_read(const MlnProfile *profile);
/* MlnProfile: every one of this framing. */
GPtrArray *mln_profile_ranking_dup_profiles(MlnFraming framing);

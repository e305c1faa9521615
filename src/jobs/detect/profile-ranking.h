/* Decides from a display's replies which profile of one framing it has, if any, and says what to
 * ask next. It does no I/O. Arrays that it gives are the caller's; the profiles in them are the
 * catalog's. A fit is lent until the next reply. */
#pragma once

#include "jobs/detect/profile-fit.h"

typedef struct MlnProfileRanking MlnProfileRanking;

typedef enum {
    MLN_GOAL_PROFILE,
    MLN_GOAL_BETTER_PROFILE, /* enough to overrule someone's choice */
} MlnGoal;

typedef enum {
    MLN_VERDICT_NAMED,
    MLN_VERDICT_TIE,     /* the evidence is as good for several */
    MLN_VERDICT_HIDDEN,  /* it is in standby or reports no settings, so there is no evidence */
    MLN_VERDICT_UNKNOWN, /* none of these */
} MlnVerdict;

/* `profiles` holds MlnProfile, all of one framing, and may be empty. */
MlnProfileRanking *mln_profile_ranking_new(const GPtrArray *profiles, MlnGoal goal);
void mln_profile_ranking_free(MlnProfileRanking *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MlnProfileRanking, mln_profile_ranking_free)

/* Another display had this model name and this profile. The same name again settles it. */
void mln_profile_ranking_expect(MlnProfileRanking *self, const MlnProfile *profile,
                                const char *model);
/* `reply` is a report or a refusal, or NULL for silence. */
void mln_profile_ranking_add_reply(MlnProfileRanking *self, const MlnFrame *question,
                                   const MlnFrame *reply);
/* Sets the opcode and payload of a harmless read. FALSE once more replies would change nothing. */
gboolean mln_profile_ranking_next_probe(const MlnProfileRanking *self, MlnFrame *question);

MlnVerdict mln_profile_ranking_get_verdict(const MlnProfileRanking *self);
/* MlnProfile: the one that is named, or those of a tie, or those that may be hidden. Else none. */
GPtrArray *mln_profile_ranking_dup_best(const MlnProfileRanking *self);
/* The fit with the least against it; NULL if there are no profiles. */
const MlnProfileFit *mln_profile_ranking_get_nearest(const MlnProfileRanking *self);
/* NULL for a profile that is not among the ranking's. */
const MlnProfileFit *mln_profile_ranking_get_fit(const MlnProfileRanking *self,
                                                 const MlnProfile *profile);
/* Whether the display says that it is off. */
gboolean mln_profile_ranking_is_standby(const MlnProfileRanking *self);
/* Whether the display is on and reports its settings. */
gboolean mln_profile_ranking_is_awake(const MlnProfileRanking *self);

/* Whether the most telling reads are in, and nothing in them speaks against this profile. */
gboolean mln_profile_ranking_confirms(const MlnProfileRanking *self, const MlnProfile *chosen);
/* The profile that clearly fits where this one clearly does not, or NULL. */
const MlnProfile *mln_profile_ranking_find_better(const MlnProfileRanking *self,
                                                  const MlnProfile *chosen);
/* Whether the reports contradict this profile by more than a model's oddities would. */
gboolean mln_profile_ranking_contradicts(const MlnProfileRanking *self, const MlnProfile *chosen);

/* NULL where the profile has none, or one that might be a write to another family. */
const MlnOpcode *mln_profile_ranking_find_model_read(const MlnProfile *profile);
/* MlnProfile: every one of this framing. */
GPtrArray *mln_profile_ranking_dup_profiles(MlnFraming framing);

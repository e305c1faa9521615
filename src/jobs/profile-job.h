/* A job whose steps need each display's profile. For the main thread. */
#pragma once

#include "jobs/job.h"

/* As mln_job_new(). Before its first step, a display with no profile is detected. In a job that
 * writes, a profile that someone chose is checked (jobs/detect/profile-verify.h), and a display
 * that contradicts it fails as invalid unless the job is forced. */
MlnJob *mln_profile_job_new(MlnJobKind kind, const char *title, const GPtrArray *displays,
                            MlnStep first, gpointer job_data, GDestroyNotify destroy);

/* Nobody is there to force the job, so its failures do not suggest that. */
void mln_profile_job_set_unattended(MlnJob *job);

/* Whether a wrong profile matters to this item. It does not to a read, a dry run or a bare
 * power-on. */
gboolean mln_job_item_heeds_profile(MlnJobItem *item);
/* Whether the job also spends reads on checking it. */
gboolean mln_job_item_may_check_profile(MlnJobItem *item);
/* Whether that comes before these values are written: the profile has not been checked, or they
 * lock or destroy and the check is old. `values` may be NULL. */
gboolean mln_job_item_needs_profile_check(MlnJobItem *item, const MlnValues *values);
/* Why the job must not write to the display with its profile, or NULL. */
char *mln_job_item_dup_objection(MlnJobItem *item);

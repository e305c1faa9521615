/* Bringing a display to a wanted state while writing only what differs. */
#pragma once

#include "jobs/job.h"

/* A last step. It goes stage by stage (power-on, source, modes, the rest), and reads each stage
 * after the one before is written, since a new source brings its own picture. Names and values that
 * this display cannot take are skipped, with the reason. The answer's values are those that were
 * written.
 *
 * Once power and source are right, a setting that the display turns down does not hold up the
 * others; the item then fails with the first such error. */
void mln_job_item_write_changed(MlnJobItem *item, const MlnValues *wanted);
/* The same for a whole set-up, of which any display lacks a part: what it will not tell is skipped
 * too, instead of being written unseen. */
void mln_job_item_write_changed_readable(MlnJobItem *item, const MlnValues *wanted);
/* The same for a restore. A value that cannot be written, or to whose read no answer comes, is not
 * skipped: the rest is written, and the item fails with the names of all that were not. */
void mln_job_item_write_back(MlnJobItem *item, const MlnValues *saved);

/* Why this family cannot take the value as a setting, or NULL if it can. */
char *mln_profile_dup_write_obstacle(const MlnProfile *profile, const char *name,
                                     const char *value);

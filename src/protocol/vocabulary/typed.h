/* Settings and values as people type them, turned into the canonical spellings. A shell, a preset
 * that was written by hand and any other source of text are all read by these. Any thread may call
 * them, and the caller frees what is not `const`. */
#pragma once

#include "protocol/profile/profile.h"
#include "protocol/values.h"

/* Names: typed-name.c */

/* The name of the setting that `typed` is the name or label of, in any letter case. The settings of
 * `profiles` (MlnProfile; may be NULL) go before the rest of the vocabulary. NULL if there is none,
 * and NULL with an error if there are several. */
char *mln_typed_dup_setting_name(const GPtrArray *profiles, const char *typed, GError **error);
/* Adds to an error which settings of `profiles` a misspelling or a synonym may stand for. */
void mln_typed_suggest_setting(const GPtrArray *profiles, const char *typed, GError **error);

/* Values: typed-value.c */

/* As mln_field_check(), and also takes labels ("HDMI 2"), units ("50%", "10 s"), "true", "mon-fri"
 * and "7:30 pm". A plus sign is refused where no value is negative, since it may mean a step. The
 * error suggests what a misspelling may stand for. */
char *mln_typed_read_value(const MlnField *field, const char *typed, GError **error);
/* Refuses the same sign in the words for a preset, which has no steps to point to. */
gboolean mln_typed_check_preset_sign(const MlnField *field, const char *typed, GError **error);
/* The size of a step such as "5" or "10%", for a field that holds a number. */
gboolean mln_typed_read_step(const MlnField *field, const char *typed, int *size, GError **error);
/* A copy with all that the profile understands in its canonical spelling, and the rest as typed. */
MlnValues *mln_typed_respell(const MlnProfile *profile, const MlnValues *typed);

/* What a setting does, in one plain line. Each function gives NULL for a setting whose label says
 * enough. The text lives as long as the profile, and any thread may ask. */
#pragma once

#include "protocol/profile/profile.h"

/* Translated, and true of every family. */
const char *mln_vocabulary_get_explanation(const char *name);
/* Translated. The profile's own line takes the place of the general one. */
const char *mln_setting_get_explanation(const MlnSetting *setting);
const char *mln_setting_get_untranslated_explanation(const MlnSetting *setting);

/* The table of general lines, for the test that checks it. */
typedef struct {
    const char *name; /* as in MlnTerm */
    const char *text;
} MlnExplanation;

extern const MlnExplanation mln_explanations[];
extern const gsize mln_n_explanations;

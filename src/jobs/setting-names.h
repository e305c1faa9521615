/* Which settings someone means, for a choice of displays (MlnDisplay) of any mix of families. For
 * the main thread; the caller owns what is returned. */
#pragma once

#include "site/display/display.h"

/* Fails for a name that is no setting at all: not in the vocabulary, nor in a display's profile.
 * The error suggests what may have been meant. */
gboolean mln_settings_check_name(const GPtrArray *displays, const char *name, GError **error);
/* The names that these names or labels stand for, in any letter case, checked in the same way. */
GStrv mln_settings_read_names(const GPtrArray *displays, const char *const *typed, GError **error);
/* Sorts "NAME=VALUE" into `values`, and "NAME+=N" and "NAME-=N" into `steps`. With `actions`, a
 * bare name is taken too; an action among settings, or the reverse, is an error. */
gboolean mln_settings_read_pairs(const GPtrArray *displays, const char *const *typed,
                                 gboolean actions, MlnValues *values, MlnValues *steps,
                                 GError **error);

/* Every profile there is: the built-in ones, and the user's own from
 * mullion/profiles in $XDG_DATA_HOME and then in each of $XDG_DATA_DIRS. The first folder that has
 * a name wins. The catalog owns all that it returns, until the program ends. Any thread may call
 * it. */
#pragma once

#include "protocol/profile/profile.h"

/* The error lists the names that there are. */
const MlnProfile *mln_catalog_find(const char *name, GError **error);
/* MlnProfile, sorted by name. */
const GPtrArray *mln_catalog_get_all(void);
/* One message for each of the user's files that was refused, and for each warning about one that
 * loaded. */
const char *const *mln_catalog_get_problems(void);

/* For people: a built-in profile's title is translated. */
const char *mln_catalog_get_title(const MlnProfile *profile);

/* What can be said to a display whose family is unknown: the few commands that every known family
 * has in one place and with one meaning. Power is the only one that is written. Any thread may
 * call these. */
#pragma once

#include "protocol/profile/profile.h"

/* It lives until the program ends. Its name is "auto", which no profile file may have, and the
 * catalog does not list it. */
const MlnProfile *mln_profile_get_generic(MlnFraming framing);
/* FALSE for NULL. */
gboolean mln_profile_is_generic(const MlnProfile *profile);

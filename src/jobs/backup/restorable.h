/* Which of the values that a display reports make up its set-up, and so are worth writing back. */
#pragma once

#include "site/display/display.h"

/* Whether the setting can be read, and later be written again without harm. */
gboolean mln_setting_is_restorable(const MlnSetting *setting);

/* Those of a display's `values` that can be kept and have none of the traits `without`. A value
 * that is not in force is left out too, such as a gain while the color temperature is a fixed one:
 * the display would refuse it. */
MlnValues *mln_values_dup_restorable(const MlnProfile *profile, const MlnValues *values,
                                     MlnTraits without);

/* The MlnDisplay objects that can be read, which is all but the broadcasts. Fails if none can. */
GPtrArray *mln_displays_dup_readable(const GPtrArray *displays, GError **error);

/* The error of a display whose settings cannot be reached. */
GError *mln_standby_error_new(void);

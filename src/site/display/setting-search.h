/* Finds settings and actions by what people type. Any thread may search. */
#pragma once

#include "site/display/common-setting.h"

/* Those of the MlnCommonSetting `settings` that have every word of the query in their label, name,
 * topic, explanation or values, whatever the case and the accents. The best come first. The caller
 * owns the array, which borrows the settings. A query with no word in it finds nothing. */
GPtrArray *mln_common_settings_search(const GPtrArray *settings, const char *query);

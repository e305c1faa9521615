/* The keys "timers" and "holidays" of the site file. For the main thread. */
#pragma once

#include "site/site.h"

#include <json-glib/json-glib.h>

/* The keys of a timer, up to a NULL. */
extern const char *const mln_timer_keys[];

/* Into a site that has its presets. Errors start with the place: "timers[1].at: ". */
gboolean mln_site_read_timers(MlnSite *site, JsonObject *root, GError **error);
/* The text of a JSON object with those of the two keys that hold anything. */
char *mln_site_format_timers(MlnSite *site);

/* What the name of a display, wall, preset or group may be. */
#pragma once

#include <glib.h>

gboolean mln_name_check(const char *name, GError **error);
/* Returns whether the name differs from the one that `*slot` held. */
gboolean mln_set_str(char **slot, const char *name);
/* Sorts an array of names for people: by the locale, and "Floor 2" before "Floor 10". */
void mln_names_sort(GPtrArray *names);

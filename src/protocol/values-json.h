/* Settings and their values as a JSON object, for files and for the programs' output. Any
 * thread may call these. */
#pragma once

#include "protocol/profile/profile.h"
#include "protocol/values.h"

#include <json-glib/json-glib.h>

/* Adds each member of the object. Errors start with the key. */
gboolean mln_values_read_members(JsonObject *object, MlnValues *values, GError **error);
/* Adds what the entry's required "values" holds. Errors start with the key. */
gboolean mln_values_read_json(JsonObject *entry, MlnValues *values, GError **error);

/* A value becomes a number if the profile's setting is one. Where the profile is NULL or lacks the
 * name, it does if it is spelled as one. A NULL value becomes null. */
void mln_json_set_value(JsonObject *object, const MlnProfile *profile, const char *name,
                        const char *value);
/* The caller owns the object. */
JsonObject *mln_values_to_json(const MlnProfile *profile, const MlnValues *values);

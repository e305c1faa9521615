/* Settings and their values as the "values" object of a preset's or a backup's entry. */
#pragma once

#include "protocol/values.h"

#include <json-glib/json-glib.h>

/* Adds what the entry's required "values" holds. Errors start with the key. */
gboolean mln_values_read_json(JsonObject *entry, MlnValues *values, GError **error);
JsonObject *mln_values_to_json(const MlnValues *values);

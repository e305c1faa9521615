/* The keys of a site file that this version does not know. They wait on the object that they
 * belong to, as the text of a JSON object, until the next save. */
#pragma once

#include <json-glib/json-glib.h>

/* The members of `source` that are not among the `known` keys, after those of `earlier` (which may
 * be NULL). NULL if there are none. */
char *mln_unknown_keys_collect(JsonObject *source, const char *const *known, const char *earlier);
/* `extra` may be NULL. */
void mln_unknown_keys_restore(JsonObject *target, const char *unknown_keys);

/* One GObject may stand for two JSON objects. */
typedef enum {
    MLN_UNKNOWN_KEYS_OWN,
    MLN_UNKNOWN_KEYS_CABLING,
} MlnUnknownKeysSlot;

/* Adds to what the object has. */
void mln_unknown_keys_keep(gpointer object, MlnUnknownKeysSlot part, JsonObject *source,
                           const char *const *known);
const char *mln_unknown_keys_get(gpointer object, MlnUnknownKeysSlot part);
/* The keys that were known in that place; NULL unless the object has unknown ones. */
const char *const *mln_unknown_keys_get_known(gpointer object, MlnUnknownKeysSlot part);
void mln_unknown_keys_copy(gpointer from, gpointer to);

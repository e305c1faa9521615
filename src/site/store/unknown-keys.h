/* The keys of a site file that this version does not know. They wait on the object that they
 * belong to, as the text of a JSON object, until the next save. */
#pragma once

#include <json-glib/json-glib.h>

/* The members of `source` that are not among the `known` keys, after those of `earlier` (which may
 * be NULL). NULL if there are none. */
char *mln_extra_collect(JsonObject *source, const char *const *known, const char *earlier);
/* `extra` may be NULL. */
void mln_extra_restore(JsonObject *target, const char *extra);

/* One GObject may stand for two JSON objects. */
typedef enum {
    MLN_EXTRA_OWN,
    MLN_EXTRA_CABLING,
} MlnExtraPart;

/* Adds to what the object has. */
void mln_extra_keep(gpointer object, MlnExtraPart part, JsonObject *source,
                    const char *const *known);
const char *mln_extra_get(gpointer object, MlnExtraPart part);
void mln_extra_copy(gpointer from, gpointer to);

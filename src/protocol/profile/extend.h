/* Joins the JSON of a profile to that of the profile that it extends. Private to the loader. */
#pragma once

#include "base/json.h"

#define MLN_PROFILE_RESOURCES "/org/mullion/Mullion/profiles/"

/* Gives a new reference to the whole profile, which is `file` itself if that extends nothing.
 * `others` maps names to the JsonObject of the user's profiles, and may be NULL. */
JsonObject *mln_profile_extend(JsonObject *file, GHashTable *others, GError **error);

/* Adds each member of `from` to `to`, in place of one with the same key. They share the values. */
void mln_json_object_overlay(JsonObject *to, JsonObject *from);

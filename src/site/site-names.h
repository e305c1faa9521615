/* The names of a site's displays, groups, walls and presets as people type them: in any letter
 * case. An exact match wins, and two names that differ from what was typed only in case are an
 * error. For the main thread; the caller owns what is returned. */
#pragma once

#include "site/site.h"

typedef enum {
    MLN_NAME_OF_DISPLAY,
    MLN_NAME_OF_GROUP,
    MLN_NAME_OF_WALL,
    MLN_NAME_OF_PRESET,
} MlnNameKind;

/* The site's own spelling. If it has no such name, this is `typed`: the name for something new, or
 * one that the functions of site/site.h turn down with a suggestion. */
char *mln_site_spell_name(MlnSite *self, MlnNameKind kind, const char *typed, GError **error);
/* As mln_site_select_names(). */
GPtrArray *mln_site_select_typed(MlnSite *self, const char *const *typed, GError **error);

/* The profiles (MlnProfile, each once) among whose settings a name for these displays is looked
 * for. A display that is yet to be detected may turn out to have any. */
GPtrArray *mln_displays_dup_profiles(const GPtrArray *displays);

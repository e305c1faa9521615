#include "protocol/vocabulary/typed.h"

#include <string.h>

#include "base/spelling.h"
#include "protocol/vocabulary/spellings.h"
#include "protocol/vocabulary/tables.h"

/* What other makers and programs call a setting. These are suggested and never taken, since several
 * could mean something else. */
static const struct {
    const char *word, *name;
} synonyms[] = {
    {"input", "source"},
    {"input-source", "source"},
    {"vol", "volume"},
    {"sound", "volume"},
    {"audio", "volume"},
    {"loudness", "volume"},
    {"audio-mute", "mute"},
    {"standby", "power"},
    {"state", "power"},
    {"luminance", "brightness"},
    {"color", "saturation"},
    {"colour", "saturation"},
    {"tint", "hue"},
    {"white-balance", "color-temperature"},
    {"blank", "screen-mute"},
    {"video-mute", "screen-mute"},
    {"picture-format", "aspect"},
    {"ir-lock", "remote-lock"},
    {"key-lock", "keypad-lock"},
    {"button-lock", "keypad-lock"},
    {"key", "remote-key"},
    {"button", "remote-key"},
    {"reboot", "restart"},
    {"reset", "factory-reset"},
    {"monitor-id", "set-monitor-id"},
    {"sn", "serial"},
    {"version", "firmware"},
    {"uptime", "hours"},
    {"runtime", "hours"},
    {"wol", "wake-on-lan"},
    {"cec", "hdmi-cec"},
};

/* The settings that a key is the name of, and those that it is a label of. */
typedef struct {
    char *key;
    GPtrArray *by_name, *by_label;
} Search;

static void
try_spelling(Search *search, const char *spelling, const char *name, GPtrArray *found)
{
    g_autofree char *key = mln_spelling_dup_key(spelling);

    if (g_str_equal(key, search->key) &&
        !g_ptr_array_find_with_equal_func(found, name, g_str_equal, NULL))
        g_ptr_array_add(found, g_strdup(name));
}

/* `own_label` is from a user's profile, or NULL. */
static void
try_setting(Search *search, const char *name, const char *own_label)
{
    g_auto(GStrv) spellings = mln_spellings_dup_for_setting(name);

    for (guint i = 0; spellings[i] != NULL; i++)
        try_spelling(search, spellings[i], name, i == 0 ? search->by_name : search->by_label);
    if (own_label != NULL)
        try_spelling(search, own_label, name, search->by_label);
}

static void
try_vocabulary(Search *search)
{
    const char *page = strpbrk(search->key, "123456789");

    for (gsize i = 0; i < mln_vocabulary_n_terms; i++) {
        g_autofree char *name = g_strdup(mln_vocabulary_terms[i].name);

        try_setting(search, g_strdelimit(name, "#", page != NULL ? *page : '1'), NULL);
    }
}

char *
mln_typed_dup_setting_name(const GPtrArray *profiles, const char *typed, GError **error)
{
    const guint n_profiles = profiles != NULL ? profiles->len : 0;
    gboolean exact = mln_vocabulary_find(typed) != NULL;

    for (guint i = 0; !exact && i < n_profiles; i++)
        exact = mln_profile_find(profiles->pdata[i], typed) != NULL;
    if (exact)
        return g_strdup(typed);

    g_autofree char *key = mln_spelling_dup_key(typed);
    g_autoptr(GPtrArray) by_name = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(GPtrArray) by_label = g_ptr_array_new_with_free_func(g_free);
    Search search = {key, by_name, by_label};

    for (guint i = 0; i < n_profiles; i++) {
        const GPtrArray *settings = ((const MlnProfile *)profiles->pdata[i])->settings;

        for (guint k = 0; k < settings->len; k++) {
            const MlnSetting *setting = settings->pdata[k];

            try_setting(&search, setting->name, setting->field->label);
        }
    }
    if (by_name->len + by_label->len == 0)
        try_vocabulary(&search);

    const GPtrArray *found = by_name->len > 0 ? by_name : by_label;

    if (found->len > 1)
        mln_spelling_set_ambiguous(error, typed, found->pdata[0], found->pdata[1]);
    return found->len == 1 ? g_strdup(found->pdata[0]) : NULL;
}

void
mln_typed_suggest_setting(const GPtrArray *profiles, const char *typed, GError **error)
{
    g_autoptr(MlnSuggestion) suggestion = mln_suggestion_new(typed);

    for (guint i = 0; i < profiles->len; i++) {
        const MlnProfile *profile = profiles->pdata[i];

        for (guint k = 0; k < profile->settings->len; k++) {
            const MlnSetting *setting = profile->settings->pdata[k];
            g_auto(GStrv) spellings = mln_spellings_dup_for_setting(setting->name);

            for (char **spelling = spellings; *spelling != NULL; spelling++)
                mln_suggestion_offer(suggestion, *spelling, setting->name);
        }
        for (gsize k = 0; k < G_N_ELEMENTS(synonyms); k++) {
            if (mln_profile_find(profile, synonyms[k].name) != NULL)
                mln_suggestion_offer(suggestion, synonyms[k].word, synonyms[k].name);
        }
    }
    mln_suggestion_add_to_error(suggestion, error);
}

#include "site/store/site-warnings.h"

#include <glib/gi18n.h>

#include "base/error.h"
#include "base/spelling.h"
#include "base/text.h"
#include "protocol/vocabulary/typed.h"
#include "site/calibration-record.h"
#include "site/site-names.h"
#include "site/store/site-json.h"
#include "site/store/unknown-keys.h"
#include "site/timers/timer.h"
#include "site/timers/timers-json.h"

#define WARNINGS_MAX 12
/* Finding a suggestion is slow, and a file may hold a million wrong words. */
#define WORDS_LOOKED_AT_MAX 200
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct {
    char *place, *text;
    guint count;
} Warning;

typedef struct {
    MlnSite *site;
    GPtrArray *warnings;
    GHashTable *seen;    /* a wrong word with its kind -> its Warning, or NULL for a harmless one */
    GPtrArray *profiles; /* MlnProfile: those that the site's displays have or may have */
} Survey;

/* Other words for a key. One counts only where that key is known. */
static const char *const synonyms[][2] = {
    {"host", "address"},         {"ip", "address"},        {"device", "address"},
    {"speed", "baud"},           {"monitor-id", "id"},     {"set-id", "id"},
    {"model", "profile"},        {"type", "profile"},      {"stride", "tiling-stride"},
    {"cols", "columns"},         {"width", "columns"},     {"height", "rows"},
    {"displays", "tiles"},       {"settings", "values"},   {"time", "at"},
    {"weekdays", "days"},        {"schedule", "timers"},   {"skip", "holidays"},
    {"orientation", "rotation"}, {"portrait", "rotation"}, {"input", "source"},
};

static void
free_warning(gpointer data)
{
    g_free(((Warning *)data)->place);
    g_free(((Warning *)data)->text);
    g_free(data);
}

/* Whether the word is yet to be judged. One that was is counted. */
static gboolean
is_new(Survey *survey, const char *id)
{
    gpointer warning = NULL;

    if (!g_hash_table_lookup_extended(survey->seen, id, NULL, &warning))
        return g_hash_table_size(survey->seen) < WORDS_LOOKED_AT_MAX;
    if (warning != NULL)
        ((Warning *)warning)->count++;
    return FALSE;
}

/* Takes `text`, which is NULL for a harmless word. */
static void
note(Survey *survey, const char *id, const char *place, char *text)
{
    Warning *warning = NULL;

    if (text != NULL) {
        warning = g_new(Warning, 1);
        *warning = (Warning){g_strdup(place), text, 1};
        g_ptr_array_add(survey->warnings, warning);
    }
    g_hash_table_insert(survey->seen, g_strdup(id), warning);
}

static char *
judge_key(const char *key, const char *const *known)
{
    g_autoptr(MlnSuggestion) suggestion = mln_suggestion_new(key);
    g_autofree char *ignored = g_strdup_printf(_("The key “%s” has no effect."), key);
    const gboolean on_connection = g_strv_contains(known, "address");
    const gboolean on_display = g_strv_contains(known, "profile");

    if ((on_connection || on_display) && g_ascii_strcasecmp(key, "port") == 0)
        return g_strdup_printf(_("%s Put the port into “address”, as HOST:PORT."), ignored);
    if (on_display && g_strv_contains(WORDS("address", "baud", "timeout-ms", "gap-ms"), key))
        return g_strdup_printf(_("%s It belongs to the connection, beside “displays”."), ignored);
    if (on_connection &&
        g_strv_contains(WORDS("id", "profile", "groups", "mac", "tiling-stride", "wake-address"),
                        key))
        return g_strdup_printf(_("%s It belongs to a display, within “displays”."), ignored);
    if (g_strv_contains(known, "cabling") && g_strv_contains(WORDS("start", "order", "snake"), key))
        return g_strdup_printf(_("%s It belongs within “cabling”."), ignored);
    if (g_strv_contains(known, "at") && g_strv_contains(WORDS("holidays", "skip", "except"), key))
        return g_strdup_printf(_("%s Dates to skip belong in “holidays”, beside “timers”."),
                               ignored);
    if (g_strv_contains(known, "values") && mln_vocabulary_find(key) != NULL)
        return g_strdup_printf(_("%s It belongs within “values”."), ignored);

    mln_suggestion_offer_names(suggestion, known);
    for (gsize i = 0; i < G_N_ELEMENTS(synonyms); i++) {
        if (g_strv_contains(known, synonyms[i][1]))
            mln_suggestion_offer(suggestion, synonyms[i][0], synonyms[i][1]);
    }
    return mln_suggestion_get_best(suggestion) != NULL
               ? mln_suggestion_dup_message(suggestion, ignored)
               : NULL;
}

/* `unknown_keys` is the text of a JSON object, or NULL. */
static void
check_keys(Survey *survey, const char *place, const char *unknown_keys, const char *const *known)
{
    if (unknown_keys == NULL || known == NULL)
        return;

    g_autoptr(JsonObject) object = json_object_new();

    mln_unknown_keys_restore(object, unknown_keys);

    g_autoptr(GList) keys = json_object_get_members(object);
    g_autoptr(GError) error = NULL;

    if (g_strv_contains(known, "profile") && !mln_display_read_calibration(NULL, object, &error) &&
        is_new(survey, error->message))
        note(survey, error->message, place,
             g_strdup_printf(_("%s It has no effect, and the next calibration replaces it."),
                             error->message));
    for (const GList *key = keys; key != NULL; key = key->next) {
        g_autofree char *id = g_strjoin(" ", "key", known[0], known[1], key->data, NULL);

        if (is_new(survey, id))
            note(survey, id, place, judge_key(key->data, known));
    }
}

static char *
dup_place(gpointer object)
{
    if (MLN_IS_CONNECTION(object))
        return g_strdup_printf(_("Connection %s"), mln_connection_get_address(object));
    if (MLN_IS_DISPLAY(object))
        return g_strdup_printf(_("Display “%s”"), mln_display_get_name(object));
    if (MLN_IS_WALL(object))
        return g_strdup_printf(_("Wall “%s”"), mln_wall_get_name(object));
    if (MLN_IS_PRESET(object))
        return g_strdup_printf(_("Preset “%s”"), mln_preset_get_name(object));
    return g_strdup(_("Site"));
}

static void
check_object(Survey *survey, gpointer object)
{
    for (guint part = MLN_UNKNOWN_KEYS_OWN; part <= MLN_UNKNOWN_KEYS_CABLING; part++) {
        const char *unknown_keys = mln_unknown_keys_get(object, part);
        g_autofree char *place = unknown_keys != NULL ? dup_place(object) : NULL;

        check_keys(survey, place, unknown_keys, mln_unknown_keys_get_known(object, part));
    }
}

static void
check_objects(Survey *survey, GListModel *objects)
{
    for (guint i = 0; i < g_list_model_get_n_items(objects); i++) {
        g_autoptr(GObject) object = g_list_model_get_item(objects, i);

        check_object(survey, object);
    }
}

static void
check_layout(Survey *survey, MlnWall *wall, const MlnWallLayout *layout)
{
    g_autofree char *place = dup_place(wall);
    g_autofree char *id = g_strdup_printf("layout %u", layout->id);
    g_autoptr(GError) error = NULL;

    check_keys(survey, place, layout->unknown_keys, mln_layout_keys);
    for (guint i = 0; i < layout->zones->len; i++)
        check_keys(survey, place, mln_wall_layout_get_zone(layout, i)->unknown_keys, mln_zone_keys);
    if (!mln_wall_layout_check_zones(layout, mln_wall_get_columns(wall), mln_wall_get_rows(wall),
                                     &error) &&
        is_new(survey, id))
        note(survey, id, place, g_strdelimit(g_strdup(error->message), "\n", ' '));
}

static void
check_layouts(Survey *survey)
{
    GListModel *walls = mln_site_get_walls(survey->site);

    for (guint i = 0; i < g_list_model_get_n_items(walls); i++) {
        g_autoptr(MlnWall) wall = g_list_model_get_item(walls, i);

        for (guint k = 0; k < mln_wall_get_n_layouts(wall); k++)
            check_layout(survey, wall, mln_wall_get_layout(wall, k));
    }
}

static void
check_entry_layout(Survey *survey, const char *place, const MlnPresetEntry *entry)
{
    MlnWall *wall = entry->layout != NULL ? mln_site_find_wall(survey->site, entry->target) : NULL;
    g_autofree char *id = g_strjoin(" ", "entry", entry->target, entry->layout, NULL);
    g_autoptr(GError) error = NULL;

    if (wall != NULL && is_new(survey, id) &&
        mln_wall_require_layout(wall, entry->layout, &error) == NULL)
        note(survey, id, place, g_strdup(error->message));
}

static char *
judge_group(const char *group, const char *const *groups)
{
    g_autoptr(MlnSuggestion) suggestion = mln_suggestion_new(group);
    g_autofree char *text =
        g_strdup_printf(_("No display is in the group “%s”, so its entry has no effect."), group);

    mln_suggestion_offer_names(suggestion, groups);
    return mln_suggestion_dup_message(suggestion, text);
}

/* Why no family of the site takes the value, or NULL. A setting that they all lack is no slip. */
static char *
judge_value(const GPtrArray *profiles, const char *name, const char *value)
{
    g_autoptr(GError) error = NULL;

    for (guint i = 0; i < profiles->len; i++) {
        const MlnSetting *setting = mln_profile_find(profiles->pdata[i], name);
        GError **first = error == NULL ? &error : NULL;
        g_autofree char *checked =
            setting != NULL && mln_typed_check_preset_sign(setting->field, value, first)
                ? mln_typed_read_value(setting->field, value, first)
                : NULL;

        if (checked != NULL)
            return NULL;
    }
    return error != NULL ? g_strdup(error->message) : NULL;
}

static void
check_value(Survey *survey, const char *place, const char *typed, const char *value)
{
    g_autofree char *id = g_strconcat("value ", typed, "=", value, NULL);
    g_autoptr(GError) error = NULL;

    if (!is_new(survey, id))
        return;

    g_autofree char *name = mln_typed_dup_setting_name(survey->profiles, typed, &error);

    if (name == NULL && error == NULL) {
        mln_set_invalid_error(&error, _("There is no setting “%s”."), typed);
        mln_typed_suggest_setting(survey->profiles, typed, &error);
    }

    char *text =
        error != NULL ? g_strdup(error->message) : judge_value(survey->profiles, name, value);

    /* A sound value is judged quickly, and must not use up the words that are looked at. */
    if (text != NULL || g_strcmp0(name, typed) != 0)
        note(survey, id, place, text);
}

static void
check_presets(Survey *survey)
{
    GListModel *presets = mln_site_get_presets(survey->site);

    if (g_list_model_get_n_items(presets) == 0)
        return;

    g_auto(GStrv) groups = mln_site_dup_groups(survey->site);
    g_autoptr(GPtrArray) displays = mln_site_select_all(survey->site);
    g_autoptr(GPtrArray) profiles = mln_displays_dup_profiles(displays);

    survey->profiles = profiles;
    for (guint i = 0; i < g_list_model_get_n_items(presets); i++) {
        g_autoptr(MlnPreset) preset = g_list_model_get_item(presets, i);
        g_autofree char *place = dup_place(preset);

        check_object(survey, preset);
        for (guint k = 0; k < mln_preset_get_n_entries(preset); k++) {
            const MlnPresetEntry *entry = mln_preset_get_entry(preset, k);
            g_autofree char *id = g_strconcat("group ", entry->target, NULL);

            check_keys(survey, place, entry->unknown_keys, mln_entry_keys);
            check_entry_layout(survey, place, entry);
            if (entry->scope == MLN_SCOPE_GROUP &&
                !g_strv_contains((const char *const *)groups, entry->target) && is_new(survey, id))
                note(survey, id, place, judge_group(entry->target, (const char *const *)groups));
            for (guint n = 0; n < mln_values_get_size(entry->values); n++)
                check_value(survey, place, mln_values_get_name_at(entry->values, n),
                            mln_values_get_at(entry->values, n));
        }
    }
    survey->profiles = NULL;
}

static void
check_timers(Survey *survey)
{
    g_autoptr(GPtrArray) timers = mln_site_dup_timers(survey->site);

    for (guint i = 0; i < timers->len; i++) {
        const MlnTimer *timer = timers->pdata[i];
        g_autofree char *at = mln_timer_dup_time(timer);
        g_autofree char *place =
            g_strdup_printf(_("Timer “%s” at %s"), mln_preset_get_name(timer->preset), at);
        g_autofree char *id = g_strconcat("timer ", place, NULL);

        check_keys(survey, place, timer->unknown_keys, mln_timer_keys);
        for (guint k = 0; k < i; k++) {
            if (mln_timer_repeats(timer, timers->pdata[k]) && is_new(survey, id))
                note(survey, id, place,
                     g_strdup(
                         _("An earlier timer does the same on some of its days. It runs once.")));
        }
    }
}

static char *
describe(const Warning *warning)
{
    const guint others = warning->count - 1;
    g_autofree char *text = others == 0
                                ? g_strdup_printf(_("%s: %s"), warning->place, warning->text)
                                : g_strdup_printf(ngettext("%s and %u other place: %s",
                                                           "%s and %u other places: %s", others),
                                                  warning->place, others, warning->text);

    return mln_text_escape_controls(text);
}

GStrv
mln_site_dup_warnings(MlnSite *site)
{
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(free_warning);
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    g_autoptr(GStrvBuilder) lines = g_strv_builder_new();
    Survey survey = {site, warnings, seen, NULL};

    check_object(&survey, site);
    check_objects(&survey, mln_site_get_connections(site));
    check_objects(&survey, mln_site_get_displays(site));
    check_objects(&survey, mln_site_get_walls(site));
    check_layouts(&survey);
    check_presets(&survey);
    check_timers(&survey);
    for (guint i = 0; i < warnings->len && i <= WARNINGS_MAX; i++) {
        g_autofree char *line = i < WARNINGS_MAX
                                    ? describe(warnings->pdata[i])
                                    : g_strdup(_("There is more. Correct these to see the rest."));

        g_strv_builder_add(lines, line);
    }
    return g_strv_builder_end(lines);
}

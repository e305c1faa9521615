#include "site/timers/timers-json.h"

#include "base/error.h"
#include "base/json.h"
#include "base/weekdays.h"
#include "site/store/unknown-keys.h"
#include "site/timers/timer.h"

#include <glib/gi18n.h>

const char *const mln_timer_keys[] = {"preset", "at", "days", "on-holidays", NULL};

static gboolean
read_timer(MlnSite *site, JsonObject *object, GError **error)
{
    g_autofree char *unknown_keys = mln_unknown_keys_collect(object, mln_timer_keys, NULL);
    MlnTimer model = {.days = MLN_EVERY_DAY, .unknown_keys = unknown_keys};
    const char *preset = NULL;
    const char *at = NULL;
    const char *days = NULL;
    const char *faulty = NULL;

    if (!mln_json_require(object, "preset", error) || !mln_json_require(object, "at", error) ||
        !mln_json_read_string(object, "preset", &preset, error) ||
        !mln_json_read_string(object, "at", &at, error) ||
        !mln_json_read_string(object, "days", &days, error) ||
        !mln_json_read_boolean(object, "on-holidays", &model.on_holidays, error))
        return FALSE;
    model.preset = mln_site_require_preset(site, preset, error);
    if (model.preset == NULL) {
        faulty = "preset";
    } else if (!mln_timer_read_time(at, &model.minute, error)) {
        faulty = "at";
    } else if (days != NULL && !mln_timer_read_days(days, &model.days, error)) {
        faulty = "days";
    } else {
        g_autoptr(MlnTimer) timer = mln_timer_new(&model);

        if (mln_site_replace_timer(site, NULL, timer, error))
            return TRUE;
        faulty = "preset";
    }
    g_prefix_error(error, "%s: ", faulty);
    return FALSE;
}

static gboolean
read_holidays(MlnSite *site, JsonArray *items, GError **error)
{
    const guint count = json_array_get_length(items);
    g_autofree const char **texts = g_new0(const char *, count + 1);
    guint wrong = 0;

    for (guint i = 0; i < count; i++) {
        texts[i] = mln_json_node_get_string(json_array_get_element(items, i));
        if (texts[i] == NULL)
            return mln_set_invalid_error(
                error, _("%s[%u]: This must be text in double quotation marks."), "holidays", i);
    }

    g_autoptr(MlnHolidays) holidays = mln_holidays_new(texts, &wrong, error);

    if (holidays != NULL)
        mln_site_set_holidays(site, holidays);
    else
        g_prefix_error(error, "holidays[%u]: ", wrong);
    return holidays != NULL;
}

gboolean
mln_site_read_timers(MlnSite *site, JsonObject *root, GError **error)
{
    JsonArray *timers = NULL;
    JsonArray *holidays = NULL;

    if (!mln_json_read_array(root, "timers", &timers, error) ||
        !mln_json_read_array(root, "holidays", &holidays, error))
        return FALSE;
    for (guint i = 0; timers != NULL && i < json_array_get_length(timers); i++) {
        JsonObject *object = mln_json_node_get_object(json_array_get_element(timers, i));

        if (object == NULL)
            return mln_set_invalid_error(
                error, _("%s[%u]: This must be an object in curly brackets."), "timers", i);
        if (!read_timer(site, object, error)) {
            g_prefix_error(error, "timers[%u].", i);
            return FALSE;
        }
    }
    return holidays == NULL || read_holidays(site, holidays, error);
}

static JsonObject *
build_timer(const MlnTimer *timer)
{
    JsonObject *object = json_object_new();
    g_autofree char *at = mln_timer_dup_time(timer);
    g_autofree char *days = mln_weekdays_format(timer->days);

    json_object_set_string_member(object, "preset", mln_preset_get_name(timer->preset));
    json_object_set_string_member(object, "at", at);
    if (timer->days != MLN_EVERY_DAY)
        json_object_set_string_member(object, "days", days);
    if (timer->on_holidays)
        json_object_set_boolean_member(object, "on-holidays", TRUE);
    mln_unknown_keys_restore(object, timer->unknown_keys);
    return object;
}

static JsonArray *
ensure_array(JsonObject *object, const char *key)
{
    if (!json_object_has_member(object, key))
        json_object_set_array_member(object, key, json_array_new());
    return json_object_get_array_member(object, key);
}

char *
mln_site_format_timers(MlnSite *site)
{
    g_autoptr(JsonObject) root = json_object_new();
    g_autoptr(GPtrArray) timers = mln_site_dup_timers(site);
    const char *const *holidays = mln_holidays_get_texts(mln_site_get_holidays(site));

    for (guint i = 0; i < timers->len; i++)
        json_array_add_object_element(ensure_array(root, "timers"), build_timer(timers->pdata[i]));
    for (guint i = 0; holidays[i] != NULL; i++)
        json_array_add_string_element(ensure_array(root, "holidays"), holidays[i]);
    return mln_json_format(root, FALSE);
}

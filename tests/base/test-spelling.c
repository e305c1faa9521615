#include "base/spelling.h"

#include "base/error.h"
#include "protocol/field.h"
#include "protocol/profile/catalog.h"
#include "protocol/vocabulary/typed.h"

static void
test_match(void)
{
    const char *const names[] = {"Hall", "HALL", "Straße", NULL};
    g_autoptr(GError) error = NULL;

    g_assert_cmpstr(mln_spelling_match("HALL", names, NULL), ==, "HALL");
    g_assert_cmpstr(mln_spelling_match("STRASSE", names, NULL), ==, "Straße");
    g_assert_null(mln_spelling_match("\xFF", names, &error));
    g_assert_no_error(error);
    g_assert_null(mln_spelling_match("hall", names, &error));
    g_assert_error(error, MLN_ERROR, MLN_ERROR_INVALID);
}

static void
test_suggestions(void)
{
    const char *const names[] = {"get", "set", "brightness", "volume", "volume-min", NULL};
    const char *const cases[][2] = {
        {"gte", "get"},
        {"BRIGTHNES", "brightness"},
        {"bright", "brightness"},
        {"volme", "volume"},
        {"x", NULL},
        {"", NULL},
        {"frobnicate", NULL},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(MlnSuggestion) suggestion = mln_suggestion_new(cases[i][0]);

        mln_suggestion_offer_names(suggestion, names);
        g_assert_cmpstr(mln_suggestion_get_best(suggestion), ==, cases[i][1]);
    }
}

static void
test_values(void)
{
    static const char *const cases[][4] = {
        {"philips-sicp2", "source", "HDMI 2", "hdmi2"},
        {"philips-sicp2", "source", "DP", "displayport"},
        {"philips-sicp2", "source", "HDMI", NULL},
        {"philips-sicp2", "power", "Standby", "off"},
        {"philips-sicp2", "mute", "TRUE", "on"},
        {"philips-sicp2", "mute", "0", "off"},
        {"philips-sicp2", "remote-lock", "true", "locked"},
        {"philips-sicp2", "color-temperature", "6500", "6500k"},
        {"philips-sicp2", "brightness", "50 %", "50"},
        {"philips-sicp2", "brightness", "101%", NULL},
        {"philips-sicp2", "brightness", "+10", NULL},
        {"philips-sicp2", "brightness", "+10%", NULL},
        {"philips-sicp2", "brightness", "5 0", NULL},
        {"philips-sicp2", "brightness", "50.5", NULL},
        {"philips-sicp2", "switch-on-delay", "10 s", "10"},
        {"philips-sicp2", "switch-on-delay", "10 min", NULL},
        {"philips-sicp2", "switch-on-delay", "10%", NULL},
        {"philips-sicp2", "schedule-1-days", "mon-fri", "mon,tue,wed,thu,fri"},
        {"philips-sicp2", "schedule-1-days", "Sat–Mon; Thurs", "mon,thu,sat,sun"},
        {"philips-sicp2", "schedule-1-days", "weekend", "sat,sun"},
        {"philips-sicp2", "schedule-1-days", "Every day", "mon,tue,wed,thu,fri,sat,sun"},
        {"philips-sicp2", "schedule-1-days", "mon-", NULL},
        {"philips-sicp2", "schedule-1-on", "7:30 pm", "19:30"},
        {"philips-sicp2", "schedule-1-on", "12am", "00:00"},
        {"philips-sicp2", "schedule-1-on", "7h", "07:00"},
        {"philips-sicp2", "schedule-1-on", "7.30", "07:30"},
        {"philips-sicp2", "schedule-1-on", "13 pm", NULL},
        {"philips-sicp2", "schedule-1-on", "7", NULL},
        {"a6-signage", "volume", "50%", "30"},
        {"a6-signage", "treble", "+3", "3"},
        {"a6-signage", "treble", "50%", NULL},
        {"a6-signage", "remote-key", "-3", NULL},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        const MlnSetting *setting =
            mln_profile_find(mln_catalog_find(cases[i][0], NULL), cases[i][1]);
        g_autofree char *value = mln_typed_read_value(setting->field, cases[i][2], NULL);

        g_test_message("%s=%s", cases[i][1], cases[i][2]);
        g_assert_cmpstr(value, ==, cases[i][3]);
    }
}

static void
check_labels(const MlnProfile *profile, const MlnSetting *setting)
{
    gpointer only = (gpointer)profile;
    g_autofree char *label = mln_field_dup_label(setting->field);
    g_autofree char *name = mln_typed_dup_setting_name(&(GPtrArray){&only, 1}, label, NULL);

    g_assert_cmpstr(name, ==, setting->name);
    for (guint i = 0; i < setting->field->choices->len; i++) {
        const char *choice = g_array_index(setting->field->choices, MlnChoice, i).name;
        g_autofree char *shown = mln_field_dup_value_label(setting->field, choice);
        g_autofree char *by_name = mln_field_check(setting->field, choice, NULL);
        g_autofree char *by_label = mln_typed_read_value(setting->field, shown, NULL);

        g_assert_cmpstr(by_label, ==, by_name);
    }
}

static void
test_every_label(void)
{
    for (guint i = 0; i < mln_catalog_get_all()->len; i++) {
        const MlnProfile *profile = mln_catalog_get_all()->pdata[i];

        for (guint k = 0; k < profile->settings->len; k++)
            check_labels(profile, profile->settings->pdata[k]);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/spelling/match", test_match);
    g_test_add_func("/spelling/suggestions", test_suggestions);
    g_test_add_func("/spelling/values", test_values);
    g_test_add_func("/spelling/every-label", test_every_label);
    return g_test_run();
}

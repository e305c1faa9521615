/* Searching settings, and the lines of explanation that the search also reads. */
#include <string.h>

#include "protocol/profile/catalog.h"
#include "protocol/vocabulary/explanations.h"
#include "site/display/setting-search.h"

#define LINE_CHARS_MAX 140

static char *
search(const char *profile, const char *query)
{
    g_autoptr(GPtrArray) profiles = g_ptr_array_new();
    GString *names = g_string_new(" ");

    g_ptr_array_add(profiles, (gpointer)mln_catalog_find(profile, NULL));

    g_autoptr(GPtrArray) settings = mln_common_settings_new(profiles);
    g_autoptr(GPtrArray) found = mln_common_settings_search(settings, query);

    for (guint i = 0; i < found->len; i++)
        g_string_append_printf(names, "%s ", ((MlnCommonSetting *)found->pdata[i])->name);
    return g_string_free(names, FALSE);
}

static void
test_best_match(void)
{
    static const char *const cases[][2] = {
        {"Black level", " black-level "},
        {"  LEVEL   black ", " black-level "},
        {"APM", " apm "},
        {"cold-start", " cold-start "},
        {"power cut", " cold-start "},
        {"dicom", " gamma "},
        {"light gray", " test-pattern "},
        {"london", " time-zone "},
        {"volume", " volume "},
        {"failover", " failover auto-source "},
        {"trèble", " treble "},
        {"harpness", " sharpness "},
        {"schedule 3 days", " schedule-3-days "},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *names = search("philips-sicp2", cases[i][0]);
        g_autofree char *start = g_strndup(names, strlen(cases[i][1]));

        g_assert_cmpstr(start, ==, cases[i][1]);
    }
}

static void
test_no_match(void)
{
    static const char *const queries[] = {"", " - ", "teapot", "volume teapot", "apm", "\xff"};

    for (gsize i = 0; i < G_N_ELEMENTS(queries); i++) {
        g_autofree char *names = search("a6-signage", queries[i]);

        g_assert_cmpstr(names, ==, " ");
    }
}

static void
check_line(const char *text)
{
    g_assert_cmpint(g_utf8_strlen(text, -1), <=, LINE_CHARS_MAX);
    g_assert_true(g_str_has_suffix(text, "."));
    g_assert_null(strchr(text, '\n'));
}

static void
test_only_real_settings_are_explained(void)
{
    const GPtrArray *profiles = mln_catalog_get_all();
    g_autoptr(GHashTable) unexplained = g_hash_table_new(g_str_hash, g_str_equal);

    for (guint i = 0; i < profiles->len; i++) {
        const GPtrArray *settings = ((const MlnProfile *)profiles->pdata[i])->settings;

        for (guint k = 0; k < settings->len; k++) {
            const MlnSetting *setting = settings->pdata[k];

            g_hash_table_add(unexplained, (gpointer)mln_vocabulary_find(setting->name)->name);
            if (mln_setting_get_explanation(setting) != NULL)
                check_line(mln_setting_get_explanation(setting));
        }
    }
    for (gsize i = 0; i < mln_n_explanations; i++) {
        if (!g_hash_table_remove(unexplained, mln_explanations[i].name))
            g_test_fail_printf("%s is in no profile, or is listed twice", mln_explanations[i].name);
        /* Numbered modes mean something else in each family. */
        g_assert_false(
            g_regex_match_simple("modes? \\d", mln_explanations[i].text, G_REGEX_CASELESS, 0));
    }
}

static void
test_lock_roles_are_explained(void)
{
    static const char *const profiles[] = {"philips-sicp2", "iiyama-prolite", "planar-simplicity"};

    for (gsize i = 0; i < G_N_ELEMENTS(profiles); i++) {
        g_autofree char *names = search(profiles[i], "primary master");

        g_assert_cmpstr(names, ==, " remote-lock ");
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/search/best-match", test_best_match);
    g_test_add_func("/search/no-match", test_no_match);
    g_test_add_func("/explanations/real-settings", test_only_real_settings_are_explained);
    g_test_add_func("/explanations/lock-roles", test_lock_roles_are_explained);
    return g_test_run();
}

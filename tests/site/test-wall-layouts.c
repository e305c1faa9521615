/* A wall's layouts in the site file, and the presets that name them. */
#include "sample.h"

#include "site/site-private.h"
#include "site/store/site-json.h"
#include "site/store/site-warnings.h"

static char *
dup_sample(void)
{
    return read_text(g_test_get_filename(G_TEST_DIST, "data", "site-format-1-layouts.json", NULL));
}

/* The sample, with one text replaced. */
static MlnSite *
load(const char *from, const char *to, GError **error)
{
    g_autofree char *sample = dup_sample();
    g_autoptr(GString) text = g_string_new(sample);

    if (from != NULL)
        g_assert_cmpuint(g_string_replace(text, from, to, 1), ==, 1);
    return parse_site(text->str, error);
}

static void
assert_is_sample(MlnSite *site)
{
    g_autofree char *sample = dup_sample();
    g_autofree char *saved = format_site(site);
    g_autoptr(JsonNode) wanted = json_from_string(sample, NULL);
    g_autoptr(JsonNode) found = json_from_string(saved, NULL);

    if (!json_node_equal(wanted, found))
        g_assert_cmpstr(saved, ==, sample);
}

static const char *
get_named_layout(MlnSite *site)
{
    return mln_preset_get_entry(mln_site_find_preset(site, "Match"), 0)->layout;
}

static void
test_saved_and_reloaded(void)
{
    g_autoptr(MlnSite) sample = load(NULL, NULL, NULL);
    g_autoptr(MlnSite) other = load("\"Apart\"", "\"Together\"", NULL);
    MlnWall *wall = mln_site_find_wall(other, "Bar");
    const guint id = mln_wall_find_layout(wall, "Split")->id;

    assert_is_sample(sample);
    mln_wall_set_rotation(wall, MLN_ROTATION_NONE);
    mln_site_update_from(other, sample);
    assert_is_sample(other);
    g_assert_cmpuint(mln_wall_find_layout(wall, "Split")->id, ==, id);
}

static void
test_faults_and_slips(void)
{
    static const char *const faults[][3] = {
        {"90", "45", "walls[0].rotation: *0, 90*"},
        {"90", "\"portrait\"", "walls[0].rotation: *0, 90*"},
        {"\"Apart\"", "\"Split\"", "walls[0].layouts[1].name: Another layout*"},
        {"\"columns\": 2", "\"columns\": 0", "walls[0].layouts[0].zones[0].columns: *"},
        {"\"wall\": \"Bar\"", "\"all\": true", "presets[0].entries[0].layout: Only*wall*"},
    };
    static const char *const slips[][3] = {
        {"\"column\": 2", "\"column\": 3", "*Zone 1 of “Split”*off the wall*"},
        {"\"source\"", "\"input\"", "*“input” has no effect*“source”*"},
        {"\"layout\": \"Split\"", "\"layout\": \"Spilt\"", "*Match*Did you mean “Split”*"},
    };

    for (gsize i = 0; i < G_N_ELEMENTS(faults); i++) {
        GError *error = NULL;

        g_assert_null(load(faults[i][0], faults[i][1], &error));
        assert_error_like(error, faults[i][2]);
    }
    for (gsize i = 0; i < G_N_ELEMENTS(slips); i++) {
        g_autoptr(MlnSite) site = load(slips[i][0], slips[i][1], NULL);
        g_auto(GStrv) warnings = mln_site_dup_warnings(site);

        g_assert_cmpuint(g_strv_length(warnings), ==, 1);
        if (!g_pattern_match_simple(slips[i][2], warnings[0]))
            g_assert_cmpstr(warnings[0], ==, slips[i][2]);
    }

    g_autoptr(MlnSite) among_values =
        load("\"layout\": \"Split\", \"values\": {", "\"values\": {\"layout\": \"Split\", ", NULL);

    assert_is_sample(among_values);
}

static void
test_presets_follow(void)
{
    g_autoptr(MlnSite) site = load(NULL, NULL, NULL);
    MlnWall *wall = mln_site_find_wall(site, "Bar");
    GError *error = NULL;
    g_autoptr(MlnSiteRemoval) layout =
        mln_site_remove_layout(site, wall, mln_wall_get_layout(wall, 0));

    g_assert_null(get_named_layout(site));
    g_assert_true(mln_site_rename_layout(site, wall, mln_wall_get_layout(wall, 0), "Split", NULL));
    g_assert_false(mln_site_undo(site, layout, &error));
    assert_error_like(error, "*“Split” is in use again*");
    g_assert_true(mln_site_rename_layout(site, wall, mln_wall_get_layout(wall, 0), "Apart", NULL));
    g_assert_true(mln_site_undo(site, layout, NULL));
    assert_is_sample(site);

    g_autoptr(MlnSiteRemoval) whole = mln_site_remove_wall(site, wall);

    g_assert_true(mln_site_undo(site, whole, NULL));
    assert_is_sample(site);

    g_autoptr(MlnSiteRemoval) preset =
        mln_site_remove_preset(site, mln_site_find_preset(site, "Match"));

    g_assert_true(mln_site_rename_layout(site, wall, mln_wall_get_layout(wall, 0), "Halves", NULL));
    g_assert_true(mln_site_undo(site, preset, NULL));
    g_assert_true(mln_site_rename_wall(site, wall, "Lounge", NULL));
    g_assert_cmpstr(get_named_layout(site), ==, "Halves");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/wall-layouts/saved-and-reloaded", test_saved_and_reloaded);
    g_test_add_func("/wall-layouts/faults-and-slips", test_faults_and_slips);
    g_test_add_func("/wall-layouts/presets-follow", test_presets_follow);
    return g_test_run();
}

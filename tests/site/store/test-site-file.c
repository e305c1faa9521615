/* Format 1, read and written. */
#include "sample.h"

#include "site/lists/export.h"
#include "site/lists/import.h"
#include "site/site-private.h"
#include "site/store/site-json.h"

#include <string.h>

#define N_RANDOM_SITES 100
#define SEED 20240
#define ONE_DISPLAY "'connections': [{'address': 'h', 'displays': [{'name': 'A', 'profile': 'auto'"

/* The JSON is written with apostrophes, and without its first key. */
static MlnSite *
parse_members(const char *members, GError **error)
{
    g_autofree char *json = g_strdup_printf("{'format': 1, %s}", members);

    return parse_site(g_strdelimit(json, "'", '"'), error);
}

static void
test_sample(void)
{
    g_autoptr(MlnSite) site = sample_load();
    const MlnDisplayConfig *boardroom =
        mln_display_get_config(mln_site_find_display(site, "Boardroom"));
    MlnDisplay *cafe = mln_site_find_display(site, "Café");
    MlnWall *wall = mln_site_find_wall(site, "Lobby");

    g_assert_cmpstr(mln_site_get_name(site), ==, "Head office");
    g_assert_cmpstr(boardroom->profile, ==, "agneovo-ifp");
    g_assert_cmpstr(boardroom->mac, ==, "00:00:5E:00:53:01");
    g_assert_cmpstr(boardroom->wake_address, ==, "192.0.2.255:7");
    g_assert_cmpstr(boardroom->notes, ==, "Behind the door");
    g_assert_null(mln_display_get_profile(cafe));
    g_assert_cmpuint(mln_display_get_id(cafe), ==, 1);
    g_assert_cmpuint(mln_connection_get_options(mln_display_get_connection(cafe))->timeout_ms, ==,
                     900);
    g_assert_cmpuint(mln_display_get_config(mln_site_find_display(site, "Menus"))->group_id, ==, 3);
    g_assert_cmpuint(mln_display_get_profile(mln_wall_get_tile(wall, 1))->stride.stride, ==, 15);
    g_assert_true(mln_wall_get_frame_compensation(wall));
    g_assert_cmpint(mln_wall_get_cabling(wall)->start, ==, MLN_CORNER_BOTTOM_LEFT);
    g_assert_true(mln_wall_get_cabling(wall)->by_columns && mln_wall_get_cabling(wall)->snake);
}

static void
test_unknown_keys_survive(void)
{
    g_autoptr(MlnSite) site = sample_load();
    g_autofree char *sample = sample_dup_text();
    g_autoptr(GString) expected = g_string_new(sample);
    g_autofree char *saved = format_site(site);

    g_string_replace(expected, "\"Café\",", "\"Café\", \"id\": 1,", 1);

    g_autoptr(JsonNode) wanted = json_from_string(expected->str, NULL);
    g_autoptr(JsonNode) found = json_from_string(saved, NULL);
    if (!json_node_equal(wanted, found))
        g_assert_cmpstr(saved, ==, expected->str);
}

static void
test_hand_edits_are_taken(void)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnSite) site = parse_members(
        ONE_DISPLAY ", 'mac': null}]}, {'address': 'idle'},"
                    "{'address': 'H:5000', 'gap-ms': 5, 'displays': [{'name': 'B', 'id': 2, "
                    "'profile': 'auto'}]}],"
                    "'walls': [{'name': 'W', 'columns': 3, 'rows': 1, 'tiles': ['A']},"
                    "{'name': 'V', 'columns': 2, 'rows': 1, 'tiles': ['B', 'A']}],"
                    "'presets': [{'name': 'P', 'entries': [{'group': 'G', 'values': {'mute': "
                    "true}}]}]",
        &error);

    g_assert_no_error(error);
    assert_listed(mln_site_get_displays(site), "A,B");
    g_assert_cmpuint(g_list_model_get_n_items(mln_site_get_connections(site)), ==, 2);
    g_assert_cmpuint(mln_connection_get_options(mln_site_find_connection(site, "h"))->gap_ms, ==,
                     5);
    assert_selected(mln_site_select_wall(site, "W", NULL), "A");
    assert_selected(mln_site_select_wall(site, "V", NULL), "B,A");
    g_assert_cmpstr(
        mln_values_get(mln_preset_get_entry(mln_site_find_preset(site, "P"), 0)->values, "mute"),
        ==, "on");
}

static void
test_faults_name_the_place(void)
{
#define IN_DISPLAY(members) ONE_DISPLAY ", " members "}]}]"
#define IN_WALL(members) ONE_DISPLAY "}]}], 'walls': [{'name': 'W', " members "}]"
#define IN_ENTRY(members) ONE_DISPLAY "}]}], 'presets': [{'name': 'P', 'entries': [{" members "}]}]"
    static const char *const cases[][2] = {
        {"'name': 'x'", "connections: This key is missing*"},
        {"'connections': {}", "connections: This must be a list*"},
        {"'connections': [7]", "connections[0]: This must be an object*"},
        {"'connections': [{}]", "connections[0].address: This key is missing*"},
        {"'connections': [{'address': '1.2.3'}]", "connections[0].address: *1.2.3*"},
        {"'connections': [{'address': 'h', 'baud': 9601}]", "connections[0].baud: *9601*"},
        {"'connections': [{'address': 'h', 'baud': 9600}, {'address': 'h', 'baud': 2400}]",
         "connections[1].baud: An earlier connection*9600*"},
        {"'connections': [{'address': 'h', 'displays': [{'name': 'A'}]}]",
         "connections[0].displays[0].profile: This key is missing*"},
        {"'connections': [{'address': 'h', 'displays': [{'name': 'A', 'profile': 'mine'}]}]",
         "connections[0].displays[0].profile: *mine*a profile of your own*mullion/profiles."},
        {"'connections': [{'address': 'h', 'displays': [{'name': 'A', 'profile': 'a6-signage', "
         "'tiling-stride': 15}]}]",
         "connections[0].displays[0].tiling-stride: *"},
        {IN_DISPLAY("'id': 256"), "connections[0].displays[0].id: *from 0 to 255."},
        {IN_DISPLAY("'id': 4294967297"), "connections[0].displays[0].id: *"},
        {IN_DISPLAY("'mac': 'x'"), "connections[0].displays[0].mac: *"},
        {IN_DISPLAY("'wake-address': '1.2'"), "connections[0].displays[0].wake-address: *"},
        {IN_DISPLAY("'groups': ['G', 2]"), "connections[0].displays[0].groups[1]: *"},
        {IN_DISPLAY("'id': 2}, {'name': 'A'"), "connections[0].displays[1].name: Another*"},
        {IN_DISPLAY("'id': 1}, {'name': 'B'"), "connections[0].displays[1].id: “A” already*"},
        {IN_WALL("'columns': 0"), "walls[0].columns: *from 1 to 32."},
        {IN_WALL("'tiles': ['A', null]"), "walls[0].tiles: The list is longer*"},
        {IN_WALL("'tiles': ['B']"), "walls[0].tiles[0]: No display is named “B”*"},
        {IN_WALL("'rows': 2, 'tiles': ['A', 'A']"), "walls[0].tiles[1]: “A” is already*"},
        {IN_WALL("'cabling': {'start': 'up'}"), "walls[0].cabling.start: *top-left*"},
        {IN_ENTRY("'values': {}"), "presets[0].entries[0].display: *exactly one*"},
        {IN_ENTRY("'wall': 'W', 'values': {}"), "presets[0].entries[0].wall: No wall*"},
        {IN_ENTRY("'all': true, 'values': {'hue': []}"), "presets[0].entries[0].values.hue: *"},
        {IN_ENTRY("'all': true, 'values': {}}, {'all': true, 'values': {}"),
         "presets[0].entries[1].all: An earlier entry*"},
    };
    g_autoptr(GError) error = NULL;

    for (guint i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_assert_null(parse_members(cases[i][0], &error));
        assert_error_like(error, cases[i][1]);
    }
    g_assert_null(parse_site("{\"format\": 2, \"connections\": 7}", &error));
    assert_error_like(error, "format: The file is of format 2, which is newer*");
}

/* Text that is awkward for JSON and for CSV. */
static char *
random_text(GRand *rand)
{
    static const char *const pieces[] = {"a", "Z", "7", "é", "漢", "😀",   "\"", "\\",  ",",
                                         ";", "=", "-", "'", "@",  "<b>", "%s", "x y", "1e+2.0"};
    GString *text = g_string_new(NULL);

    for (int i = g_rand_int_range(rand, 1, 5); i > 0; i--)
        g_string_append(text, pieces[g_rand_int_range(rand, 0, G_N_ELEMENTS(pieces))]);
    return g_string_free(text, FALSE);
}

static void
add_random_display(MlnSite *site, GRand *rand)
{
    static const char *const addresses[] = {"/dev/ttyS0", "192.0.2.1", "192.0.2.1:23",
                                            "[2001:db8::1]:7", "panel.example"};
    static const char *const profiles[] = {NULL, "philips-sicp1", "philips-sicp2", "a6-signage"};
    g_autofree char *name = random_text(rand);
    g_autofree char *first = random_text(rand);
    g_autofree char *second = random_text(rand);
    g_autofree char *notes = g_strconcat(first, "\n\t", second, NULL);
    const char *groups[] = {first, second, NULL};
    MlnLinkOptions options = {g_rand_boolean(rand) ? 19200 : 0, g_rand_int_range(rand, 0, 3),
                              g_rand_int_range(rand, 0, 3)};
    MlnDisplayConfig config = {
        .name = name,
        .id = g_rand_int_range(rand, 0, 256),
        .profile = profiles[g_rand_int_range(rand, 0, G_N_ELEMENTS(profiles))],
        .groups = groups + g_rand_int_range(rand, 0, 3),
        .mac = g_rand_boolean(rand) ? "00:00:5E:00:53:AF" : NULL,
        .wake_address = g_rand_boolean(rand) ? "192.0.2.255" : NULL,
        .notes = g_rand_boolean(rand) ? notes : NULL,
    };

    if (g_strcmp0(config.profile, "philips-sicp2") == 0) {
        config.stride = 5;
        config.group_id = g_rand_int_range(rand, 0, 3);
    }
    /* A clash of names or IDs is refused, which is as good. */
    mln_site_add_display(site, addresses[g_rand_int_range(rand, 0, G_N_ELEMENTS(addresses))],
                         &options, &config, NULL);
}

static void
add_random_wall_and_preset(MlnSite *site, GRand *rand)
{
    g_autoptr(GPtrArray) displays = mln_site_select_all(site);
    g_autofree char *name = random_text(rand);
    MlnWall *wall = mln_site_add_wall(site, name, g_rand_int_range(rand, 1, 5),
                                      g_rand_int_range(rand, 1, 5), NULL);
    g_autoptr(MlnValues) values =
        mln_values_new_with("hue", "-8", "serial", "007", "model", name, NULL);

    if (wall == NULL)
        return;

    MlnPreset *preset = mln_site_add_preset(site, name, NULL);
    mln_wall_set_frame_compensation(wall, g_rand_boolean(rand));
    if (g_rand_boolean(rand))
        mln_wall_set_cabling(wall, &(MlnCabling){g_rand_int_range(rand, 0, 4), g_rand_boolean(rand),
                                                 g_rand_boolean(rand)});
    mln_preset_set(preset, g_rand_int_range(rand, 0, MLN_SCOPE_DISPLAY), name, values);
    for (guint i = 0; i < displays->len; i += g_rand_int_range(rand, 1, 4)) {
        mln_wall_set_tile(wall, g_rand_int(rand) % mln_wall_get_n_tiles(wall), displays->pdata[i]);
        mln_preset_set(preset, MLN_SCOPE_DISPLAY, mln_display_get_name(displays->pdata[i]), values);
    }
}

static MlnSite *
random_site(GRand *rand)
{
    MlnSite *site = mln_site_new();

    for (int i = g_rand_int_range(rand, 0, 15); i > 0 || mln_site_get_n_displays(site) == 0; i--)
        add_random_display(site, rand);
    for (int i = g_rand_int_range(rand, 0, 3); i > 0; i--)
        add_random_wall_and_preset(site, rand);
    return site;
}

static void
assert_same_displays(MlnSite *first, MlnSite *second)
{
    g_autoptr(GPtrArray) these = mln_site_select_all(first);
    g_autoptr(GPtrArray) those = mln_site_select_all(second);

    g_assert_cmpuint(these->len, ==, those->len);
    for (guint i = 0; i < these->len; i++) {
        MlnConnection *here = mln_display_get_connection(these->pdata[i]);
        MlnConnection *there = mln_display_get_connection(those->pdata[i]);

        g_assert_cmpstr(mln_display_get_name(these->pdata[i]), ==,
                        mln_display_get_name(those->pdata[i]));
        g_assert_true(mln_display_config_equal(mln_display_get_config(these->pdata[i]),
                                               mln_display_get_config(those->pdata[i])));
        g_assert_cmpstr(mln_connection_get_address(here), ==, mln_connection_get_address(there));
        g_assert_cmpmem(mln_connection_get_options(here), sizeof(MlnLinkOptions),
                        mln_connection_get_options(there), sizeof(MlnLinkOptions));
    }
}

/* Also: a site that adopts another, as at a reload, becomes that site. */
static void
test_saved_and_loaded_is_the_same(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);
    g_autoptr(MlnSite) adopter = sample_load();

    for (guint i = 0; i < N_RANDOM_SITES; i++) {
        g_autoptr(MlnSite) site = random_site(rand);
        g_autofree char *saved = format_site(site);
        g_autoptr(GError) error = NULL;
        g_autoptr(MlnSite) loaded = parse_site(saved, &error);

        g_assert_no_error(error);
        assert_same_displays(site, loaded);
        mln_site_update_from(adopter, loaded);

        g_autofree char *again = format_site(adopter);
        g_assert_cmpstr(again, ==, saved);
    }
}

static void
test_exported_and_imported_is_the_same(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);

    for (guint i = 0; i < N_RANDOM_SITES; i++) {
        g_autoptr(MlnSite) site = random_site(rand);
        g_autoptr(MlnSite) copy = mln_site_new();
        g_autoptr(GBytes) csv = g_string_free_to_bytes(mln_export_csv(site));
        g_autoptr(GError) error = NULL;
        g_autoptr(MlnImport) into_copy = mln_import_plan(copy, csv, "list", NULL);
        g_autoptr(MlnImport) into_itself = mln_import_plan(site, csv, "list", NULL);

        mln_import_apply(into_copy, &error);
        g_assert_no_error(error);
        assert_same_displays(site, copy);
        g_assert_cmpuint(mln_import_count(into_itself, MLN_IMPORT_UNCHANGED), ==,
                         mln_site_get_n_displays(site));
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/site-file/sample", test_sample);
    g_test_add_func("/site-file/unknown-keys-survive", test_unknown_keys_survive);
    g_test_add_func("/site-file/hand-edits-are-taken", test_hand_edits_are_taken);
    g_test_add_func("/site-file/faults-name-the-place", test_faults_name_the_place);
    g_test_add_func("/site-file/saved-and-loaded", test_saved_and_loaded_is_the_same);
    g_test_add_func("/site-file/exported-and-imported", test_exported_and_imported_is_the_same);
    return g_test_run();
}

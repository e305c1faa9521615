/* The model: its rules, its signals, and undoing. */
#include "sample.h"

#define ALL_NAMES "Lobby 1,Lobby 2,Boardroom,Café,Menus"

static MlnDisplayConfig
config_of(MlnSite *site, const char *name)
{
    return *mln_display_get_config(mln_site_find_display(site, name));
}

static void
test_joining(void)
{
    g_autoptr(MlnSite) site = mln_site_new();
    const guint *changes = count_signal(site, "changed");

    add_display(site, "A", "192.0.2.1", 1);
    add_display(site, "B", "Panel.example", 1);
    add_display(site, "C", "192.000.002.001:5000", 2);
    add_display(site, "D", "192.0.2.1:5001", 1);
    assert_listed(mln_site_get_connections(site), "192.0.2.1,Panel.example,192.0.2.1:5001");
    assert_listed(mln_site_get_displays(site), "A,C,B,D");
    g_assert_nonnull(mln_site_find_connection(site, "panel.EXAMPLE:5000"));
    g_assert_cmpuint(*changes, ==, 4);

    g_autofree char *free_name = mln_site_dup_free_name(site, "A");
    g_assert_cmpstr(free_name, ==, "A 2");
}

static void
test_refused_edits_change_nothing(void)
{
    g_autoptr(MlnSite) site = sample_load();
    g_autofree char *before = format_site(site);
    const guint *changes = count_signal(site, "changed");
    MlnDisplay *lobby = mln_site_find_display(site, "Lobby 1");
    MlnDisplayConfig config = config_of(site, "Lobby 1");
    g_autoptr(GError) error = NULL;

    g_assert_null(mln_site_add_display(site, "192.0.2.99", NULL, &config, &error));
    assert_error_like(error, "Another display is named “Lobby 1”*");
    config.name = "New";
    g_assert_null(mln_site_add_display(site, "/dev/ttyUSB0", NULL, &config, &error));
    assert_error_like(error, "“Lobby 1” already has monitor ID 1 on /dev/ttyUSB0*");
    g_assert_false(mln_site_edit_display(site, lobby, "192.0.2.10", NULL, &config, &error));
    assert_error_like(error, "“Boardroom” already has monitor ID 1*");
    config.profile = "no-such";
    g_assert_null(mln_site_add_display(site, "192.0.2.99", NULL, &config, NULL));
    g_assert_false(mln_site_edit_display(site, lobby, "192.0.2.99", NULL, &config, NULL));
    g_assert_false(mln_site_edit_connection(site, mln_display_get_connection(lobby),
                                            "192.0.2.10:5000", NULL, &error));
    assert_error_like(error, "Another connection has the address 192.0.2.10*");
    g_assert_null(mln_site_add_wall(site, "Lobby", 2, 2, NULL));
    g_assert_null(mln_site_add_wall(site, "Wide", MLN_WALL_SIDE_MAX + 1, 2, NULL));
    g_assert_null(mln_site_add_preset(site, "Night", NULL));
    g_assert_null(mln_site_add_preset(site, " ", NULL));

    g_autofree char *after = format_site(site);
    g_assert_cmpstr(after, ==, before);
    g_assert_cmpuint(*changes, ==, 0);
}

static void
test_moving(void)
{
    g_autoptr(MlnSite) site = sample_load();
    const guint *changes = count_signal(site, "changed");
    MlnDisplay *boardroom = mln_site_find_display(site, "Boardroom");
    MlnDisplayConfig config = config_of(site, "Boardroom");

    g_assert_true(mln_site_edit_connection(site, mln_site_find_connection(site, "/dev/ttyUSB0"),
                                           "/dev/ttyUSB1", NULL, NULL));
    g_assert_null(mln_site_find_connection(site, "/dev/ttyUSB0"));
    g_assert_cmpuint(
        mln_connection_get_options(mln_site_find_connection(site, "/dev/ttyUSB1"))->gap_ms, ==, 20);
    g_assert_true(mln_site_edit_display(site, boardroom, "192.0.2.20", NULL, &config, NULL));
    assert_listed(mln_site_get_connections(site), "/dev/ttyUSB1,192.0.2.20,192.0.2.11:4001");

    config.id = 3;
    g_assert_true(mln_site_edit_display(site, boardroom, "/dev/ttyUSB1", NULL, &config, NULL));
    assert_listed(mln_site_get_connections(site), "/dev/ttyUSB1,192.0.2.11:4001");
    assert_listed(mln_site_get_displays(site), ALL_NAMES);
    g_assert_cmpuint(*changes, ==, 3);
}

static void
test_renames_follow(void)
{
    g_autoptr(MlnSite) site = sample_load();
    MlnDisplay *lobby = mln_site_find_display(site, "Lobby 1");
    MlnPreset *night = mln_site_find_preset(site, "Night");
    MlnDisplayConfig config = config_of(site, "Lobby 1");

    config.name = "Left";
    g_assert_true(mln_site_edit_display(site, lobby, NULL, NULL, &config, NULL));
    g_assert_true(mln_site_rename_wall(site, mln_site_find_wall(site, "Lobby"), "Hall", NULL));
    g_assert_true(mln_site_rename_preset(site, night, "Late", NULL));

    g_assert_null(mln_site_find_display(site, "Lobby 1"));
    g_assert_true(mln_site_find_preset(site, "Late") == night);
    assert_selected(mln_site_select_wall(site, "Hall", NULL), "Left,Lobby 2");
    g_assert_cmpstr(mln_preset_get_entry(night, 0)->target, ==, "Left");
    g_assert_cmpstr(mln_preset_get_entry(night, 3)->target, ==, "Hall");
}

static void
test_changed_signal(void)
{
    g_autoptr(MlnSite) site = sample_load();
    const guint *changes = count_signal(site, "changed");
    const guint *splices = count_signal(mln_site_get_displays(site), "items-changed");
    MlnDisplayConfig config = config_of(site, "Café");

    config.profile = "agneovo-smq";
    g_assert_true(mln_display_configure(mln_site_find_display(site, "Café"), &config, NULL));
    mln_wall_swap_tiles(mln_site_find_wall(site, "Lobby"), 0, 3);
    mln_preset_set(mln_site_find_preset(site, "Night"), MLN_SCOPE_ALL, NULL, NULL);
    g_assert_cmpuint(*changes, ==, 3);
    g_assert_cmpuint(*splices, ==, 0);

    mln_site_freeze(site);
    add_display(site, "A", "192.0.2.1", 1);
    add_display(site, "B", "192.0.2.2", 1);
    g_assert_cmpuint(*changes, ==, 3);
    mln_site_thaw(site);
    g_assert_cmpuint(*changes, ==, 4);
    g_assert_cmpuint(*splices, ==, 1);
    assert_listed(mln_site_get_displays(site), ALL_NAMES ",A,B");
}

static void
test_tiles(void)
{
    g_autoptr(MlnSite) site = sample_load();
    MlnWall *wall = mln_site_find_wall(site, "Lobby");
    MlnWall *other = mln_site_add_wall(site, "Other", 1, 1, NULL);
    MlnDisplay *first = mln_site_find_display(site, "Lobby 1");
    MlnDisplay *second = mln_site_find_display(site, "Lobby 2");
    guint index = 0;

    mln_wall_set_tile(wall, 2, first);
    g_assert_null(mln_wall_get_tile(wall, 0));
    g_assert_true(mln_wall_resize(wall, 3, 2, NULL));
    g_assert_true(mln_wall_get_tile(wall, 1) == second && mln_wall_get_tile(wall, 3) == first);

    const guint *changes = count_signal(site, "changed");
    mln_wall_set_tile(other, 0, first);
    g_assert_cmpuint(*changes, ==, 1);
    g_assert_true(mln_site_find_tile(site, first, &index) == other);
    g_assert_true(mln_wall_resize(wall, 1, 2, NULL));
    assert_selected(mln_wall_dup_displays(wall), "");
}

static void
test_selecting(void)
{
    g_autoptr(MlnSite) site = sample_load();
    g_auto(GStrv) groups = mln_site_dup_groups(site);
    g_autoptr(GError) error = NULL;

    g_assert_cmpstrv(groups, ((const char *[]){"Floor 2", "Floor 10", NULL}));
    assert_selected(mln_site_select_all(site), ALL_NAMES);
    assert_selected(mln_site_select_group(site, "Floor 2", NULL), "Boardroom,Café");
    assert_selected(
        mln_site_select_names(site, (const char *[]){"Café", "Lobby 1", "Café", NULL}, NULL),
        "Café,Lobby 1");
    g_assert_null(mln_site_select_group(site, "Floor 3", &error));
    assert_error_like(error, "No group is named “Floor 3”. Did you mean “Floor 2”?");
    g_assert_null(mln_site_select_group(site, "Garage", &error));
    assert_error_like(error, "No group is named “Garage”. The site has these: Floor 2, Floor 10");
    g_assert_null(mln_site_require_preset(site, "Day", &error));
    assert_error_like(error, "No preset is named “Day”*Night");
}

static void
test_resolving_a_preset(void)
{
    g_autoptr(MlnSite) site = sample_load();
    MlnPreset *night = mln_site_find_preset(site, "Night");
    g_autoptr(GPtrArray) values = NULL;

    assert_selected(mln_site_resolve_preset(site, night, &values), ALL_NAMES);
    g_assert_cmpstr(mln_values_get(values->pdata[0], "brightness"), ==, "24");
    g_assert_cmpstr(mln_values_get(values->pdata[0], "power"), ==, "on");
    g_assert_cmpstr(mln_values_get(values->pdata[0], "volume"), ==, "0");
    g_assert_cmpstr(mln_values_get(values->pdata[1], "brightness"), ==, "20");
    g_assert_cmpstr(mln_values_get(values->pdata[2], "brightness"), ==, "50");
    g_assert_cmpstr(mln_values_get(values->pdata[2], "power"), ==, "off");
    g_assert_null(mln_values_get(values->pdata[4], "power"));

    g_clear_pointer(&values, g_ptr_array_unref);
    mln_preset_set(night, MLN_SCOPE_ALL, NULL, NULL);
    assert_selected(mln_site_resolve_preset(site, night, &values),
                    "Lobby 1,Lobby 2,Boardroom,Café");
}

static MlnSiteRemoval *
remove_something(MlnSite *site, guint which)
{
    g_autoptr(GPtrArray) all = mln_site_select_all(site);

    switch (which) {
    case 0:
        return mln_site_remove_displays(site, all);
    case 1:
        return mln_site_remove_connection(site, mln_site_find_connection(site, "/dev/ttyUSB0"));
    case 2:
        return mln_site_remove_wall(site, mln_site_find_wall(site, "Lobby"));
    case 3:
        return mln_site_remove_preset(site, mln_site_find_preset(site, "Night"));
    default:
        return which - 4 < all->len ? mln_site_remove_display(site, all->pdata[which - 4]) : NULL;
    }
}

static void
test_undo_restores_everything(void)
{
    g_autoptr(MlnSite) site = sample_load();
    g_autofree char *before = format_site(site);
    const guint *changes = count_signal(site, "changed");
    guint which = 0;

    for (MlnSiteRemoval *undo = NULL; (undo = remove_something(site, which)) != NULL; which++) {
        g_autofree char *without = format_site(site);

        g_assert_cmpstr(without, !=, before);
        g_assert_true(mln_site_undo(site, undo, NULL));
        mln_site_removal_free(undo);

        g_autofree char *after = format_site(site);
        g_assert_cmpstr(after, ==, before);
        assert_listed(mln_site_get_displays(site), ALL_NAMES);
    }
    g_assert_cmpuint(which, ==, 9);
    g_assert_cmpuint(*changes, ==, 18);
}

static void
test_undo_after_other_edits(void)
{
    g_autoptr(MlnSite) site = sample_load();
    MlnWall *wall = mln_site_find_wall(site, "Lobby");
    g_autoptr(MlnSiteRemoval) undo =
        mln_site_remove_display(site, mln_site_find_display(site, "Lobby 1"));
    g_autoptr(GError) error = NULL;

    g_assert_cmpuint(mln_preset_get_n_entries(mln_site_find_preset(site, "Night")), ==, 3);
    mln_wall_set_tile(wall, 0, mln_site_find_display(site, "Café"));
    mln_site_removal_free(mln_site_remove_display(site, mln_site_find_display(site, "Lobby 2")));
    g_assert_null(mln_site_find_connection(site, "/dev/ttyUSB0"));

    MlnDisplay *usurper = add_display(site, "Usurper", "/dev/ttyUSB0", 1);
    g_assert_false(mln_site_undo(site, undo, &error));
    assert_error_like(error, "“Usurper” already has monitor ID 1*");
    mln_site_removal_free(mln_site_remove_display(site, usurper));

    g_assert_true(mln_site_undo(site, undo, NULL));
    assert_listed(mln_site_get_displays(site), "Boardroom,Café,Menus,Lobby 1");
    assert_selected(mln_wall_dup_displays(wall), "Café");
    g_assert_false(mln_site_undo(site, undo, &error));
    assert_error_like(error, "The name “Lobby 1” is in use again*");
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/site/joining", test_joining);
    g_test_add_func("/site/refused-edits-change-nothing", test_refused_edits_change_nothing);
    g_test_add_func("/site/moving", test_moving);
    g_test_add_func("/site/renames-follow", test_renames_follow);
    g_test_add_func("/site/changed-signal", test_changed_signal);
    g_test_add_func("/site/tiles", test_tiles);
    g_test_add_func("/site/selecting", test_selecting);
    g_test_add_func("/site/resolving-a-preset", test_resolving_a_preset);
    g_test_add_func("/site/undo-restores-everything", test_undo_restores_everything);
    g_test_add_func("/site/undo-after-other-edits", test_undo_after_other_edits);
    return g_test_run();
}

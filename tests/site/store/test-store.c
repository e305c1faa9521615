/* Saving, reloading, and sharing a file with another program. */
#include "sample.h"

#include "site/store/store.h"

#include <glib/gstdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define WAIT_FOR(condition)                                                                        \
    while (!(condition))                                                                           \
    g_main_context_iteration(NULL, TRUE)

static char *
write_sample(const char *name)
{
    g_autofree char *text = sample_dup_text();
    char *path = scratch_path(name);

    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return path;
}

static MlnStore *
open_store(const char *path, MlnStoreFlags flags)
{
    g_autoptr(GError) error = NULL;
    MlnStore *store = mln_store_open(path, flags, &error);

    g_assert_no_error(error);
    return store;
}

static void
add_to(MlnStore *store, const char *name, guint id)
{
    add_display(mln_store_get_site(store), name, "192.0.2.50", id);
}

/* What another program does. */
static void
add_to_file(const char *path, const char *name, guint id)
{
    g_autoptr(MlnStore) store = open_store(path, MLN_STORE_EXCLUSIVE);

    add_to(store, name, id);
    g_assert_true(mln_store_save(store, NULL));
}

static gboolean
file_has(const char *path, const char *name)
{
    g_autoptr(MlnStore) store = open_store(path, MLN_STORE_DEFAULT);

    return mln_site_find_display(mln_store_get_site(store), name) != NULL;
}

static void
test_made_on_first_change(void)
{
    g_autofree char *path = mln_store_dup_default_path();
    g_autoptr(GError) error = NULL;

    g_assert_true(g_str_has_suffix(path, "/mullion/site.json"));
    g_assert_null(mln_store_open(path, MLN_STORE_DEFAULT, &error));
    assert_error_like(error, "*/site.json: The file cannot be read*");

    g_autoptr(MlnStore) store = open_store(path, MLN_STORE_CREATE | MLN_STORE_LIVE);
    g_assert_true(save_store(store, NULL, NULL));
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
    add_to(store, "A", 1);
    g_assert_true(mln_store_is_dirty(store));
    WAIT_FOR(!mln_store_is_dirty(store));
    g_assert_true(file_has(path, "A"));

    add_to_file(path, "B", 2);
    WAIT_FOR(mln_site_find_display(mln_store_get_site(store), "B") != NULL);
}

static void
test_last_change_is_saved(void)
{
    g_autofree char *path = write_sample("site.json");
    MlnStore *store = open_store(path, MLN_STORE_LIVE);

    for (guint id = 1; id <= 50; id++) {
        g_autofree char *name = g_strdup_printf("D%u", id);

        add_to(store, name, id);
        g_main_context_iteration(NULL, FALSE);
    }
    add_to(store, "At quit", 51);
    g_object_add_weak_pointer(G_OBJECT(store), (gpointer *)&store);
    g_object_unref(store);
    WAIT_FOR(store == NULL);
    g_assert_true(file_has(path, "D50") && file_has(path, "At quit"));
    g_assert_cmpuint(count_files_beside(path), ==, 0);
}

static void
test_reload_keeps_objects(void)
{
    g_autofree char *path = write_sample("site.json");
    g_autoptr(MlnStore) store = open_store(path, MLN_STORE_LIVE);
    MlnSite *site = mln_store_get_site(store);
    g_autoptr(MlnDisplay) lobby = g_object_ref(mln_site_find_display(site, "Lobby 1"));
    g_autoptr(MlnConnection) chain = g_object_ref(mln_display_get_connection(lobby));
    g_autoptr(MlnWall) wall = g_object_ref(mln_site_find_wall(site, "Lobby"));
    const guint *reloads = count_signal(store, "reloaded");
    const guint *disturbances = count_signal(lobby, "configured");

    add_to_file(path, "Theirs", 1);
    WAIT_FOR(*reloads == 1);
    assert_listed(mln_site_get_displays(site), "Lobby 1,Lobby 2,Boardroom,Café,Menus,Theirs");
    g_assert_true(mln_site_find_wall(site, "Lobby") == wall && mln_wall_get_tile(wall, 0) == lobby);
    g_assert_true(mln_site_find_connection(site, "/dev/ttyUSB0") == chain);
    g_assert_cmpuint(*disturbances, ==, 0);
    g_assert_false(mln_store_is_dirty(store));

    mln_wall_set_frame_compensation(wall, FALSE);
    g_assert_true(mln_store_is_dirty(store));
    add_to(store, "Ours", 2);
    WAIT_FOR(!mln_store_is_dirty(store));
    g_assert_true(file_has(path, "Theirs") && file_has(path, "Ours"));
}

static void
test_conflict(void)
{
    g_autofree char *path = write_sample("site.json");
    g_autofree char *copy = scratch_path("copy.json");
    g_autoptr(MlnStore) store = open_store(path, MLN_STORE_LIVE);
    g_autoptr(GError) error = NULL;

    add_to_file(path, "Theirs", 1);
    add_to(store, "Ours", 2);
    WAIT_FOR(mln_store_has_conflict(store));
    g_assert_nonnull(strstr(mln_store_get_problem(store), "site.json: Another program"));
    g_assert_false(save_store(store, NULL, &error));
    assert_error_like(error, "*site.json: Another program has changed the file*");
    g_assert_false(save_store(store, path, NULL));

    g_assert_true(save_store(store, copy, NULL));
    g_assert_cmpstr(mln_store_get_path(store), ==, copy);
    g_assert_null(mln_store_get_problem(store));
    g_assert_false(mln_store_has_conflict(store) || mln_store_is_dirty(store));
    g_assert_true(file_has(path, "Theirs") && file_has(copy, "Ours"));
}

static void
test_reload_drops_ours(void)
{
    g_autofree char *path = write_sample("site.json");
    g_autoptr(MlnStore) store = open_store(path, MLN_STORE_DEFAULT);

    add_to_file(path, "Theirs", 1);
    add_to(store, "Ours", 2);
    g_assert_false(save_store(store, NULL, NULL));
    g_assert_true(reload_store(store, NULL));
    g_assert_false(mln_store_has_conflict(store) || mln_store_is_dirty(store));
    g_assert_null(mln_site_find_display(mln_store_get_site(store), "Ours"));
    g_assert_nonnull(mln_site_find_display(mln_store_get_site(store), "Theirs"));
}

static void
test_damaged_while_open(void)
{
    g_autofree char *path = write_sample("site.json");
    g_autoptr(MlnStore) store = open_store(path, MLN_STORE_LIVE);

    g_assert_true(g_file_set_contents(path, "{\n\"format\": ", -1, NULL));
    WAIT_FOR(mln_store_has_conflict(store));
    g_assert_nonnull(strstr(mln_store_get_problem(store), "site.json: line 2, column 11: "));
    add_to(store, "Ours", 1);
    g_assert_false(save_store(store, NULL, NULL));

    g_autofree char *text = read_text(path);
    g_assert_cmpstr(text, ==, "{\n\"format\": ");

    g_free(write_sample("site.json"));
    WAIT_FOR(!mln_store_is_dirty(store));
    g_assert_null(mln_store_get_problem(store));
    g_assert_true(file_has(path, "Ours"));
}

static void
test_save_as_replaces_only_sites(void)
{
    g_autofree char *site_path = write_sample("site.json");
    g_autofree char *newer = scratch_path("newer.json");
    g_autoptr(MlnStore) store = mln_store_new(NULL, MLN_STORE_LIVE);
    g_autoptr(GError) error = NULL;

    g_assert_true(g_file_set_contents(newer, "{\"format\": 2}", -1, NULL));
    g_assert_false(save_store(store, newer, &error));
    assert_error_like(error, "*newer.json: format: *newer*It was not replaced*");
    g_assert_null(mln_store_get_path(store));

    g_assert_true(save_store(store, site_path, NULL));
    g_assert_false(file_has(site_path, "Boardroom"));
    g_assert_true(g_file_set_contents(newer, "", 0, NULL));
    g_assert_true(save_store(store, newer, NULL));
}

static void
test_link_and_permissions_stay(void)
{
    g_autofree char *path = write_sample("real.json");
    g_autofree char *link = scratch_path("link.json");
    GStatBuf status;

    g_assert_no_errno(g_chmod(path, 0640));
    g_assert_no_errno(symlink("real.json", link));
    add_to_file(link, "A", 1);
    g_assert_true(g_file_test(link, G_FILE_TEST_IS_SYMLINK));
    g_assert_true(file_has(path, "A"));
    g_assert_no_errno(g_stat(path, &status));
    g_assert_cmphex(status.st_mode & 0777, ==, 0640);
}

static void
test_only_regular_files(void)
{
    g_autofree char *fifo = scratch_path("fifo");
    g_autofree char *loop = scratch_path("loop");
    g_autoptr(MlnStore) store = mln_store_new(NULL, MLN_STORE_DEFAULT);
    g_autoptr(GError) error = NULL;

    g_assert_no_errno(mkfifo(fifo, 0600));
    g_assert_no_errno(symlink("loop", loop));
    g_assert_null(mln_store_open(fifo, MLN_STORE_CREATE, &error));
    assert_error_like(error, "*fifo: This is a device, a pipe or a socket*");
    g_assert_null(mln_store_open(g_get_user_data_dir(), MLN_STORE_CREATE, &error));
    assert_error_like(error, "*: This is a folder*");
    g_assert_null(mln_store_open(loop, MLN_STORE_CREATE | MLN_STORE_EXCLUSIVE, NULL));
    g_assert_false(save_store(store, fifo, NULL));
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/store/made-on-first-change", test_made_on_first_change);
    g_test_add_func("/store/last-change-is-saved", test_last_change_is_saved);
    g_test_add_func("/store/reload-keeps-objects", test_reload_keeps_objects);
    g_test_add_func("/store/conflict", test_conflict);
    g_test_add_func("/store/reload-drops-ours", test_reload_drops_ours);
    g_test_add_func("/store/damaged-while-open", test_damaged_while_open);
    g_test_add_func("/store/save-as-replaces-only-sites", test_save_as_replaces_only_sites);
    g_test_add_func("/store/link-and-permissions-stay", test_link_and_permissions_stay);
    g_test_add_func("/store/only-regular-files", test_only_regular_files);
    return run_with_scratch();
}

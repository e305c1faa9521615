#include "sample.h"

#include "site/store/site-json.h"
#include "support/wait.h"

#include <errno.h>
#include <ftw.h>
#include <stdio.h>
#include <string.h>

char *
read_text(const char *path)
{
    g_autoptr(GError) error = NULL;
    char *text = NULL;

    g_file_get_contents(path, &text, NULL, &error);
    g_assert_no_error(error);
    return text;
}

char *
sample_dup_text(void)
{
    return read_text(g_test_get_filename(G_TEST_DIST, "data", "site-format-1.json", NULL));
}

MlnSite *
parse_site(const char *json, GError **error)
{
    g_autoptr(GBytes) bytes = g_bytes_new(json, strlen(json));

    return mln_site_parse(bytes, error);
}

MlnSite *
sample_load(void)
{
    g_autofree char *text = sample_dup_text();
    g_autoptr(GError) error = NULL;
    MlnSite *site = parse_site(text, &error);

    g_assert_no_error(error);
    return site;
}

char *
format_site(MlnSite *site)
{
    g_autoptr(MlnSnapshot) snapshot = mln_snapshot_new(site);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = mln_snapshot_format(snapshot, &error);

    g_assert_no_error(error);
    return g_strndup(g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
}

MlnDisplay *
add_display(MlnSite *site, const char *name, const char *address, guint id)
{
    g_autoptr(GError) error = NULL;
    MlnDisplay *display = mln_site_add_display(site, address, NULL,
                                               &(MlnDisplayConfig){.name = name, .id = id}, &error);

    g_assert_no_error(error);
    return display;
}

void
assert_selected(GPtrArray *displays, const char *expected)
{
    g_autoptr(GString) names = g_string_new(NULL);

    g_assert_nonnull(displays);
    for (guint i = 0; i < displays->len; i++) {
        g_autofree char *name = NULL;

        g_object_get(displays->pdata[i], MLN_IS_CONNECTION(displays->pdata[i]) ? "address" : "name",
                     &name, NULL);
        g_string_append_printf(names, "%s%s", i > 0 ? "," : "", name);
    }
    g_ptr_array_unref(displays);
    g_assert_cmpstr(names->str, ==, expected);
}

void
assert_listed(GListModel *model, const char *expected)
{
    GPtrArray *items = g_ptr_array_new_with_free_func(g_object_unref);

    for (guint i = 0; i < g_list_model_get_n_items(model); i++)
        g_ptr_array_add(items, g_list_model_get_item(model, i));
    assert_selected(items, expected);
}

static void
increment(guint *count)
{
    ++*count;
}

static void
free_count(gpointer count, GClosure *closure)
{
    g_free(count);
}

const guint *
count_signal(gpointer object, const char *signal)
{
    guint *count = g_new0(guint, 1);

    g_signal_connect_data(object, signal, G_CALLBACK(increment), count, free_count,
                          G_CONNECT_SWAPPED);
    return count;
}

char *
scratch_path(const char *name)
{
    g_autofree char *folder = g_build_filename(g_get_user_data_dir(), g_test_get_path(), NULL);

    g_assert_no_errno(g_mkdir_with_parents(folder, 0700));
    return g_build_filename(folder, name, NULL);
}

static int
remove_entry(const char *path, const struct stat *status, int type, struct FTW *walk)
{
    return remove(path);
}

/* G_TEST_OPTION_ISOLATE_DIRS would do this, but it leaks in GLib 2.74. */
int
run_with_scratch(void)
{
    g_autofree char *root = g_dir_make_tmp("mullion-test-XXXXXX", NULL);

    g_setenv("XDG_DATA_HOME", root, TRUE);
    g_assert_cmpstr(g_get_user_data_dir(), ==, root);

    int status = g_test_run();
    g_assert_no_errno(nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS));
    return status;
}

guint
count_files_beside(const char *path)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    guint count = 0;

    while (g_dir_read_name(dir) != NULL)
        count++;
    return count - 1;
}

gboolean
save_store(MlnStore *store, const char *path, GError **error)
{
    g_autoptr(GAsyncResult) result = NULL;

    mln_store_save_async(store, path, NULL, test_store_result, &result);
    return mln_store_finish(store, test_wait_result(&result), error);
}

gboolean
reload_store(MlnStore *store, GError **error)
{
    g_autoptr(GAsyncResult) result = NULL;

    mln_store_reload_async(store, NULL, test_store_result, &result);
    return mln_store_finish(store, test_wait_result(&result), error);
}

#include "protocol/profile/catalog.h"

#include <gio/gio.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <string.h>

#include "base/error.h"
#include "base/text.h"
#include "protocol/profile/extend.h"
#include "protocol/profile/reader.h"

#define SUFFIX ".json"
#define FILE_SIZE_MAX (1024L * 1024L)

/* Built-in profiles are parsed when they are first asked for, since most runs need one. */
typedef struct {
    GHashTable *loaded; /* name to MlnProfile */
    GStrv names;        /* of all profiles, sorted */
    GStrv problems;
    GPtrArray *all; /* NULL until asked for */
} Catalog;

static Catalog catalog;
G_LOCK_DEFINE_STATIC(catalog);

static int
compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static JsonObject *
load_file(const char *path, GError **error)
{
    GStatBuf status;
    char *contents = NULL;
    gsize size = 0;

    if (g_stat(path, &status) == 0 &&
        (!S_ISREG(status.st_mode) || status.st_size > FILE_SIZE_MAX)) {
        mln_set_invalid_error(error, _("%s: A profile must be a plain file of at most 1 MiB."),
                              path);
        return NULL;
    }
    if (!g_file_get_contents(path, &contents, &size, error))
        return NULL;

    g_autoptr(GBytes) bytes = g_bytes_new_take(contents, size);
    JsonObject *file = mln_json_parse(bytes, error);

    if (file == NULL)
        g_prefix_error(error, "%s: ", path);
    return file;
}

static void
list_folder(const char *data_folder, GPtrArray *all)
{
    g_autofree char *folder = g_build_filename(data_folder, "mullion", "profiles", NULL);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    GPtrArray *paths = g_ptr_array_new();
    const char *name = NULL;

    while (dir != NULL && (name = g_dir_read_name(dir)) != NULL) {
        g_autofree char *path = g_build_filename(folder, name, NULL);

        if (g_str_has_suffix(name, SUFFIX) &&
            !g_ptr_array_find_with_equal_func(all, path, g_str_equal, NULL))
            g_ptr_array_add(paths, g_steal_pointer(&path));
    }
    g_ptr_array_sort(paths, compare_names);
    g_ptr_array_extend_and_steal(all, paths);
}

static GPtrArray *
list_user_files(void)
{
    GPtrArray *paths = g_ptr_array_new_with_free_func(g_free);

    list_folder(g_get_user_data_dir(), paths);
    for (const char *const *folder = g_get_system_data_dirs(); *folder != NULL; folder++)
        list_folder(*folder, paths);
    return paths;
}

static gboolean
is_in_other_folder(const char *path, const char *other)
{
    g_autofree char *folder = g_path_get_dirname(path);
    g_autofree char *other_folder = g_path_get_dirname(other);

    return !g_str_equal(folder, other_folder);
}

static void
add_problem(GStrvBuilder *problems, const char *message)
{
    g_autofree char *problem = mln_text_escape_controls(message);

    g_strv_builder_add(problems, problem);
}

static void
add_user_profile(JsonObject *file, GHashTable *by_name, const char *path, GPtrArray *names,
                 GStrvBuilder *problems)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnProfile) profile = mln_profile_read(file, by_name, path, &error);

    if (profile != NULL && g_hash_table_contains(catalog.loaded, profile->name))
        mln_set_invalid_error(&error, _("%s: name: Another file already has the profile %s."), path,
                              profile->name);
    if (profile == NULL || error != NULL) {
        add_problem(problems, error->message);
        return;
    }
    for (guint i = 0; i < profile->warnings->len; i++) {
        g_autofree char *warning = g_strconcat(path, ": ", profile->warnings->pdata[i], NULL);

        add_problem(problems, warning);
    }

    gpointer name = (gpointer)profile->name;

    g_ptr_array_add(names, g_strdup(name));
    g_hash_table_insert(catalog.loaded, name, g_steal_pointer(&profile));
}

/* All files are parsed before the first is understood, since one may extend another. */
static void
load_user_profiles(GPtrArray *names)
{
    g_autoptr(GPtrArray) paths = list_user_files();
    g_autoptr(GStrvBuilder) problems = g_strv_builder_new();
    g_autoptr(GHashTable) by_name = g_hash_table_new(g_str_hash, g_str_equal);
    g_autoptr(GHashTable) first_paths = g_hash_table_new(g_str_hash, g_str_equal); /* by name */
    g_autoptr(GHashTable) by_path =
        g_hash_table_new_full(NULL, NULL, NULL, (GDestroyNotify)json_object_unref);

    for (guint i = 0; i < paths->len; i++) {
        g_autoptr(GError) error = NULL;
        JsonObject *file = load_file(paths->pdata[i], &error);
        const char *name = NULL;

        if (file == NULL) {
            add_problem(problems, error->message);
            continue;
        }
        g_hash_table_insert(by_path, paths->pdata[i], file);
        mln_json_read_string(file, "name", &name, NULL);
        if (name == NULL)
            continue;
        if (!g_hash_table_contains(by_name, name)) {
            g_hash_table_insert(by_name, (gpointer)name, file);
            g_hash_table_insert(first_paths, (gpointer)name, paths->pdata[i]);
        } else if (is_in_other_folder(paths->pdata[i], g_hash_table_lookup(first_paths, name))) {
            g_hash_table_remove(by_path, paths->pdata[i]);
        }
    }
    for (guint i = 0; i < paths->len; i++) {
        JsonObject *file = g_hash_table_lookup(by_path, paths->pdata[i]);

        if (file != NULL)
            add_user_profile(file, by_name, paths->pdata[i], names, problems);
    }
    catalog.problems = g_strv_builder_end(problems);
}

static void
open_catalog(void)
{
    if (catalog.loaded != NULL)
        return;

    g_auto(GStrv) files =
        g_resources_enumerate_children(MLN_PROFILE_RESOURCES, G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);
    GPtrArray *names = g_ptr_array_new();

    catalog.loaded = g_hash_table_new(g_str_hash, g_str_equal);
    load_user_profiles(names);
    for (guint i = 0; files != NULL && files[i] != NULL; i++) {
        g_autofree char *name = g_strndup(files[i], strlen(files[i]) - strlen(SUFFIX));

        if (!g_hash_table_contains(catalog.loaded, name))
            g_ptr_array_add(names, g_steal_pointer(&name));
    }
    g_ptr_array_sort(names, compare_names);
    g_ptr_array_add(names, NULL);
    catalog.names = (GStrv)g_ptr_array_free(names, FALSE);
}

static const MlnProfile *
load(const char *name)
{
    MlnProfile *profile = g_hash_table_lookup(catalog.loaded, name);

    if (profile != NULL)
        return profile;

    g_autofree char *path = g_strconcat(MLN_PROFILE_RESOURCES, name, SUFFIX, NULL);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = g_resources_lookup_data(path, G_RESOURCE_LOOKUP_FLAGS_NONE, &error);

    profile = bytes != NULL ? mln_profile_parse(bytes, path, &error) : NULL;
    if (profile == NULL)
        g_error("A built-in profile is faulty: %s", error->message);
    else
        g_hash_table_insert(catalog.loaded, (gpointer)profile->name, profile);
    return profile;
}

const MlnProfile *
mln_catalog_find(const char *name, GError **error)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&G_LOCK_NAME(catalog));

    open_catalog();
    if (g_strv_contains((const char *const *)catalog.names, name))
        return load(name);

    g_autofree char *quoted = mln_text_escape_controls(name);
    g_autofree char *known = g_strjoinv(", ", catalog.names);

    mln_set_invalid_error(error, _("There is no profile “%s”. The profiles are %s."), quoted,
                          known);
    return NULL;
}

const GPtrArray *
mln_catalog_get_all(void)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&G_LOCK_NAME(catalog));

    open_catalog();
    if (catalog.all == NULL) {
        catalog.all = g_ptr_array_new();
        for (guint i = 0; catalog.names[i] != NULL; i++)
            g_ptr_array_add(catalog.all, (gpointer)load(catalog.names[i]));
    }
    return catalog.all;
}

const char *const *
mln_catalog_get_problems(void)
{
    G_GNUC_UNUSED g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&G_LOCK_NAME(catalog));

    open_catalog();
    return (const char *const *)catalog.problems;
}

const char *
mln_catalog_get_title(const MlnProfile *profile)
{
    return g_dpgettext2(NULL, "profile", profile->title);
}

/* The site file when its writer is killed, races another, has no room or no right, or is fed a
 * monstrous file. Each case needs a process of its own, so this one starts no thread and forks. */
#include "sample.h"

#include "jobs/backup/backup-file.h"
#include "site/lists/import.h"
#include "site/store/site-json.h"
#include "site/store/store.h"

#include <glib/gstdio.h>
#include <signal.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#define N_KILLS 200
#define N_DISPLAYS 20
#define KILL_DELAY_MAX_US 10000
#define SEED 7
#define N_WRITERS 4
#define N_EDITS_EACH 10
#define UNPRIVILEGED_ID 65534
#define MEMORY_CAP (200 * MLN_MEBIBYTE)
#define CPU_CAP_SECONDS 60

typedef void (*ChildFunc)(const char *path, int number);

static pid_t
start_child(ChildFunc run, const char *path, int number)
{
    pid_t child = fork();

    g_assert_cmpint(child, >=, 0);
    if (child == 0) {
        run(path, number);
        _exit(0);
    }
    return child;
}

/* Returns the wait status. */
static int
wait_for(pid_t child)
{
    int status = 0;

    g_assert_cmpint(waitpid(child, &status, 0), ==, child);
    return status;
}

static MlnStore *
open_to_edit(const char *path)
{
    g_autoptr(GError) error = NULL;
    MlnStore *store = mln_store_open(path, MLN_STORE_CREATE | MLN_STORE_EXCLUSIVE, &error);

    g_assert_no_error(error);
    return store;
}

/* Puts the number in the site's name and in each display's notes, so that a mixture shows. */
static void
save_generation(MlnStore *store, guint generation)
{
    MlnSite *site = mln_store_get_site(store);
    g_autoptr(GPtrArray) displays = mln_site_select_all(site);
    g_autofree char *stamp = g_strdup_printf("%u", generation);

    g_assert_true(mln_site_set_name(site, stamp, NULL));
    for (guint i = 0; i < displays->len; i++) {
        MlnDisplayConfig config = *mln_display_get_config(displays->pdata[i]);

        config.notes = stamp;
        g_assert_true(mln_site_edit_display(site, displays->pdata[i], NULL, NULL, &config, NULL));
    }
    g_assert_true(mln_store_save(store, NULL));
}

static void
make_site(const char *path)
{
    g_autoptr(MlnStore) store = open_to_edit(path);

    for (guint id = 1; id <= N_DISPLAYS; id++) {
        g_autofree char *name = g_strdup_printf("Display %u", id);

        add_display(mln_store_get_site(store), name, "192.0.2.1", id);
    }
    save_generation(store, 0);
}

static guint
get_generation(MlnStore *store)
{
    return g_ascii_strtoull(mln_site_get_name(mln_store_get_site(store)), NULL, 10);
}

static void
save_until_killed(const char *path, int ready_fd)
{
    MlnStore *store = open_to_edit(path);
    pid_t parent = getppid();

    save_generation(store, get_generation(store) + 1);
    close(ready_fd);
    while (getppid() == parent)
        save_generation(store, get_generation(store) + 1);
}

static void
test_killed_while_saving(void)
{
    g_autofree char *path = scratch_path("site.json");
    g_autoptr(GRand) rand = g_rand_new_with_seed(SEED);
    guint generation = 0;

    make_site(path);
    for (guint round = 0; round < N_KILLS; round++) {
        int ready[2];
        char byte = 0;

        g_assert_no_errno(pipe(ready));

        pid_t child = start_child(save_until_killed, path, ready[1]);
        close(ready[1]);
        g_assert_cmpint(read(ready[0], &byte, 1), ==, 0);
        close(ready[0]);
        /* This spreads the kills over the steps of a save; nothing is waited for. */
        g_usleep(g_rand_int_range(rand, 0, KILL_DELAY_MAX_US));
        kill(child, SIGKILL);
        g_assert_cmpint(wait_for(child), ==, SIGKILL);

        g_autoptr(MlnStore) store = open_to_edit(path);
        g_autoptr(GPtrArray) displays = mln_site_select_all(mln_store_get_site(store));
        g_assert_cmpuint(displays->len, ==, N_DISPLAYS);
        for (guint i = 0; i < displays->len; i++)
            g_assert_cmpstr(mln_display_get_config(displays->pdata[i])->notes, ==,
                            mln_site_get_name(mln_store_get_site(store)));
        g_assert_cmpuint(get_generation(store), >, generation);
        generation = get_generation(store);
        /* The lock that is held here, and the draft of the last crash. */
        g_assert_cmpuint(count_files_beside(path), <=, 2);
    }
}

/* Even writers hold the lock while they edit; odd ones find the conflict and start again. */
static void
add_displays(const char *path, int writer)
{
    for (guint id = 1; id <= N_EDITS_EACH;) {
        g_autoptr(MlnStore) store =
            writer % 2 == 0 ? open_to_edit(path) : mln_store_open(path, MLN_STORE_DEFAULT, NULL);
        g_autofree char *name = g_strdup_printf("%d/%u", writer, id);
        g_autofree char *address = g_strdup_printf("192.0.2.%d", 100 + writer);

        add_display(mln_store_get_site(store), name, address, id);
        if (mln_store_save(store, NULL))
            id++;
        else
            g_assert_true(writer % 2 != 0 && mln_store_has_conflict(store));
    }
}

static void
test_writers_lose_nothing(void)
{
    g_autofree char *path = scratch_path("site.json");
    pid_t children[N_WRITERS];

    make_site(path);
    for (int i = 0; i < N_WRITERS; i++)
        children[i] = start_child(add_displays, path, i);
    for (int i = 0; i < N_WRITERS; i++)
        g_assert_cmpint(wait_for(children[i]), ==, 0);

    g_autoptr(MlnStore) store = open_to_edit(path);
    g_assert_cmpuint(mln_site_get_n_displays(mln_store_get_site(store)), ==,
                     N_DISPLAYS + N_WRITERS * N_EDITS_EACH);
}

/* Edits the site as the window does, and expects the save to fail and leave no trace. */
static MlnStore *
fail_to_save(const char *path, const char *cause)
{
    g_autofree char *before = read_text(path);
    MlnStore *store = mln_store_open(path, MLN_STORE_LIVE, NULL);

    add_display(mln_store_get_site(store), "New", "192.0.2.2", 1);
    while (mln_store_get_problem(store) == NULL)
        g_main_context_iteration(NULL, TRUE);
    g_assert_nonnull(strstr(mln_store_get_problem(store), "site.json: The file cannot be saved"));
    g_assert_nonnull(strstr(mln_store_get_problem(store), cause));
    g_assert_true(mln_store_is_dirty(store) && !mln_store_has_conflict(store));

    g_autofree char *after = read_text(path);
    g_assert_cmpstr(after, ==, before);
    g_assert_cmpuint(count_files_beside(path), ==, 0);
    return store;
}

static void
save_to_full_disk(const char *path, int room)
{
    struct rlimit limit;

    g_assert_no_errno(getrlimit(RLIMIT_FSIZE, &limit));
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &(struct rlimit){room, limit.rlim_max}));

    g_autoptr(MlnStore) store = fail_to_save(path, "Free some space");
    g_assert_no_errno(setrlimit(RLIMIT_FSIZE, &limit));
    g_assert_true(save_store(store, NULL, NULL));
    g_assert_null(mln_store_get_problem(store));
}

static void
test_full_disk(void)
{
    g_autofree char *path = scratch_path("site.json");

    make_site(path);
    g_assert_cmpint(wait_for(start_child(save_to_full_disk, path, 1000)), ==, 0);
}

/* Paths are relative, because the test's own folder may be closed to the unprivileged user. */
static void
save_without_right(const char *folder, int folder_mode)
{
    g_assert_no_errno(g_chdir(folder));
    g_assert_no_errno(g_mkdir("locked", 0777));
    make_site("locked/site.json");
    g_assert_no_errno(g_chmod("locked/site.json", folder_mode == 0555 ? 0666 : 0444));
    g_assert_no_errno(g_chmod("locked", folder_mode));
    g_assert_no_errno(g_chmod(".", 0777));
    if (geteuid() == 0)
        g_assert_no_errno(setuid(UNPRIVILEGED_ID));

    g_autoptr(MlnStore) store = fail_to_save("locked/site.json", g_strerror(EACCES));
    g_assert_true(save_store(store, "elsewhere.json", NULL));
    g_assert_null(mln_store_get_problem(store));
}

static void
test_read_only(gconstpointer folder_mode)
{
    g_autofree char *folder = scratch_path(".");
    g_autofree char *locked = scratch_path("locked");
    g_autofree char *elsewhere = scratch_path("elsewhere.json");
    int status = wait_for(start_child(save_without_right, folder, GPOINTER_TO_INT(folder_mode)));

    g_assert_no_errno(g_chmod(locked, 0700));
    g_assert_cmpint(status, ==, 0);

    g_autoptr(MlnStore) store = open_to_edit(elsewhere);
    g_assert_nonnull(mln_site_find_display(mln_store_get_site(store), "New"));
}

/* A file is the head, the piece so many times with its number put in for a "#", and the tail. */
static const struct {
    const char *name, *head, *piece, *tail;
    guint count;
    const char *message;
} monsters[] = {
    {"large.json", "{}", "                ", "", 2100000, "*larger than 32*MiB*"},
    {"deep.json", "{\"a\":", "[[[[[[[[[[", "", 1000000, "*more than 32 deep*"},
    {"many.json", "{\"a\":[", "0,0,0,0,0,", "0]}", 1000000, "*more than 4000000 values*"},
    {"name.json", "{\"format\":1,\"name\":\"", "0123456789", "\"}", 100000,
     "*name: The name is longer than 200*"},
    {"presets.json", "{\"format\":1,\"connections\":[],\"presets\":[", "{\"name\":\"#\"},", "{}]}",
     MLN_SITE_PRESETS_MAX + 1, "*presets[1000].name: A site holds at most*"},
    {"deep.backup", "{\"a\":", "[[[[[[[[[[", "", 1000000, "*more than 32 deep*"},
    {"values.backup",
     "{\"format\":1,\"kind\":\"backup\",\"displays\":[{\"name\":\"A\",\"values\":{", "\"v#\":1,",
     "\"v\":1}}]}", 100000, "*displays[0].values*1000*"},
    {"large.csv", "", "                ", "", 1100000, "*larger than 16*MiB*"},
    {"rows.csv", "name,ip\n", "#,h\n", "", 500000, "*more than 50000 rows*"},
    {"wide.csv", "name,ip\n", "a,", "", 1000, "*line 2: *more than 256 cells*"},
    {"cell.csv", "name,ip\n\"", "0123456789\n", "", 1000000, "*line 2: *longer than 100000 bytes*"},
};

static void
write_monster(const char *path, guint index)
{
    g_autoptr(GString) text = g_string_new(monsters[index].head);
    const char *piece = monsters[index].piece;
    const char *mark = strchr(piece, '#');

    for (guint i = 0; i < monsters[index].count; i++) {
        if (mark != NULL)
            g_string_append_printf(text, "%.*s%u", (int)(mark - piece), piece, i);
        g_string_append(text, mark != NULL ? mark + 1 : piece);
    }
    g_string_append(text, monsters[index].tail);
    g_assert_true(g_file_set_contents(path, text->str, (gssize)text->len, NULL));
}

/* The cap is on top of what is mapped already, which is vast under a sanitizer. */
static void
refuse_monster(const char *path, int index)
{
    g_autofree char *statm = read_text("/proc/self/statm");
    rlim_t memory = g_ascii_strtoull(statm, NULL, 10) * getpagesize() + MEMORY_CAP;
    g_autoptr(MlnSite) site = mln_site_new();
    g_autoptr(GError) error = NULL;

    g_assert_no_errno(setrlimit(RLIMIT_AS, &(struct rlimit){memory, memory}));
    g_assert_no_errno(setrlimit(RLIMIT_CPU, &(struct rlimit){CPU_CAP_SECONDS, CPU_CAP_SECONDS}));
    if (g_str_has_suffix(path, ".csv"))
        g_assert_null(mln_import_plan_file(site, path, &error));
    else if (g_str_has_suffix(path, ".backup"))
        g_assert_null(mln_backup_load(path, &error));
    else
        g_assert_null(mln_store_open(path, MLN_STORE_DEFAULT, &error));
    assert_error_like(error, monsters[index].message);
}

static void
test_limits(void)
{
    for (guint i = 0; i < G_N_ELEMENTS(monsters); i++) {
        g_autofree char *path = scratch_path(monsters[i].name);

        write_monster(path, i);
        g_assert_cmpint(wait_for(start_child(refuse_monster, path, (int)i)), ==, 0);
        g_unlink(path);
    }
}

int
main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/durability/killed-while-saving", test_killed_while_saving);
    g_test_add_func("/durability/writers-lose-nothing", test_writers_lose_nothing);
    g_test_add_func("/durability/full-disk", test_full_disk);
    g_test_add_data_func("/durability/read-only-folder", GINT_TO_POINTER(0555), test_read_only);
    g_test_add_data_func("/durability/read-only-file", GINT_TO_POINTER(0777), test_read_only);
    g_test_add_func("/durability/limits", test_limits);
    return run_with_scratch();
}

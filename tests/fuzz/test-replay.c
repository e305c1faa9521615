/* Runs each target on its seeds, and on every input that once broke it. */
#include "targets.h"

#include <locale.h>

static void
test_inputs(gconstpointer data)
{
    const FuzzTarget *target = data;
    g_autofree char *folder =
        g_test_build_filename(G_TEST_DIST, "fuzz", "inputs", target->name, NULL);
    g_autoptr(GDir) dir = g_dir_open(folder, 0, NULL);
    guint count = 0;

    for (const char *name = NULL; (name = g_dir_read_name(dir)) != NULL; count++) {
        g_autofree char *path = g_build_filename(folder, name, NULL);
        char *contents = NULL;
        gsize size = 0;

        g_test_message("%s", path);
        g_assert_true(g_file_get_contents(path, &contents, &size, NULL));

        g_autoptr(GBytes) input = g_bytes_new_take(contents, size);

        target->run(input);
    }
    g_assert_cmpuint(count, >, 0);
}

int
main(int argc, char **argv)
{
    setlocale(LC_ALL, "");
    g_test_init(&argc, &argv, NULL);
    for (const FuzzTarget *target = fuzz_targets; target->name != NULL; target++) {
        g_autofree char *path = g_strconcat("/replay/", target->name, NULL);

        g_test_add_data_func(path, target, test_inputs);
    }
    return g_test_run();
}

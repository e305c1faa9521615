#include "base/install-paths.h"

#include <glib/gi18n.h>
#include <locale.h>

static char *
dup_folder(void)
{
    g_autofree char *program = g_file_read_link("/proc/self/exe", NULL);

    if (program == NULL && g_get_prgname() != NULL)
        program = g_find_program_in_path(g_get_prgname());
    return program != NULL ? g_path_get_dirname(program) : NULL;
}

char *
mln_program_find_file(const char *relative, ...)
{
    g_autofree char *folder = dup_folder();
    char *found = NULL;
    va_list others;

    va_start(others, relative);
    while (folder != NULL && found == NULL && relative != NULL) {
        found = g_canonicalize_filename(relative, folder);
        if (!g_file_test(found, G_FILE_TEST_EXISTS))
            g_clear_pointer(&found, g_free);
        relative = va_arg(others, const char *);
    }
    va_end(others);
    return found;
}

void
mln_program_set_up_locale(void)
{
    g_autofree char *in_build = mln_program_find_file("../../meson-info", NULL);
    g_autofree char *built = in_build != NULL ? mln_program_find_file("../../po", NULL) : NULL;

    setlocale(LC_ALL, "");
    bindtextdomain(GETTEXT_PACKAGE, built != NULL ? built : MLN_LOCALEDIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
}

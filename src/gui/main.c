#include <glib/gi18n.h>
#include <locale.h>

#include "gui/application.h"

int
main(int argc, char **argv)
{
    g_autoptr(MlnApplication) application = NULL;

    setlocale(LC_ALL, "");
    bindtextdomain(GETTEXT_PACKAGE, MLN_LOCALEDIR);
    bind_textdomain_codeset(GETTEXT_PACKAGE, "UTF-8");
    textdomain(GETTEXT_PACKAGE);
    g_set_application_name("Mullion");

    application = mln_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}

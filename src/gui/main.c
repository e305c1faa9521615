#include "base/install-paths.h"
#include "gui/application.h"
#include "protocol/vocabulary/vocabulary.h"

int
main(int argc, char **argv)
{
    g_autoptr(MlnApplication) application = NULL;

    /* GNOME's own kind of notification takes a click to the one process that has the application's
     * name, and here each window is a process of its own. */
    g_setenv("GNOTIFICATION_BACKEND", "freedesktop", FALSE);
    mln_program_set_up_locale();
    g_set_application_name("Mullion");
    mln_vocabulary_use_labels_in_messages();

    application = mln_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}

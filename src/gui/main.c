#include "base/install-paths.h"
#include "gui/application.h"
#include "protocol/vocabulary/vocabulary.h"

int
main(int argc, char **argv)
{
    g_autoptr(MlnApplication) application = NULL;

    mln_program_set_up_locale();
    g_set_application_name("Mullion");
    mln_vocabulary_use_labels_in_messages();

    application = mln_application_new();
    return g_application_run(G_APPLICATION(application), argc, argv);
}

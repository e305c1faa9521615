#include "base/install-paths.h"
#include "gui/application.h"
#include "protocol/vocabulary/vocabulary.h"

#define BACKEND_VARIABLE "GNOTIFICATION_BACKEND"

/* GLib chooses its backend at the first use. A browser that the window starts must choose its own.
 */
static void
settle_backend(GApplication *application)
{
    g_application_withdraw_notification(application, "none");
    g_unsetenv(BACKEND_VARIABLE);
}

int
main(int argc, char **argv)
{
    g_autoptr(MlnApplication) application = NULL;
    const gboolean is_chosen = g_getenv(BACKEND_VARIABLE) != NULL;

    /* GNOME's own kind of notification takes a click to the one process that has the application's
     * name, and here each window is a process of its own. */
    g_setenv(BACKEND_VARIABLE, "freedesktop", FALSE);
    mln_program_set_up_locale();
    g_set_application_name("Mullion");
    mln_vocabulary_use_labels_in_messages();

    application = mln_application_new();
    if (!is_chosen)
        g_signal_connect(application, "startup", G_CALLBACK(settle_backend), NULL);
    return g_application_run(G_APPLICATION(application), argc, argv);
}

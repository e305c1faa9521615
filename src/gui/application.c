#include "gui/application.h"

#include <glib/gi18n.h>
#include <stdlib.h>

#include "base/posix/process.h"
#include "gui/common/accessible.h"
#include "gui/feature-list.h"
#include "gui/site/file-actions.h"
#include "gui/window-state.h"

#define EXIT_USAGE 2

struct _MlnApplication {
    AdwApplication parent_instance;
    gboolean demo;
    char *path;
    MlnWindow *window; /* weak */
};

G_DEFINE_FINAL_TYPE(MlnApplication, mln_application, ADW_TYPE_APPLICATION)

static void
suggest_command_line(MlnApplication *self)
{
    g_autofree char *default_path = mln_store_dup_default_path();
    g_autofree char *site = g_shell_quote(self->demo           ? "demo.json"
                                          : self->path != NULL ? self->path
                                                               : default_path);

    g_printerr("%s\n", _("There is no display server to open the window on. mullionctl does the "
                         "same work from a shell. Try:"));
    if (self->demo)
        g_printerr("  mullion-sim --demo --site %s &\n", site);
    g_printerr("  mullionctl --site %s --all get power source\n", site);
}

static int
mln_application_handle_local_options(GApplication *application, GVariantDict *options)
{
    MlnApplication *self = MLN_APPLICATION(application);
    g_autofree const char **files = NULL;

    if (g_variant_dict_contains(options, "version")) {
        g_print("mullion %s\n", MLN_VERSION);
        return EXIT_SUCCESS;
    }
    self->demo = g_variant_dict_contains(options, "demo");
    if (g_variant_dict_lookup(options, G_OPTION_REMAINING, "^a&ay", &files) && files[0] != NULL) {
        if (self->demo || files[1] != NULL) {
            g_printerr("%s\n", _("Give one site file, or --demo, or neither."));
            return EXIT_USAGE;
        }
        self->path = g_canonicalize_filename(files[0], NULL);
    }
    if (!gtk_init_check()) {
        suggest_command_line(self);
        return EXIT_FAILURE;
    }
    return -1;
}

static void
on_about(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    adw_show_about_window(
        GTK_WINDOW(MLN_APPLICATION(data)->window), "application-name", g_get_application_name(),
        "application-icon", MLN_APP_ID, "version", MLN_VERSION, "license-type", GTK_LICENSE_MIT_X11,
        "comments",
        _("Controls signage displays and video walls over RS-232 and LAN. The display profiles are "
          "checked against manuals and published captures, not on hardware."),
        NULL);
}

static gboolean
on_signal(gpointer data)
{
    MlnApplication *self = data;

    /* A second signal does not wait. */
    if (self->window == NULL || gtk_window_get_application(GTK_WINDOW(self->window)) == NULL ||
        !mln_file_actions_quit(self->window))
        g_application_quit(data);
    return G_SOURCE_CONTINUE;
}

static void
mln_application_activate(GApplication *application)
{
    static const GActionEntry actions[] = {{.name = "about", .activate = on_about}};
    MlnApplication *self = MLN_APPLICATION(application);

    if (self->window != NULL) {
        gtk_window_present(GTK_WINDOW(self->window));
        return;
    }
    g_action_map_add_action_entries(G_ACTION_MAP(self), actions, G_N_ELEMENTS(actions), self);
    gtk_window_set_default_icon_name(MLN_APP_ID);
    mln_process_watch_signal(MLN_SIGNAL_INTERRUPT, on_signal, self);
    mln_process_watch_signal(MLN_SIGNAL_TERMINATE, on_signal, self);
    g_set_weak_pointer(&self->window, mln_window_new(GTK_APPLICATION(self)));
    mln_accessible_install();
    if (!self->demo)
        mln_window_state_open(self->window);
    mln_features_install(self->window);
    if (self->demo)
        mln_file_actions_start_demo(self->window);
    else
        mln_file_actions_start(self->window, self->path);
}

static void
mln_application_finalize(GObject *object)
{
    MlnApplication *self = MLN_APPLICATION(object);

    g_clear_weak_pointer(&self->window);
    g_free(self->path);
    G_OBJECT_CLASS(mln_application_parent_class)->finalize(object);
}

static void
mln_application_class_init(MlnApplicationClass *klass)
{
    G_OBJECT_CLASS(klass)->finalize = mln_application_finalize;
    G_APPLICATION_CLASS(klass)->handle_local_options = mln_application_handle_local_options;
    G_APPLICATION_CLASS(klass)->activate = mln_application_activate;
}

static void
mln_application_init(MlnApplication *self)
{
    static const GOptionEntry options[] = {
        {"demo", 0, 0, G_OPTION_ARG_NONE, NULL, N_("Open a site of simulated displays"), NULL},
        {"version", 0, 0, G_OPTION_ARG_NONE, NULL, N_("Print the version"), NULL},
        {G_OPTION_REMAINING, 0, 0, G_OPTION_ARG_FILENAME_ARRAY, NULL, NULL, N_("[SITE.json]")},
        {0},
    };

    g_application_add_main_option_entries(G_APPLICATION(self), options);
    g_application_set_option_context_summary(
        G_APPLICATION(self), _("Control signage displays and video walls over RS-232 and LAN."));
}

MlnApplication *
mln_application_new(void)
{
    /* Each run is a process of its own, so that the demo can stand beside the user's site. */
    return g_object_new(MLN_TYPE_APPLICATION, "application-id", MLN_APP_ID, "flags",
                        G_APPLICATION_NON_UNIQUE, NULL);
}

#include "gui/help/manual.h"

#include <glib/gi18n.h>

#include "base/install-paths.h"
#include "gui/common/dialogs.h"
#include "gui/sidebar/sidebar-item.h"

#define HTML "text/html"

/* The page about what the window shows. */
static const char *
choose_page(MlnWindow *window)
{
    gpointer item = mln_window_get_selected_item(window);
    g_autofree char *key = item != NULL ? mln_sidebar_item_dup_key(item) : NULL;

    if (MLN_IS_WALL(item))
        return "walls.html";
    if (g_strcmp0(key, "page:overview") == 0)
        return "overview.html";
    return g_strcmp0(key, "page:backups") == 0 ? "backups.html" : "window.html";
}

static char *
find_page(const char *page)
{
    g_autofree char *built = g_build_filename("../../docs/manual", page, NULL);
    g_autofree char *installed = g_build_filename("../share/mullion/manual", page, NULL);
    char *path = mln_program_find_file(built, installed, NULL);

    for (const char *const *folder = g_get_system_data_dirs(); path == NULL && *folder != NULL;
         folder++) {
        path = g_build_filename(*folder, "mullion", "manual", page, NULL);
        if (!g_file_test(path, G_FILE_TEST_EXISTS))
            g_clear_pointer(&path, g_free);
    }
    return path;
}

/* The program for HTML files is often a text editor, so the one for web links comes first. */
static GAppInfo *
find_browser(void)
{
    GAppInfo *browser = g_app_info_get_default_for_uri_scheme("http");
    g_autolist(GAppInfo) viewers = NULL;

    if (browser != NULL)
        return browser;
    /* Unlike the default for the type, these leave out what merely opens any text. */
    viewers = g_app_info_get_recommended_for_type(HTML);
    return viewers != NULL ? g_object_ref(viewers->data) : NULL;
}

static gboolean
open_in_browser(MlnWindow *window, const char *path, GError **error)
{
    g_autoptr(GAppInfo) browser = find_browser();
    g_autoptr(GFile) file = g_file_new_for_path(path);
    g_autoptr(GdkAppLaunchContext) context =
        gdk_display_get_app_launch_context(gtk_widget_get_display(GTK_WIDGET(window)));

    if (browser == NULL) {
        g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                            _("This computer has no web browser."));
        return FALSE;
    }
    return g_app_info_launch(browser, &(GList){.data = file}, G_APP_LAUNCH_CONTEXT(context), error);
}

static void
on_manual(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    g_autofree char *path = find_page(choose_page(window));
    g_autoptr(GError) error = NULL;

    if (path == NULL) {
        mln_alert(window, _("The Manual Is Not Installed"),
                  _("Install Mullion again. If you build it yourself, install cmark-gfm first, or "
                    "read the pages in the source’s “docs” folder."));
    } else if (!open_in_browser(window, path, &error)) {
        g_autofree char *folder = g_path_get_dirname(path);
        g_autofree char *name = g_filename_display_name(folder);
        g_autofree char *text = g_strdup_printf(
            /* Translators: the cause, and then a folder. */
            _("%s\n\nInstall a browser and try again, or copy this folder to a computer that has "
              "one and open “index.html” in it:\n%s"),
            error->message, name);

        mln_alert(window, _("Cannot Open the Manual"), text);
    }
}

void
mln_manual_install(MlnWindow *window)
{
    static const GActionEntry entries[] = {{.name = "open", .activate = on_manual}};

    mln_window_add_actions(window, "manual", entries, G_N_ELEMENTS(entries), window);
    mln_window_add_shortcut(window, "F1", "manual.open");
}

#include "gui/site/file-actions.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "gui/common/dialogs.h"
#include "gui/site/leave-site.h"
#include "gui/window-state.h"
#include "protocol/profile/catalog.h"

#define DEMO_KEY "mln-demo"
#define QUITTING_KEY "mln-quitting"

typedef void (*Leave)(MlnWindow *window, const char *path);

typedef struct {
    Leave leave;
    char *path;
} Leaving;

static void
list_recent(MlnWindow *window)
{
    GMenu *menu = mln_window_get_menu(window, MLN_MENU_RECENT);
    g_auto(GStrv) sites = mln_window_state_dup_sites(window);

    g_menu_remove_all(menu);
    for (guint i = 0; sites[i] != NULL; i++) {
        g_autofree char *folder = g_path_get_dirname(sites[i]);
        g_autofree char *folder_name = g_filename_display_basename(folder);
        g_autofree char *file_name = g_filename_display_basename(sites[i]);
        /* Translators: a file and its folder. */
        g_autofree char *text = g_strdup_printf(_("%s in %s"), file_name, folder_name);
        g_autofree char *label = mln_escape_mnemonics(text);
        g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);

        g_menu_item_set_action_and_target(item, "file.open-recent", "^ay", sites[i]);
        g_menu_append_item(menu, item);
    }
    if (sites[0] == NULL)
        g_menu_append(menu, _("No Recent Sites"), "file.none");
}

static void
remember(MlnWindow *window)
{
    mln_window_state_add_site(window, mln_store_get_path(mln_window_get_store(window)));
    list_recent(window);
}

static void
show_store(MlnWindow *window, MlnStore *store, MlnDemo *demo)
{
    MlnDemo *former = g_object_steal_data(G_OBJECT(window), DEMO_KEY);

    /* Those who follow the site ask whether it is the demo. */
    g_object_set_data_full(G_OBJECT(window), DEMO_KEY, demo, (GDestroyNotify)mln_demo_free);
    mln_close_dialogs(GTK_WINDOW(window));
    mln_window_set_store(window, store);
    g_clear_pointer(&former, mln_demo_free);
    if (demo == NULL)
        remember(window);
}

static void
report(MlnWindow *window, const char *heading, const GError *error)
{
    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    gtk_widget_show(GTK_WIDGET(window));
    mln_alert(GTK_WINDOW(window), heading, error->message);
}

static gboolean
load(MlnWindow *window, const char *path, MlnStoreFlags flags)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(MlnStore) store = mln_store_open(path, flags | MLN_STORE_LIVE, &error);

    if (store != NULL) {
        show_store(window, store, NULL);
        return TRUE;
    }
    if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
        mln_window_state_forget_site(window, path);
        list_recent(window);
    }
    report(window, _("Cannot Open the Site"), error);
    return FALSE;
}

static void
open_site(MlnWindow *window, const char *path)
{
    g_autofree char *default_path = mln_store_dup_default_path();

    /* The first site is among the recent ones before it has ever been written. */
    load(window, path, g_str_equal(path, default_path) ? MLN_STORE_CREATE : MLN_STORE_DEFAULT);
}

static void
on_created(GObject *store, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) work = data;
    g_autoptr(GError) error = NULL;

    if (mln_store_finish(MLN_STORE(store), result, &error))
        show_store(g_task_get_source_object(work), MLN_STORE(store), NULL);
    else
        report(g_task_get_source_object(work), _("Cannot Create the Site"), error);
}

static void
create_site(MlnWindow *window, const char *path)
{
    g_autoptr(MlnStore) store = mln_store_new(NULL, MLN_STORE_LIVE);
    GTask *work = mln_window_begin_work(window);

    mln_store_save_async(store, path, g_task_get_cancellable(work), on_created, work);
}

static void
present(MlnWindow *window)
{
    g_autofree char *problems = g_strjoinv("\n\n", (char **)mln_catalog_get_problems());

    gtk_widget_show(GTK_WIDGET(window));
    if (mln_window_get_selected_items(window)->len > 0)
        gtk_widget_activate_action(GTK_WIDGET(window), "win.focus-list", NULL);
    if (*problems != '\0')
        mln_alert(GTK_WINDOW(window), _("Some of Your Profiles Were Refused"), problems);
}

static void
on_demo_started(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) work = data;
    MlnWindow *window = g_task_get_source_object(work);
    const gboolean is_first = !gtk_widget_get_visible(GTK_WIDGET(window));
    g_autoptr(GError) error = NULL;
    MlnDemo *demo = mln_demo_start_finish(result, &error);
    g_autoptr(MlnStore) store =
        demo != NULL ? mln_store_open(mln_demo_get_site_path(demo), MLN_STORE_LIVE, &error) : NULL;

    if (store == NULL) {
        g_clear_pointer(&demo, mln_demo_free);
        report(window, _("Cannot Start the Demo"), error);
        return;
    }
    show_store(window, store, demo);
    if (is_first)
        present(window);
}

static void
start_demo(MlnWindow *window, const char *path)
{
    GTask *work = mln_window_begin_work(window);

    mln_demo_start_async(g_task_get_cancellable(work), on_demo_started, work);
}

static void
close_window(MlnWindow *window, const char *path)
{
    mln_close_dialogs(GTK_WINDOW(window));
    mln_site_close(mln_window_get_site(window));
    mln_window_state_save(window);
    g_object_set_data(G_OBJECT(window), DEMO_KEY, NULL);
    gtk_window_destroy(GTK_WINDOW(window));
}

static void
on_left(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autofree Leaving *leaving = data;
    g_autofree char *path = leaving->path;

    if (mln_window_leave_site_finish(MLN_WINDOW(source), result, NULL))
        leaving->leave(MLN_WINDOW(source), path);
}

static void
leave_site(MlnWindow *window, Leave leave, const char *path)
{
    if (g_object_get_data(G_OBJECT(window), QUITTING_KEY) == NULL)
        mln_window_leave_site_async(window, FALSE, NULL, on_left,
                                    g_memdup2(&(Leaving){leave, g_strdup(path)}, sizeof(Leaving)));
}

static gboolean
on_close_request(MlnWindow *window)
{
    leave_site(window, close_window, NULL);
    return TRUE;
}

static void
choose_site(MlnWindow *window, const char *title, const char *name, MlnFileChosen chosen)
{
    const MlnFileRequest request = {title, _("Sites"), "json", name};

    mln_choose_file(GTK_WINDOW(window), &request, chosen, window);
}

static void
on_new_chosen(const char *path, gpointer window)
{
    if (path != NULL)
        leave_site(window, create_site, path);
}

static void
on_new(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    choose_site(window, _("New Site"), "site.json", on_new_chosen);
}

static void
on_open_chosen(const char *path, gpointer window)
{
    if (path != NULL)
        leave_site(window, open_site, path);
}

static void
on_open(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    choose_site(window, _("Open Site"), NULL, on_open_chosen);
}

static void
on_open_recent(GSimpleAction *action, GVariant *path, gpointer window)
{
    g_autofree char *copy = g_variant_dup_bytestring(path, NULL);

    leave_site(window, open_site, copy);
}

static void
on_saved(GObject *store, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) work = data;
    MlnWindow *window = g_task_get_source_object(work);
    const gboolean has_new_path = GPOINTER_TO_INT(g_task_get_task_data(work));
    g_autoptr(GError) error = NULL;

    if (!mln_store_finish(MLN_STORE(store), result, &error))
        report(window, _("Cannot Save the Site"), error);
    else if (has_new_path)
        remember(window);
}

static void
save(MlnWindow *window, const char *path)
{
    GTask *work = mln_window_begin_work(window);

    g_task_set_task_data(work, GINT_TO_POINTER(path != NULL), NULL);
    mln_store_save_async(mln_window_get_store(window), path, NULL, on_saved, work);
}

static void
on_save_as_chosen(const char *path, gpointer window)
{
    if (path != NULL)
        save(window, path);
}

static void
on_save_as(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    const char *path = mln_store_get_path(mln_window_get_store(window));
    g_autofree char *name = g_filename_display_basename(path != NULL ? path : "site.json");

    choose_site(window, _("Save Site As"), name, on_save_as_chosen);
}

static void
on_save(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    save(window, NULL);
}

static void
on_reloaded(GObject *store, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) work = data;
    g_autoptr(GError) error = NULL;

    if (!mln_store_finish(MLN_STORE(store), result, &error))
        report(g_task_get_source_object(work), _("Cannot Open the Site"), error);
}

static void
on_reload(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    mln_store_reload_async(mln_window_get_store(window), NULL, on_reloaded,
                           mln_window_begin_work(window));
}

static void
on_demo(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    leave_site(window, start_demo, NULL);
}

void
mln_file_actions_install(MlnWindow *window)
{
    static const GActionEntry actions[] = {
        {.name = "new", .activate = on_new},
        {.name = "open", .activate = on_open},
        {.name = "open-recent", .activate = on_open_recent, .parameter_type = "ay"},
        {.name = "save", .activate = on_save},
        {.name = "save-as", .activate = on_save_as},
        {.name = "reload", .activate = on_reload},
        {.name = "demo", .activate = on_demo},
    };

    mln_window_add_actions(window, "file", actions, G_N_ELEMENTS(actions), window);
    mln_window_add_shortcut(window, "<Control><Shift>n", "file.new");
    mln_window_add_shortcut(window, "<Control>o", "file.open");
    mln_window_add_shortcut(window, "<Control><Shift>s", "file.save-as");
    g_signal_connect(window, "close-request", G_CALLBACK(on_close_request), NULL);
    list_recent(window);
}

void
mln_file_actions_start(MlnWindow *window, const char *path)
{
    g_auto(GStrv) sites = mln_window_state_dup_sites(window);
    g_autofree char *default_path = mln_store_dup_default_path();

    if (path == NULL) {
        open_site(window, sites[0] != NULL ? sites[0] : default_path);
        mln_window_state_restore_selection(window);
    } else if (load(window, path, MLN_STORE_CREATE) && !g_file_test(path, G_FILE_TEST_EXISTS)) {
        g_autofree char *name = g_filename_display_name(path);
        g_autofree char *text =
            g_strdup_printf(_("%s does not exist yet. The first change creates it."), name);

        mln_window_toast(window, text);
    }
    present(window);
}

void
mln_file_actions_start_demo(MlnWindow *window)
{
    start_demo(window, NULL);
}

static void
on_left_to_quit(GObject *window, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;

    if (!mln_window_leave_site_finish(MLN_WINDOW(window), result, &error))
        g_printerr("%s\n", error->message);
    close_window(MLN_WINDOW(window), NULL);
}

gboolean
mln_file_actions_quit(MlnWindow *window)
{
    if (!g_object_replace_data(G_OBJECT(window), QUITTING_KEY, NULL, window, NULL, NULL))
        return FALSE;
    mln_window_leave_site_async(window, TRUE, NULL, on_left_to_quit, NULL);
    return TRUE;
}

const MlnDemo *
mln_file_actions_get_demo(MlnWindow *window)
{
    return g_object_get_data(G_OBJECT(window), DEMO_KEY);
}

const char *
mln_file_actions_get_demo_folder(MlnWindow *window)
{
    const MlnDemo *demo = mln_file_actions_get_demo(window);

    return demo != NULL ? mln_demo_get_folder(demo) : NULL;
}

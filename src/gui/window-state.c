#include "gui/window-state.h"

#include "base/install-paths.h"
#include "gui/sidebar/sidebar-item.h"

#define SETTINGS_KEY "mln-settings"
#define SITES_MAX 8
#define SELECTED_MAX 100

static GSettings *
get_settings(MlnWindow *window)
{
    return g_object_get_data(G_OBJECT(window), SETTINGS_KEY);
}

/* The program's own schema comes first, because an installed one may be of another version. */
static GSettingsSchema *
find_schema(void)
{
    g_autofree char *compiled = mln_program_find_file(
        "../../data/gschemas.compiled", "../share/glib-2.0/schemas/gschemas.compiled", NULL);
    g_autofree char *folder = compiled != NULL ? g_path_get_dirname(compiled) : NULL;
    GSettingsSchemaSource *system = g_settings_schema_source_get_default();
    g_autoptr(GSettingsSchemaSource) own =
        folder != NULL ? g_settings_schema_source_new_from_directory(folder, system, FALSE, NULL)
                       : NULL;

    if (own == NULL && system == NULL)
        return NULL;
    return g_settings_schema_source_lookup(own != NULL ? own : system, MLN_APP_ID, TRUE);
}

void
mln_window_state_open(MlnWindow *window)
{
    g_autoptr(GSettingsSchema) schema = find_schema();
    GSettings *settings;
    int width, height;

    if (schema == NULL) {
        g_message("The schema " MLN_APP_ID " is not installed, so the window remembers nothing.");
        return;
    }
    settings = g_settings_new_full(schema, NULL, NULL);
    g_object_set_data_full(G_OBJECT(window), SETTINGS_KEY, settings, g_object_unref);
    g_settings_get(settings, "window-size", "(ii)", &width, &height);
    if (width > 0 && height > 0)
        gtk_window_set_default_size(GTK_WINDOW(window), width, height);
    if (g_settings_get_boolean(settings, "window-maximized"))
        gtk_window_maximize(GTK_WINDOW(window));
}

GStrv
mln_window_state_dup_sites(MlnWindow *window)
{
    g_autoptr(GVariant) sites = NULL;

    if (get_settings(window) == NULL)
        return g_new0(char *, 1);
    sites = g_settings_get_value(get_settings(window), "recent-sites");
    return g_variant_dup_bytestring_array(sites, NULL);
}

static void
change_sites(MlnWindow *window, const char *path, gboolean keep)
{
    g_auto(GStrv) old = mln_window_state_dup_sites(window);
    const char *sites[SITES_MAX] = {path};
    guint count = keep ? 1 : 0;

    if (get_settings(window) == NULL)
        return;
    for (guint i = 0; old[i] != NULL && count < SITES_MAX; i++) {
        if (!g_str_equal(old[i], path))
            sites[count++] = old[i];
    }
    if (count == 0 || g_strcmp0(old[0], sites[0]) != 0)
        g_settings_reset(get_settings(window), "selection");
    g_settings_set_value(get_settings(window), "recent-sites",
                         g_variant_new_bytestring_array(sites, count));
}

void
mln_window_state_add_site(MlnWindow *window, const char *path)
{
    change_sites(window, path, TRUE);
}

void
mln_window_state_forget_site(MlnWindow *window, const char *path)
{
    change_sites(window, path, FALSE);
}

void
mln_window_state_restore_selection(MlnWindow *window)
{
    g_auto(GStrv) keys = NULL;

    if (get_settings(window) == NULL)
        return;
    keys = g_settings_get_strv(get_settings(window), "selection");
    mln_window_select_keys(window, (const char *const *)keys);
}

char *
mln_window_state_dup_tab(MlnWindow *window, const char *key)
{
    return get_settings(window) != NULL ? g_settings_get_string(get_settings(window), key) : NULL;
}

void
mln_window_state_set_tab(MlnWindow *window, const char *key, const char *name)
{
    if (get_settings(window) != NULL)
        g_settings_set_string(get_settings(window), key, name);
}

static void
on_tab_changed(AdwViewStack *stack, GParamSpec *spec, gpointer key)
{
    /* A stack also turns its pages while it is being taken apart. */
    if (gtk_widget_get_mapped(GTK_WIDGET(stack)))
        mln_window_state_set_tab(mln_window_of(stack), key,
                                 adw_view_stack_get_visible_child_name(stack));
}

void
mln_window_state_keep_tab(MlnWindow *window, const char *key, AdwViewStack *stack)
{
    g_autofree char *name = mln_window_state_dup_tab(window, key);

    if (name != NULL && adw_view_stack_get_child_by_name(stack, name) != NULL)
        adw_view_stack_set_visible_child_name(stack, name);
    g_signal_connect(stack, "notify::visible-child", G_CALLBACK(on_tab_changed), (gpointer)key);
}

static void
save_selection(MlnWindow *window)
{
    const GPtrArray *items = mln_window_get_selected_items(window);
    g_auto(GStrv) keys = g_new0(char *, items->len + 1);

    /* A part of a large selection would pass for the whole, so that is not kept at all. */
    for (guint i = 0; items->len <= SELECTED_MAX && i < items->len; i++)
        keys[i] = mln_sidebar_item_dup_key(items->pdata[i]);
    g_settings_set_strv(get_settings(window), "selection", (const char *const *)keys);
}

void
mln_window_state_save(MlnWindow *window)
{
    GSettings *settings = get_settings(window);
    g_auto(GStrv) sites = mln_window_state_dup_sites(window);
    int width, height;

    if (settings == NULL)
        return;
    gtk_window_get_default_size(GTK_WINDOW(window), &width, &height);
    g_settings_set(settings, "window-size", "(ii)", width, height);
    g_settings_set_boolean(settings, "window-maximized",
                           gtk_window_is_maximized(GTK_WINDOW(window)));
    if (g_strcmp0(sites[0], mln_store_get_path(mln_window_get_store(window))) == 0)
        save_selection(window);
    g_settings_sync();
}

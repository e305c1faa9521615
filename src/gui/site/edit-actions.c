#include "gui/site/edit-actions.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "gui/common/form-dialog.h"
#include "gui/sidebar/sidebar-item.h"
#include "gui/site/connection-form.h"
#include "gui/site/display-form.h"
#include "gui/site/groups-form.h"

#define EDITS_KEY "mln-site-edits"

typedef struct {
    MlnWindow *window;
    GActionMap *actions;
    GPtrArray *removals; /* each a GPtrArray of MlnSiteRemoval, the latest last */
    AdwToast *toast;     /* of the latest */
} Edits;

static void
edits_free(gpointer data)
{
    Edits *self = data;

    g_clear_weak_pointer(&self->toast);
    g_ptr_array_unref(self->removals);
    g_free(self);
}

/* The selected connection, or that of the one selected display. */
static MlnConnection *
get_connection(MlnWindow *window)
{
    gpointer item = mln_window_get_selected_item(window);

    if (MLN_IS_DISPLAY(item))
        return mln_display_get_connection(item);
    return MLN_IS_CONNECTION(item) ? item : NULL;
}

/* A group's or a wall's displays are removed only if they are selected themselves. */
static gboolean
is_removable(gpointer item)
{
    return !MLN_IS_SIDEBAR_NODE(item);
}

static void
enable(Edits *self, const char *name, gboolean enabled)
{
    g_simple_action_set_enabled(G_SIMPLE_ACTION(g_action_map_lookup_action(self->actions, name)),
                                enabled);
}

static void
update_actions(Edits *self)
{
    const GPtrArray *items = mln_window_get_selected_items(self->window);
    gboolean removable = FALSE;

    for (guint i = 0; !removable && i < items->len; i++)
        removable = is_removable(items->pdata[i]);
    enable(self, "edit", get_connection(self->window) != NULL);
    enable(self, "edit-connection", MLN_IS_DISPLAY(mln_window_get_selected_item(self->window)));
    enable(self, "edit-groups", mln_selection_get_size(mln_window_get_selection(self->window)) > 0);
    enable(self, "remove", removable);
    enable(self, "undo", self->removals->len > 0);
}

static void
dismiss_toast(Edits *self)
{
    if (self->toast != NULL)
        adw_toast_dismiss(self->toast);
    g_clear_weak_pointer(&self->toast);
}

static void
on_site_replaced(Edits *self)
{
    dismiss_toast(self);
    g_ptr_array_set_size(self->removals, 0);
    update_actions(self);
}

static void
on_add_display(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    Edits *self = data;
    MlnConnection *connection = get_connection(self->window);
    /* A chain tends to get another display; a network display tends to be alone at its address. */
    gboolean joins =
        connection != NULL && (mln_connection_is_serial(connection) ||
                               connection == mln_window_get_selected_item(self->window));

    mln_display_form_present_new(self->window, joins ? connection : NULL);
}

static void
on_add_connection(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    mln_connection_form_present(((Edits *)data)->window, NULL);
}

static void
on_edit_connection(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    Edits *self = data;

    mln_connection_form_present(self->window, get_connection(self->window));
}

static void
on_edit(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    Edits *self = data;
    gpointer item = mln_window_get_selected_item(self->window);

    if (MLN_IS_DISPLAY(item))
        mln_display_form_present(self->window, item);
    else
        mln_connection_form_present(self->window, item);
}

static void
on_edit_groups(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    mln_groups_form_present(((Edits *)data)->window);
}

static gboolean
submit_name(GtkWidget *form, MlnWindow *window, GError **error)
{
    g_autofree char *name = mln_name_form_dup_name(form);

    return mln_site_set_name(mln_window_get_site(window), name, error);
}

static void
on_rename(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    Edits *self = data;
    GtkWidget *form = mln_name_form_new(mln_site_get_name(mln_window_get_site(self->window)));

    mln_form_dialog_present(self->window, _("Rename Site"), _("_Rename"), form, submit_name);
}

static GPtrArray *
begin_removal(Edits *self, const char *text)
{
    GPtrArray *removal = g_ptr_array_new_with_free_func((GDestroyNotify)mln_site_removal_free);

    g_ptr_array_add(self->removals, removal);
    dismiss_toast(self);
    g_set_weak_pointer(&self->toast, mln_window_toast_with_button(self->window, text, _("_Undo")));
    adw_toast_set_action_name(self->toast, "site.undo");
    enable(self, "undo", TRUE);
    return removal;
}

static char *
describe_removal(const GPtrArray *items, guint n_displays, guint n_walls)
{
    if (items->len == 1)
        return g_strdup_printf(_("“%s” removed"), mln_sidebar_item_get_title(items->pdata[0]));
    if (n_walls == 0 && n_displays > 0)
        return g_strdup_printf(ngettext("%u display removed", "%u displays removed", n_displays),
                               n_displays);
    return g_strdup_printf(ngettext("%u item removed", "%u items removed", items->len), items->len);
}

static void
on_remove(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    Edits *self = data;
    MlnSite *site = mln_window_get_site(self->window);
    const GPtrArray *selected = mln_window_get_selected_items(self->window);
    g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_object_unref);
    g_autoptr(GPtrArray) wired = g_ptr_array_new();
    g_autoptr(GPtrArray) displays = NULL;
    g_autofree char *text = NULL;
    GPtrArray *removal;

    for (guint i = 0; i < selected->len; i++) {
        if (is_removable(selected->pdata[i]))
            g_ptr_array_add(items, g_object_ref(selected->pdata[i]));
        if (is_removable(selected->pdata[i]) && !MLN_IS_WALL(selected->pdata[i]))
            g_ptr_array_add(wired, selected->pdata[i]);
    }
    displays = mln_sidebar_items_dup_displays(wired, site);
    text = describe_removal(items, displays->len, items->len - wired->len);
    removal = begin_removal(self, text);

    mln_site_freeze(site);
    for (guint i = 0; i < items->len; i++) {
        gpointer item = items->pdata[i];

        if (MLN_IS_WALL(item))
            g_ptr_array_add(removal, mln_site_remove_wall(site, item));
        else if (MLN_IS_CONNECTION(item) && mln_connection_get_n_displays(item) == 0)
            g_ptr_array_add(removal, mln_site_remove_connection(site, item));
    }
    if (displays->len > 0)
        g_ptr_array_add(removal, mln_site_remove_displays(site, displays));
    mln_site_thaw(site);
}

static void
on_undo(GSimpleAction *action, GVariant *parameter, gpointer data)
{
    Edits *self = data;
    MlnSite *site = mln_window_get_site(self->window);
    GPtrArray *removal = self->removals->pdata[self->removals->len - 1];
    g_autoptr(GError) error = NULL;

    dismiss_toast(self);
    mln_site_freeze(site);
    while (removal->len > 0 && mln_site_undo(site, removal->pdata[removal->len - 1], &error))
        g_ptr_array_remove_index(removal, removal->len - 1);
    mln_site_thaw(site);
    /* What failed stays, to be tried again once the name or the ID is free. */
    if (error != NULL)
        mln_alert(GTK_WINDOW(self->window), _("Cannot Undo"), error->message);
    else
        g_ptr_array_remove_index(self->removals, self->removals->len - 1);
    update_actions(self);
}

void
mln_edit_actions_offer_undo(MlnWindow *window, const char *text, MlnSiteRemoval *undo)
{
    g_ptr_array_add(begin_removal(g_object_get_data(G_OBJECT(window), EDITS_KEY), text), undo);
}

void
mln_edit_actions_install(MlnWindow *window)
{
    static const GActionEntry actions[] = {
        {.name = "add-display", .activate = on_add_display},
        {.name = "add-connection", .activate = on_add_connection},
        {.name = "edit", .activate = on_edit},
        {.name = "edit-connection", .activate = on_edit_connection},
        {.name = "edit-groups", .activate = on_edit_groups},
        {.name = "rename", .activate = on_rename},
        {.name = "remove", .activate = on_remove},
        {.name = "undo", .activate = on_undo},
    };
    Edits *self = g_new0(Edits, 1);

    self->window = window;
    self->removals = g_ptr_array_new_with_free_func((GDestroyNotify)g_ptr_array_unref);
    self->actions = mln_window_add_actions(window, "site", actions, G_N_ELEMENTS(actions), self);
    g_object_set_data_full(G_OBJECT(window), EDITS_KEY, self, edits_free);
    mln_window_add_shortcut(window, "<Control>n", "site.add-display");
    mln_window_add_shortcut(window, "F2", "site.edit");
    mln_window_add_shortcut(window, "<Control>z", "site.undo");
    g_signal_connect_swapped(window, "notify::selection", G_CALLBACK(update_actions), self);
    g_signal_connect_swapped(window, "notify::site", G_CALLBACK(on_site_replaced), self);
    update_actions(self);
}

#include "gui/window.h"

#include <glib/gi18n.h>

#include "base/task.h"
#include "gui/common/accessible.h"
#include "gui/common/dialogs.h"
#include "gui/display/display-page.h"
#include "gui/jobs/job-bar.h"
#include "gui/sidebar/sidebar.h"
#include "gui/site/save-bar.h"

#define BUTTON_TOAST_SECONDS 10

struct _MlnWindow {
    AdwApplicationWindow parent_instance;
    AdwToastOverlay *toasts;
    AdwWindowTitle *site_title, *page_title;
    AdwFlap *flap;
    GtkWidget *side;
    MlnSidebar *sidebar;
    MlnSaveBar *save_bar;
    MlnJobBar *job_bar;
    GtkPaned *panes;
    GtkStack *pages;
    GtkWidget *empty_page, *blank_page, *display_page, *empty_buttons, *demo_button;
    GtkWidget *selection_button, *refresh_button;
    GMenu *add_section, *site_section, *view_section, *selection_section, *recent_menu;
    GMenuModel *selection_menu;
    GtkShortcutController *shortcuts;

    MlnStore *store;
    MlnPoller *poller;
    GHashTable *page_by_type;
    GPtrArray *items;
    MlnSelection *selection;
};

enum {
    PROP_SITE = 1,
    PROP_SELECTION,
    N_PROPS
};
static GParamSpec *props[N_PROPS];

G_DEFINE_FINAL_TYPE(MlnWindow, mln_window, ADW_TYPE_APPLICATION_WINDOW)

static void
update_site_title(MlnWindow *self)
{
    const char *name = mln_site_get_name(mln_window_get_site(self));
    const char *path = mln_store_get_path(self->store);
    g_autofree char *file = path != NULL ? g_filename_display_basename(path) : NULL;
    g_autofree char *title = g_strdup_printf("%s – %s", name, g_get_application_name());

    adw_window_title_set_title(self->site_title, *name != '\0' ? name : g_get_application_name());
    adw_window_title_set_subtitle(self->site_title, file);
    gtk_window_set_title(GTK_WINDOW(self), *name != '\0' ? title : g_get_application_name());
}

static void
update_page_title(MlnWindow *self)
{
    gpointer item = mln_window_get_selected_item(self);
    guint count = mln_selection_get_size(self->selection);
    g_autofree char *title = NULL;
    g_autofree char *subtitle = NULL;

    if (item != NULL) {
        title = g_strdup(mln_sidebar_item_get_title(item));
        subtitle = mln_sidebar_item_dup_subtitle(item);
    } else if (count > 0) {
        title = g_strdup_printf(ngettext("%u Display", "%u Displays", count), count);
        subtitle = mln_displays_dup_names(mln_selection_get_displays(self->selection));
    }
    adw_window_title_set_title(self->page_title, title);
    adw_window_title_set_subtitle(self->page_title, subtitle);
    gtk_widget_set_visible(self->refresh_button, self->items->len > 0);
    gtk_widget_set_visible(self->demo_button, item == NULL);
    gtk_widget_set_visible(self->selection_button,
                           count > 0 || (item && !MLN_IS_SIDEBAR_NODE(item)));
}

static GtkWidget *
choose_page(MlnWindow *self)
{
    gpointer item = mln_window_get_selected_item(self);
    GtkWidget *page = NULL;

    if (mln_sidebar_model_get_all(mln_sidebar_get_model(self->sidebar))->len == 0 ||
        (MLN_IS_CONNECTION(item) && mln_connection_get_n_displays(item) == 0))
        return self->empty_page;
    if (item != NULL) {
        page = MLN_IS_SIDEBAR_NODE(item)
                   ? MLN_SIDEBAR_NODE(item)->page
                   : g_hash_table_lookup(self->page_by_type, GSIZE_TO_POINTER(G_OBJECT_TYPE(item)));
    }
    if (page != NULL)
        return page;
    return mln_selection_get_size(self->selection) > 0 ? self->display_page : self->blank_page;
}

/* A stack's other pages would still be read out by screen readers. */
static void
show_page(MlnWindow *self, GtkWidget *page)
{
    GtkWidget *old = gtk_stack_get_visible_child(self->pages);

    gtk_widget_show(page);
    gtk_stack_set_visible_child(self->pages, page);
    if (old != NULL && old != page)
        gtk_widget_hide(old);
}

static gboolean
are_same(const GPtrArray *a, const GPtrArray *b)
{
    return a->len == b->len &&
           (a->len == 0 || memcmp(a->pdata, b->pdata, a->len * sizeof(gpointer)) == 0);
}

static void
on_sidebar_changed(MlnWindow *self, MlnSidebarModel *model)
{
    g_autoptr(GPtrArray) items = mln_sidebar_model_dup_selected(model);
    g_autoptr(GPtrArray) displays =
        mln_sidebar_items_dup_displays(items, mln_window_get_site(self));
    gboolean changed = !are_same(items, self->items) ||
                       !are_same(displays, mln_selection_get_displays(self->selection));

    if (changed) {
        g_ptr_array_unref(self->items);
        self->items = g_steal_pointer(&items);
        g_object_unref(self->selection);
        self->selection = mln_selection_new(displays);
        mln_poller_set_focus(self->poller, NULL, NULL);
    }
    update_site_title(self);
    update_page_title(self);
    show_page(self, choose_page(self));
    if (changed)
        g_object_notify_by_pspec(G_OBJECT(self), props[PROP_SELECTION]);
}

void
mln_window_uncover_page(MlnWindow *self)
{
    if (adw_flap_get_folded(self->flap))
        adw_flap_set_reveal_flap(self->flap, FALSE);
}

static void
on_sidebar_activated(MlnWindow *self)
{
    GtkWidget *page = gtk_stack_get_visible_child(self->pages);

    mln_window_uncover_page(self);
    if (!gtk_widget_grab_focus(page))
        gtk_widget_child_focus(page, GTK_DIR_TAB_FORWARD);
}

static void
run_action(GtkWidget *widget, const char *action, GVariant *parameter)
{
    MlnWindow *self = MLN_WINDOW(widget);

    if (g_str_equal(action, "win.refresh")) {
        mln_poller_refresh(self->poller);
        return;
    }
    adw_flap_set_reveal_flap(self->flap, TRUE);
    if (g_str_equal(action, "win.search"))
        mln_sidebar_focus_search(self->sidebar);
    else
        mln_sidebar_focus_list(self->sidebar);
}

static void
mln_window_get_property(GObject *object, guint id, GValue *value, GParamSpec *spec)
{
    MlnWindow *self = MLN_WINDOW(object);

    g_value_set_object(value, id == PROP_SITE ? (gpointer)mln_window_get_site(self)
                                              : (gpointer)self->selection);
}

static void
mln_window_finalize(GObject *object)
{
    MlnWindow *self = MLN_WINDOW(object);

    g_object_unref(self->poller);
    g_object_unref(self->selection);
    g_ptr_array_unref(self->items);
    g_object_unref(self->store);
    g_hash_table_unref(self->page_by_type);
    G_OBJECT_CLASS(mln_window_parent_class)->finalize(object);
}

static void
mln_window_class_init(MlnWindowClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    object_class->get_property = mln_window_get_property;
    object_class->finalize = mln_window_finalize;
    props[PROP_SITE] = g_param_spec_object("site", NULL, NULL, MLN_TYPE_SITE,
                                           G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
    props[PROP_SELECTION] = g_param_spec_object("selection", NULL, NULL, MLN_TYPE_SELECTION,
                                                G_PARAM_READABLE | G_PARAM_STATIC_STRINGS);
    g_object_class_install_properties(object_class, N_PROPS, props);
    gtk_widget_class_install_action(widget_class, "win.refresh", NULL, run_action);
    gtk_widget_class_install_action(widget_class, "win.search", NULL, run_action);
    gtk_widget_class_install_action(widget_class, "win.focus-list", NULL, run_action);

    g_type_ensure(MLN_TYPE_DISPLAY_PAGE);
    g_type_ensure(MLN_TYPE_JOB_BAR);
    g_type_ensure(MLN_TYPE_SAVE_BAR);
    g_type_ensure(MLN_TYPE_SIDEBAR);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "window.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, toasts);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, site_title);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, page_title);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, flap);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, side);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, sidebar);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, save_bar);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, job_bar);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, panes);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, pages);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, empty_page);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, blank_page);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, display_page);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, empty_buttons);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, demo_button);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, selection_button);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, refresh_button);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, add_section);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, site_section);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, view_section);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, selection_section);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, recent_menu);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, selection_menu);
    gtk_widget_class_bind_template_child(widget_class, MlnWindow, shortcuts);
    gtk_widget_class_bind_template_callback(widget_class, on_sidebar_activated);
    gtk_widget_class_bind_template_callback(widget_class, mln_window_uncover_page);
}

static void
mln_window_init(MlnWindow *self)
{
    g_autoptr(MlnStore) store = mln_store_new(NULL, MLN_STORE_LIVE);
    g_autoptr(GPropertyAction) show_sidebar = NULL;

    self->page_by_type = g_hash_table_new(NULL, NULL);
    self->items = g_ptr_array_new();
    self->selection = mln_selection_new(NULL);
    gtk_widget_init_template(GTK_WIDGET(self));

    show_sidebar = g_property_action_new("show", self->flap, "reveal-flap");
    g_action_map_add_action(mln_window_add_actions(self, "sidebar", NULL, 0, NULL),
                            G_ACTION(show_sidebar));
    mln_accessible_hide_while_unmapped(self->side);
    mln_sidebar_set_menu(self->sidebar, self->selection_menu);
    g_signal_connect_object(mln_sidebar_get_model(self->sidebar), "changed",
                            G_CALLBACK(on_sidebar_changed), self, G_CONNECT_SWAPPED);
    mln_window_set_store(self, store);
}

MlnWindow *
mln_window_new(GtkApplication *application)
{
    return g_object_new(MLN_TYPE_WINDOW, "application", application, NULL);
}

MlnWindow *
mln_window_of(gpointer widget)
{
    GtkWindow *window = (GtkWindow *)gtk_widget_get_root(widget);

    while (window != NULL && !MLN_IS_WINDOW(window))
        window = gtk_window_get_transient_for(window);
    return (MlnWindow *)window;
}

MlnSite *
mln_window_get_site(MlnWindow *self)
{
    return mln_store_get_site(self->store);
}

MlnStore *
mln_window_get_store(MlnWindow *self)
{
    return self->store;
}

void
mln_window_set_store(MlnWindow *self, MlnStore *store)
{
    /* The old site lives until every page has let go of it. */
    g_autoptr(MlnStore) old = g_steal_pointer(&self->store);

    if (old != NULL) {
        g_signal_handlers_disconnect_by_data(old, self);
        mln_site_close(mln_store_get_site(old));
    }
    self->store = g_object_ref(store);
    g_signal_connect_object(store, "notify::path", G_CALLBACK(update_site_title), self,
                            G_CONNECT_SWAPPED);
    g_clear_object(&self->poller);
    self->poller = mln_poller_new(mln_site_get_displays(mln_store_get_site(store)));
    mln_job_bar_clear(self->job_bar);
    mln_save_bar_set_store(self->save_bar, store);
    mln_sidebar_set_site(self->sidebar, mln_store_get_site(store));
    g_object_notify_by_pspec(G_OBJECT(self), props[PROP_SITE]);
}

GTask *
mln_window_begin_work(MlnWindow *self)
{
    GTask *task = mln_task_new_linked(self, NULL, NULL, NULL);

    mln_site_add_work(mln_window_get_site(self), task, MLN_WORK_AWAITED, NULL);
    /* Nobody waits for a result. */
    g_task_return_boolean(task, TRUE);
    return task;
}

MlnPoller *
mln_window_get_poller(MlnWindow *self)
{
    return self->poller;
}

MlnSelection *
mln_window_get_selection(MlnWindow *self)
{
    return self->selection;
}

const GPtrArray *
mln_window_get_selected_items(MlnWindow *self)
{
    return self->items;
}

gpointer
mln_window_get_selected_item(MlnWindow *self)
{
    return self->items->len == 1 ? self->items->pdata[0] : NULL;
}

void
mln_window_select(MlnWindow *self, gpointer item)
{
    mln_sidebar_select(self->sidebar, &(GPtrArray){.pdata = &item, .len = 1});
    mln_window_uncover_page(self);
}

void
mln_window_select_keys(MlnWindow *self, const char *const *keys)
{
    const GPtrArray *all = mln_sidebar_model_get_all(mln_sidebar_get_model(self->sidebar));
    g_autoptr(GPtrArray) found = g_ptr_array_new();

    for (guint i = 0; i < all->len && keys[found->len] != NULL; i++) {
        g_autofree char *key = mln_sidebar_item_dup_key(all->pdata[i]);

        if (g_strv_contains(keys, key))
            g_ptr_array_add(found, all->pdata[i]);
    }
    if (found->len == 0)
        return;
    mln_sidebar_select(self->sidebar, found);
    mln_window_uncover_page(self);
}

void
mln_window_toast(MlnWindow *self, const char *text)
{
    mln_window_toast_with_button(self, text, NULL);
}

AdwToast *
mln_window_toast_with_button(MlnWindow *self, const char *text, const char *button)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autofree char *markup = g_markup_escape_text(valid, -1);
    AdwToast *toast = adw_toast_new(markup);

    adw_toast_set_priority(toast, ADW_TOAST_PRIORITY_HIGH);
    if (button != NULL) {
        adw_toast_set_button_label(toast, button);
        adw_toast_set_timeout(toast, BUTTON_TOAST_SECONDS);
    }
    adw_toast_overlay_add_toast(self->toasts, toast);
    return toast;
}

static void
show_toast_in_full(MlnWindow *self, GObject *toast)
{
    mln_alert(GTK_WINDOW(self), _("That Did Not Work"), g_object_get_data(toast, "text"));
}

void
mln_window_toast_error(MlnWindow *self, const char *about, const GError *error)
{
    char *text;
    AdwToast *toast;

    if (g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
        return;
    text = about != NULL ? g_strdup_printf(_("%s: %s"), about, error->message)
                         : g_strdup(error->message);
    toast = mln_window_toast_with_button(self, text, _("_Details"));
    g_object_set_data_full(G_OBJECT(toast), "text", text, g_free);
    g_signal_connect_swapped(toast, "button-clicked", G_CALLBACK(show_toast_in_full), self);
}

void
mln_window_watch_job(MlnWindow *self, MlnJob *job)
{
    mln_job_bar_watch(self->job_bar, job);
}

void
mln_window_add_page(MlnWindow *self, GType item_type, GtkWidget *page)
{
    gtk_widget_hide(page);
    gtk_stack_add_child(self->pages, page);
    g_hash_table_insert(self->page_by_type, GSIZE_TO_POINTER(item_type), page);
}

void
mln_window_add_sidebar_page(MlnWindow *self, const char *name, const char *title, const char *icon,
                            GtkWidget *page)
{
    g_autoptr(MlnSidebarNode) entry = mln_sidebar_node_new_page(name, title, icon, page);

    gtk_widget_hide(page);
    gtk_stack_add_child(self->pages, page);
    mln_sidebar_model_add_page(mln_sidebar_get_model(self->sidebar), entry);
}

void
mln_window_set_pane(MlnWindow *self, GtkWidget *pane)
{
    gtk_paned_set_end_child(self->panes, pane);
}

void
mln_window_add_to_sidebar(MlnWindow *self, GtkWidget *strip)
{
    gtk_box_append(GTK_BOX(self->side), strip);
}

void
mln_window_add_bar(MlnWindow *self, GtkWidget *bar)
{
    GtkWidget *above = GTK_WIDGET(self->save_bar);

    gtk_box_insert_child_after(GTK_BOX(gtk_widget_get_parent(above)), bar, above);
}

GActionMap *
mln_window_add_actions(MlnWindow *self, const char *prefix, const GActionEntry *entries,
                       int n_entries, gpointer data)
{
    GSimpleActionGroup *group = g_simple_action_group_new();

    g_action_map_add_action_entries(G_ACTION_MAP(group), entries, n_entries, data);
    gtk_widget_insert_action_group(GTK_WIDGET(self), prefix, G_ACTION_GROUP(group));
    g_object_set_data_full(G_OBJECT(self), prefix, group, g_object_unref);
    return G_ACTION_MAP(group);
}

void
mln_window_add_shortcut(MlnWindow *self, const char *keys, const char *action)
{
    gtk_shortcut_controller_add_shortcut(
        self->shortcuts,
        gtk_shortcut_new(gtk_shortcut_trigger_parse_string(keys), gtk_named_action_new(action)));
}

GMenu *
mln_window_get_menu(MlnWindow *self, MlnMenu menu)
{
    GMenu *const menus[] = {
        [MLN_MENU_ADD] = self->add_section,    [MLN_MENU_SITE] = self->site_section,
        [MLN_MENU_VIEW] = self->view_section,  [MLN_MENU_SELECTION] = self->selection_section,
        [MLN_MENU_RECENT] = self->recent_menu,
    };

    return menus[menu];
}

void
mln_window_add_empty_button(MlnWindow *self, const char *label, const char *action)
{
    GtkWidget *button = gtk_button_new_with_mnemonic(label);

    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), action);
    gtk_widget_add_css_class(button, "pill");
    gtk_widget_insert_before(button, self->empty_buttons, self->demo_button);
}

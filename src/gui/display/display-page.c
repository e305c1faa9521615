#include "gui/display/display-page.h"

#include <glib/gi18n.h>

#include "gui/common/tab-bar.h"
#include "gui/display/search-results.h"
#include "gui/display/settings-tab.h"
#include "gui/display/state-banner.h"
#include "gui/jobs/job-runner.h"
#include "gui/window-state.h"
#include "site/display/common-setting.h"
#include "site/display/display-edition.h"

#define TAB_KEY "display-tab"

struct _MlnDisplayPage {
    GtkBox parent_instance;
    GtkWidget *tabs, *undetected, *choose_profile, *search_bar;
    GtkEditable *search;
    AdwBin *results;
    MlnStateBanner *banner;
    AdwViewStack *sections;
    AdwBin *bins[MLN_N_SETTINGS_TABS]; /* each is filled when it is first shown */

    MlnSelection *selection; /* NULL while the page is hidden */
    GPtrArray *settings;     /* MlnCommonSetting; NULL while the tabs are being changed */
    guint n_lacking;         /* settings and choices that the displays' editions rule out */
    char *chosen;            /* the name of the user's tab, which a selection may lack */
    char *query;             /* what the results are for; NULL while a tab is on show */
};

G_DEFINE_FINAL_TYPE(MlnDisplayPage, mln_display_page, GTK_TYPE_BOX)

static AdwViewStackPage *
get_tab(MlnDisplayPage *self, guint index)
{
    return adw_view_stack_get_page(self->sections, GTK_WIDGET(self->bins[index]));
}

static void
poll_only(MlnDisplayPage *self, GStrv names)
{
    mln_poller_set_focus(mln_window_get_poller(mln_window_of(self)),
                         mln_selection_get_displays(self->selection), (const char *const *)names);
}

static void
show_tab(MlnDisplayPage *self)
{
    for (guint i = 0; i < MLN_N_SETTINGS_TABS; i++) {
        const MlnSettingsTab *tab = &mln_settings_tabs[i];
        GtkWidget *content = adw_bin_get_child(self->bins[i]);
        gboolean shown =
            GTK_WIDGET(self->bins[i]) == adw_view_stack_get_visible_child(self->sections);
        g_auto(GStrv) names = NULL;

        /* Screen readers would find the other tabs' controls too. */
        if (content != NULL)
            gtk_widget_set_visible(content, shown);
        if (!shown)
            continue;
        if (content == NULL) {
            adw_bin_set_child(self->bins[i],
                              mln_settings_tab_build(tab, self->selection, self->settings));
        }
        names = mln_settings_tab_dup_names(tab, self->settings,
                                           mln_selection_get_profiles(self->selection));
        poll_only(self, names);
    }
}

static void
show_tab_or_results(MlnDisplayPage *self)
{
    gboolean known = self->settings->len > 0;
    gboolean searching = known && self->query != NULL;
    g_auto(GStrv) names = NULL;

    gtk_widget_set_visible(self->tabs, known && !searching);
    gtk_widget_set_visible(GTK_WIDGET(self->sections), known && !searching);
    gtk_widget_set_visible(GTK_WIDGET(self->results), searching);
    adw_bin_set_child(self->results, searching
                                         ? mln_search_results_new(self->selection, self->settings,
                                                                  self->query, &names)
                                         : NULL);
    if (searching)
        poll_only(self, names);
    else
        show_tab(self);
}

static void
on_section_changed(MlnDisplayPage *self)
{
    if (self->settings == NULL)
        return;
    g_free(self->chosen);
    self->chosen = g_strdup(adw_view_stack_get_visible_child_name(self->sections));
    mln_window_state_set_tab(mln_window_of(self), TAB_KEY, self->chosen);
    show_tab(self);
}

static void
on_search_changed(MlnDisplayPage *self)
{
    g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(self->search)));

    if (g_str_equal(text, self->query != NULL ? self->query : ""))
        return;
    g_free(self->query);
    self->query = *text != '\0' ? g_steal_pointer(&text) : NULL;
    if (self->settings != NULL)
        show_tab_or_results(self);
}

static gboolean
focus_controls(MlnDisplayPage *self)
{
    return gtk_widget_child_focus(GTK_WIDGET(self->results), GTK_DIR_TAB_FORWARD) ||
           gtk_widget_child_focus(GTK_WIDGET(self->sections), GTK_DIR_TAB_FORWARD);
}

static void
on_search_activated(MlnDisplayPage *self)
{
    /* The entry reports changes after a delay, which a quick Enter beats. */
    on_search_changed(self);
    focus_controls(self);
}

static void
end_search(MlnDisplayPage *self)
{
    gtk_editable_set_text(self->search, "");
    on_search_activated(self);
    gtk_widget_hide(self->search_bar);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "page.end-search", FALSE);
}

static void
on_end_search(GtkWidget *widget, const char *action, GVariant *parameter)
{
    end_search(MLN_DISPLAY_PAGE(widget));
}

void
mln_display_page_start_search(MlnDisplayPage *self)
{
    gtk_widget_show(self->search_bar);
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "page.end-search", TRUE);
    gtk_widget_grab_focus(GTK_WIDGET(self->search));
    gtk_editable_select_region(self->search, 0, -1);
}

static void
clear(MlnDisplayPage *self)
{
    g_clear_pointer(&self->settings, g_ptr_array_unref);
    adw_bin_set_child(self->results, NULL);
    for (guint i = 0; i < MLN_N_SETTINGS_TABS; i++)
        adw_bin_set_child(self->bins[i], NULL);
}

/* What all the selected displays have. Of one that has not told its version, nothing is hidden. */
static GPtrArray *
list_settings(MlnSelection *selection, guint *n_lacking)
{
    const GPtrArray *displays = mln_selection_get_displays(selection);
    GPtrArray *settings = mln_common_settings_new(mln_selection_get_profiles(selection));
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    *n_lacking = 0;
    for (guint i = 0; i < displays->len; i++) {
        const MlnProfile *profile = mln_display_get_profile(displays->pdata[i]);

        if (profile == NULL || profile->version == NULL)
            continue;

        const MlnEdition edition = mln_display_get_edition(displays->pdata[i]);
        const MlnEdition by_version = {.version = edition.version, .newest = edition.newest};

        if (edition.version != 0 &&
            g_hash_table_add(seen, g_strdup_printf("%s %u", profile->name, edition.version)))
            *n_lacking += mln_common_settings_narrow(settings, profile, &by_version);
    }
    return settings;
}

static void
rebuild(MlnDisplayPage *self)
{
    GPtrArray *settings = list_settings(self->selection, &self->n_lacking);
    guint current = 0;

    clear(self);
    for (guint i = 1; i < MLN_N_SETTINGS_TABS; i++) {
        gboolean filled = !mln_settings_tab_is_empty(&mln_settings_tabs[i], settings);

        adw_view_stack_page_set_visible(get_tab(self, i), filled);
        if (filled && g_strcmp0(self->chosen, mln_settings_tabs[i].name) == 0)
            current = i;
    }
    adw_view_stack_set_visible_child(self->sections, GTK_WIDGET(self->bins[current]));
    gtk_widget_set_visible(self->undetected, settings->len == 0);
    gtk_widget_set_visible(self->choose_profile, mln_selection_get_size(self->selection) == 1);
    self->settings = settings;
    show_tab_or_results(self);
}

static void
on_version_changed(MlnDisplayPage *self)
{
    guint n_lacking = 0;

    g_ptr_array_unref(list_settings(self->selection, &n_lacking));
    if (n_lacking != self->n_lacking)
        rebuild(self);
}

static void
follow_profiles(MlnDisplayPage *self)
{
    const GPtrArray *profiles = mln_selection_get_profiles(self->selection);

    g_signal_handlers_disconnect_by_func(self->selection, on_version_changed, self);
    for (guint i = 0; i < profiles->len; i++) {
        const MlnSetting *version = ((const MlnProfile *)profiles->pdata[i])->version;
        g_autofree char *signal =
            version != NULL ? g_strconcat("value-changed::", version->name, NULL) : NULL;

        if (signal != NULL)
            g_signal_connect_swapped(self->selection, signal, G_CALLBACK(on_version_changed), self);
    }
    rebuild(self);
}

static void
set_selection(MlnDisplayPage *self, MlnSelection *selection)
{
    if (selection == self->selection)
        return;
    if (self->selection != NULL)
        g_signal_handlers_disconnect_by_data(self->selection, self);
    clear(self);
    g_set_object(&self->selection, selection);
    mln_state_banner_set_selection(self->banner, selection);
    if (selection == NULL)
        return;
    g_signal_connect_swapped(selection, "profiles-changed", G_CALLBACK(follow_profiles), self);
    follow_profiles(self);
}

static void
follow_window(MlnDisplayPage *self)
{
    set_selection(self, mln_window_get_selection(mln_window_of(self)));
}

static void
on_switch_on_clicked(MlnDisplayPage *self)
{
    g_autoptr(MlnValues) values = mln_values_new_with("power", "on", NULL);

    mln_window_write_async(mln_window_of(self), mln_selection_get_displays(self->selection), values,
                           NULL, NULL);
}

static gboolean
mln_display_page_grab_focus(GtkWidget *widget)
{
    return focus_controls(MLN_DISPLAY_PAGE(widget)) ||
           gtk_widget_child_focus(widget, GTK_DIR_TAB_FORWARD);
}

static void
mln_display_page_map(GtkWidget *widget)
{
    MlnDisplayPage *self = MLN_DISPLAY_PAGE(widget);

    if (self->chosen == NULL)
        self->chosen = mln_window_state_dup_tab(mln_window_of(self), TAB_KEY);
    g_signal_connect_swapped(mln_window_of(widget), "notify::selection", G_CALLBACK(follow_window),
                             widget);
    follow_window(self);
    GTK_WIDGET_CLASS(mln_display_page_parent_class)->map(widget);
}

static void
mln_display_page_unmap(GtkWidget *widget)
{
    GTK_WIDGET_CLASS(mln_display_page_parent_class)->unmap(widget);
    g_signal_handlers_disconnect_by_func(mln_window_of(widget), follow_window, widget);
    set_selection(MLN_DISPLAY_PAGE(widget), NULL);
}

static void
mln_display_page_finalize(GObject *object)
{
    MlnDisplayPage *self = MLN_DISPLAY_PAGE(object);

    g_free(self->chosen);
    g_free(self->query);
    G_OBJECT_CLASS(mln_display_page_parent_class)->finalize(object);
}

static void
mln_display_page_class_init(MlnDisplayPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_display_page_finalize;
    widget_class->map = mln_display_page_map;
    widget_class->unmap = mln_display_page_unmap;
    widget_class->grab_focus = mln_display_page_grab_focus;
    gtk_widget_class_install_action(widget_class, "page.end-search", NULL, on_end_search);
    g_type_ensure(MLN_TYPE_STATE_BANNER);
    g_type_ensure(MLN_TYPE_TAB_BAR);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "display/display-page.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayPage, tabs);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayPage, undetected);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayPage, choose_profile);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayPage, banner);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayPage, sections);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayPage, search_bar);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayPage, search);
    gtk_widget_class_bind_template_child(widget_class, MlnDisplayPage, results);
    gtk_widget_class_bind_template_callback(widget_class, on_search_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_search_activated);
    gtk_widget_class_bind_template_callback(widget_class, end_search);
    gtk_widget_class_bind_template_callback(widget_class, on_section_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_switch_on_clicked);
}

static void
mln_display_page_init(MlnDisplayPage *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_widget_action_set_enabled(GTK_WIDGET(self), "page.end-search", FALSE);
    for (guint i = 0; i < MLN_N_SETTINGS_TABS; i++) {
        self->bins[i] = ADW_BIN(adw_bin_new());
        adw_view_stack_add_titled_with_icon(
            self->sections, GTK_WIDGET(self->bins[i]), mln_settings_tabs[i].name,
            _(mln_settings_tabs[i].title), mln_settings_tabs[i].icon);
    }
}

/* Thousands of values may come in each second, so nothing here listens to the displays. While the
 * page is on show it looks at them at its own pace, and touches only what has changed. */
#include "gui/overview/overview-page.h"

#include <glib/gi18n.h>

#include "gui/common/state-icon.h"
#include "gui/overview/overview-columns.h"
#include "jobs/health.h"

#define REFRESH_MS 1000
/* GTK makes the widgets of some 200 rows at once, however few are in sight. To keep that from
 * stalling the window, the table is given its rows a few at a time until it has that many, and
 * sheds them likewise before the filter changes. */
#define ROWS_PER_TURN 12
#define ROWS_SHED_PER_TURN 36
#define ROWS_WITH_WIDGETS 210

typedef enum {
    VIEW_ALL,
    VIEW_SILENT,
    VIEW_HOT,
    VIEW_NO_SIGNAL,
    VIEW_STANDBY,
} View;
#define N_VIEWS (VIEW_STANDBY + 1)

struct _MlnOverviewPage {
    GtkBox parent_instance;
    GtkBox *views;
    GtkEditable *search;
    GtkColumnView *table;
    GtkWidget *nothing;
    GtkToggleButton *toggles[N_VIEWS];

    MlnWindow *window;
    GListModel *displays; /* the site's, while the page is on show */
    GtkFilterListModel *filtered;
    GtkSortListModel *sorted;
    GtkSliceListModel *admitted;
    View view;
    char *needle;
    guint timer, admitting, shedding;
};

G_DEFINE_FINAL_TYPE(MlnOverviewPage, mln_overview_page, GTK_TYPE_BOX)

static gboolean
is_in_view(MlnDisplay *display, View view)
{
    switch (view) {
    case VIEW_SILENT:
        return mln_health_has(display, NULL, MLN_FINDING_SILENT);
    case VIEW_HOT:
        return mln_health_has(display, NULL, MLN_FINDING_HOT);
    case VIEW_NO_SIGNAL:
        return mln_health_has(display, NULL, MLN_FINDING_NO_SIGNAL);
    case VIEW_STANDBY:
        return mln_display_get_state(display) == MLN_STATE_STANDBY;
    case VIEW_ALL:
        break;
    }
    return TRUE;
}

static gboolean
is_shown(gpointer display, gpointer data)
{
    const MlnOverviewPage *self = data;

    return is_in_view(display, self->view) &&
           (self->needle[0] == '\0' || mln_overview_matches(display, self->needle));
}

static void
show_counts(MlnOverviewPage *self, const guint *counts)
{
    const char *const titles[] = {C_("displays", "All"), _("Not Answering"), _("Hot"),
                                  _("No Signal"), _("Standby")};

    for (View view = 0; view < N_VIEWS; view++) {
        GtkButton *button = GTK_BUTTON(self->toggles[view]);
        g_autofree char *label = g_strdup_printf("%s (%u)", titles[view], counts[view]);
        const gboolean alarming = (view == VIEW_SILENT || view == VIEW_HOT) && counts[view] > 0;

        if (g_strcmp0(gtk_button_get_label(button), label) != 0)
            gtk_button_set_label(button, label);
        (alarming ? gtk_widget_add_css_class : gtk_widget_remove_css_class)(GTK_WIDGET(button),
                                                                            "alarming");
    }
}

/* Returns whether the filter would now let other displays through than it has. */
static gboolean
count_views(MlnOverviewPage *self, guint *counts)
{
    gboolean stale = FALSE;
    guint position = 0;

    for (guint i = 0; i < g_list_model_get_n_items(self->displays); i++) {
        g_autoptr(MlnDisplay) display = g_list_model_get_item(self->displays, i);
        g_autoptr(MlnDisplay) listed =
            stale ? NULL : g_list_model_get_item(G_LIST_MODEL(self->filtered), position);

        for (View view = 0; view < N_VIEWS; view++)
            counts[view] += is_in_view(display, view);
        stale = stale || is_shown(display, self) != (listed == display);
        position += listed == display;
    }
    return stale;
}

static gboolean
is_in_order(GtkSortListModel *sorted)
{
    GtkSorter *sorter = gtk_sort_list_model_get_sorter(sorted);

    for (guint i = 1; i < g_list_model_get_n_items(G_LIST_MODEL(sorted)); i++) {
        g_autoptr(GObject) before = g_list_model_get_item(G_LIST_MODEL(sorted), i - 1);
        g_autoptr(GObject) after = g_list_model_get_item(G_LIST_MODEL(sorted), i);

        if (gtk_sorter_compare(sorter, before, after) == GTK_ORDERING_LARGER)
            return FALSE;
    }
    return TRUE;
}

static gboolean
admit_rows(gpointer data)
{
    MlnOverviewPage *self = data;
    const guint size = gtk_slice_list_model_get_size(self->admitted) + ROWS_PER_TURN;
    const gboolean done =
        size > MIN(ROWS_WITH_WIDGETS, g_list_model_get_n_items(G_LIST_MODEL(self->sorted)));

    gtk_slice_list_model_set_size(self->admitted, done ? MLN_SITE_DISPLAYS_MAX : size);
    if (done)
        self->admitting = 0;
    return !done;
}

/* Comes before any change that may give a table with few rows many. */
static void
hold_back_rows(MlnOverviewPage *self)
{
    const guint count = g_list_model_get_n_items(G_LIST_MODEL(self->admitted));

    if (count < ROWS_WITH_WIDGETS)
        gtk_slice_list_model_set_size(self->admitted, MAX(count, ROWS_PER_TURN));
    if (self->admitting == 0)
        self->admitting = g_idle_add(admit_rows, self);
}

static void
refresh(MlnOverviewPage *self)
{
    GtkAdjustment *scroll = gtk_scrollable_get_vadjustment(GTK_SCROLLABLE(self->table));
    const gboolean at_top = gtk_adjustment_get_value(scroll) <= 0;
    guint counts[N_VIEWS] = {0};

    if (self->displays == NULL || self->shedding != 0)
        return;
    if (count_views(self, counts)) {
        hold_back_rows(self);
        gtk_filter_changed(gtk_filter_list_model_get_filter(self->filtered),
                           GTK_FILTER_CHANGE_DIFFERENT);
    }
    if (!is_in_order(self->sorted))
        gtk_sorter_changed(gtk_sort_list_model_get_sorter(self->sorted),
                           GTK_SORTER_CHANGE_DIFFERENT);
    /* GTK keeps the former first row in place, which would hide trouble that has moved above it. */
    if (at_top && g_list_model_get_n_items(G_LIST_MODEL(self->admitted)) > 0)
        gtk_widget_activate_action(gtk_widget_get_last_child(GTK_WIDGET(self->table)),
                                   "list.scroll-to-item", "u", 0);
    show_counts(self, counts);
    mln_overview_update_cells(self->table);
    gtk_widget_set_visible(self->nothing,
                           g_list_model_get_n_items(G_LIST_MODEL(self->sorted)) == 0);
}

static void
take_needle(MlnOverviewPage *self)
{
    g_free(self->needle);
    self->needle = g_strstrip(g_utf8_casefold(gtk_editable_get_text(self->search), -1));
}

static gboolean
shed_rows(gpointer data)
{
    MlnOverviewPage *self = data;
    const guint count = g_list_model_get_n_items(G_LIST_MODEL(self->admitted));

    if (count > ROWS_PER_TURN) {
        const guint left = CLAMP(count, ROWS_PER_TURN + ROWS_SHED_PER_TURN, ROWS_WITH_WIDGETS);

        gtk_slice_list_model_set_size(self->admitted, left - ROWS_SHED_PER_TURN);
        return G_SOURCE_CONTINUE;
    }
    self->shedding = 0;
    take_needle(self);
    hold_back_rows(self);
    refresh(self);
    return G_SOURCE_REMOVE;
}

/* Another filter brings other rows, each with new widgets. */
static void
refilter(MlnOverviewPage *self)
{
    g_clear_handle_id(&self->admitting, g_source_remove);
    if (self->displays != NULL && self->shedding == 0)
        self->shedding = g_idle_add(shed_rows, self);
}

static gboolean
on_timer(gpointer self)
{
    refresh(self);
    return G_SOURCE_CONTINUE;
}

static void
on_view_toggled(MlnOverviewPage *self)
{
    for (View view = 0; view < N_VIEWS; view++) {
        if (gtk_toggle_button_get_active(self->toggles[view]) && view != self->view) {
            self->view = view;
            refilter(self);
        }
    }
}

static void
on_row_activated(MlnOverviewPage *self, guint position)
{
    g_autoptr(MlnDisplay) display = g_list_model_get_item(G_LIST_MODEL(self->sorted), position);

    mln_window_select(self->window, display);
}

static void
focus_poller(MlnOverviewPage *self)
{
    g_autoptr(GPtrArray) all = mln_site_select_all(mln_window_get_site(self->window));

    mln_poller_set_focus(mln_window_get_poller(self->window), all, mln_overview_names);
}

static void
stop(MlnOverviewPage *self)
{
    g_clear_handle_id(&self->timer, g_source_remove);
    g_clear_handle_id(&self->admitting, g_source_remove);
    g_clear_handle_id(&self->shedding, g_source_remove);
    if (self->displays != NULL)
        g_signal_handlers_disconnect_by_func(self->displays, focus_poller, self);
    g_clear_object(&self->displays);
}

static void
start(MlnOverviewPage *self)
{
    stop(self);
    if (!gtk_widget_get_mapped(GTK_WIDGET(self))) {
        /* The rows are kept for the next visit, but not those of a site that was left. */
        if (gtk_filter_list_model_get_model(self->filtered) !=
            mln_site_get_displays(mln_window_get_site(self->window)))
            gtk_filter_list_model_set_model(self->filtered, NULL);
        return;
    }
    self->displays = g_object_ref(mln_site_get_displays(mln_window_get_site(self->window)));
    take_needle(self);
    hold_back_rows(self);
    gtk_filter_list_model_set_model(self->filtered, self->displays);
    g_signal_connect_swapped(self->displays, "items-changed", G_CALLBACK(focus_poller), self);
    self->timer = g_timeout_add(REFRESH_MS, on_timer, self);
    focus_poller(self);
    refresh(self);
}

static void
mln_overview_page_dispose(GObject *object)
{
    MlnOverviewPage *self = MLN_OVERVIEW_PAGE(object);

    stop(self);
    if (self->needle != NULL)
        gtk_filter_list_model_set_model(self->filtered, NULL);
    g_clear_pointer(&self->needle, g_free);
    G_OBJECT_CLASS(mln_overview_page_parent_class)->dispose(object);
}

static void
mln_overview_page_class_init(MlnOverviewPageClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = mln_overview_page_dispose;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "overview/overview-page.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnOverviewPage, views);
    gtk_widget_class_bind_template_child(widget_class, MlnOverviewPage, search);
    gtk_widget_class_bind_template_child(widget_class, MlnOverviewPage, table);
    gtk_widget_class_bind_template_child(widget_class, MlnOverviewPage, nothing);
    gtk_widget_class_bind_template_callback(widget_class, refilter);
    gtk_widget_class_bind_template_callback(widget_class, on_row_activated);
}

static void
mln_overview_page_init(MlnOverviewPage *self)
{
    self->needle = g_strdup("");
    gtk_widget_init_template(GTK_WIDGET(self));
    for (View view = 0; view < N_VIEWS; view++) {
        self->toggles[view] = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "active", view == VIEW_ALL,
                                           "group", self->toggles[VIEW_ALL], NULL);
        gtk_box_append(self->views, GTK_WIDGET(self->toggles[view]));
        g_signal_connect_swapped(self->toggles[view], "toggled", G_CALLBACK(on_view_toggled), self);
    }

    mln_overview_add_columns(self->table);
    self->filtered =
        gtk_filter_list_model_new(NULL, GTK_FILTER(gtk_custom_filter_new(is_shown, self, NULL)));
    self->sorted = gtk_sort_list_model_new(G_LIST_MODEL(self->filtered),
                                           g_object_ref(gtk_column_view_get_sorter(self->table)));
    self->admitted = gtk_slice_list_model_new(G_LIST_MODEL(self->sorted), 0, ROWS_PER_TURN);

    g_autoptr(GtkNoSelection) model = gtk_no_selection_new(G_LIST_MODEL(self->admitted));

    gtk_column_view_set_model(self->table, GTK_SELECTION_MODEL(model));
    g_signal_connect_after(self, "map", G_CALLBACK(start), NULL);
    g_signal_connect(self, "unmap", G_CALLBACK(stop), NULL);
}

void
mln_overview_install(MlnWindow *window)
{
    MlnOverviewPage *self = g_object_new(MLN_TYPE_OVERVIEW_PAGE, NULL);

    self->window = window;
    g_signal_connect_object(window, "notify::site", G_CALLBACK(start), self, G_CONNECT_SWAPPED);
    mln_window_add_sidebar_page(window, "overview", _("Overview"), "view-list-symbolic",
                                GTK_WIDGET(self));
}

#include "gui/traffic/traffic-pane.h"

#include <glib/gi18n.h>

#include "gui/common/dialogs.h"
#include "gui/common/save-file.h"
#include "gui/traffic/raw-send-bar.h"
#include "link/traffic-log.h"

struct _MlnTrafficPane {
    GtkBox parent_instance;
    GtkFilterListModel *shown;
    GtkAdjustment *scroll;
    GtkWidget *placeholder;
    MlnRawSendBar *console;
    gboolean following; /* the view is at the newest entry, and stays there */
    guint follow_soon;
};

G_DEFINE_FINAL_TYPE(MlnTrafficPane, mln_traffic_pane, GTK_TYPE_BOX)

typedef struct {
    MlnWindow *window;
    char *text;
} Export;

/* The template's expressions. A list item has no entry while it is out of use. */

static char *
dup_time(GObject *item, MlnTrafficEntry *entry)
{
    return entry != NULL ? mln_traffic_entry_dup_time(entry) : NULL;
}

static char *
dup_address(GObject *item, MlnTrafficEntry *entry)
{
    return entry != NULL ? g_strdup(mln_traffic_entry_get_address(entry)) : NULL;
}

static char *
dup_direction(GObject *item, MlnTrafficEntry *entry)
{
    if (entry == NULL)
        return NULL;
    return g_strdup(mln_traffic_entry_get_kind(entry) == MLN_TRAFFIC_SENT ? _("→ Sent")
                                                                          : _("← Received"));
}

static char *
dup_hex(GObject *item, MlnTrafficEntry *entry)
{
    return entry != NULL ? mln_traffic_entry_dup_hex(entry) : NULL;
}

static char *
dup_meaning(GObject *item, MlnTrafficEntry *entry)
{
    return entry != NULL ? mln_traffic_entry_dup_meaning(entry) : NULL;
}

static char *
dup_searched(MlnTrafficEntry *entry)
{
    g_autofree char *line = mln_traffic_entry_dup_line(entry);
    g_autofree char *direction = dup_direction(NULL, entry);

    return g_strconcat(line, " ", direction, NULL);
}

static char *
dup_shown(MlnTrafficPane *self)
{
    GString *text = g_string_new(NULL);

    for (guint i = 0; i < g_list_model_get_n_items(G_LIST_MODEL(self->shown)); i++) {
        g_autoptr(MlnTrafficEntry) entry = g_list_model_get_item(G_LIST_MODEL(self->shown), i);
        g_autofree char *line = mln_traffic_entry_dup_line(entry);

        g_string_append_printf(text, "%s\n", line);
    }
    return g_string_free(text, FALSE);
}

static void
on_copy(MlnTrafficPane *self)
{
    const guint count = g_list_model_get_n_items(G_LIST_MODEL(self->shown));
    g_autofree char *text = dup_shown(self);
    g_autofree char *note =
        g_strdup_printf(ngettext("Copied %u line", "Copied %u lines", count), count);

    gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(self)), text);
    mln_window_toast(mln_window_of(self), note);
}

static void
on_file_chosen(const char *path, gpointer data)
{
    g_autofree Export *export = data;
    g_autoptr(MlnWindow) window = export->window;
    g_autoptr(GBytes) text = g_bytes_new_take(export->text, strlen(export->text));
    const MlnFileSave save = {
        .path = path, .kind = MLN_FILE_TRAFFIC_LOG, .failure = _("The Log Was Not Saved")};

    if (path != NULL)
        mln_window_save_file(window, &save, text);
}

/* The log moves on while the file is being chosen, so it is taken as it is now. */
static void
on_save(MlnTrafficPane *self)
{
    const MlnFileRequest request = {_("Save Traffic Log"), _("Text Files"), "txt", "traffic.txt"};
    Export *export = g_new(Export, 1);

    *export = (Export){g_object_ref(mln_window_of(self)), dup_shown(self)};
    mln_choose_file(GTK_WINDOW(export->window), &request, on_file_chosen, export);
}

static void
on_clear(MlnTrafficPane *self)
{
    mln_traffic_clear();
}

static void
on_shown_changed(MlnTrafficPane *self)
{
    gtk_widget_set_visible(self->placeholder,
                           g_list_model_get_n_items(G_LIST_MODEL(self->shown)) == 0);
}

static double
get_end(GtkAdjustment *scroll)
{
    return gtk_adjustment_get_upper(scroll) - gtk_adjustment_get_page_size(scroll);
}

static void
on_scrolled(MlnTrafficPane *self)
{
    if (self->follow_soon == 0)
        self->following = gtk_adjustment_get_value(self->scroll) >= get_end(self->scroll) - 1;
}

static void
follow(gpointer data)
{
    MlnTrafficPane *self = data;

    gtk_adjustment_set_value(self->scroll, get_end(self->scroll));
    self->follow_soon = 0;
}

/* This comes while the list is being laid out, when it would not take a new position. */
static void
on_resized(MlnTrafficPane *self)
{
    if (self->following && self->follow_soon == 0)
        self->follow_soon = g_idle_add_once(follow, self);
}

static void
on_visible_changed(MlnTrafficPane *self)
{
    mln_traffic_set_enabled(gtk_widget_get_visible(GTK_WIDGET(self)));
}

static void
mln_traffic_pane_dispose(GObject *object)
{
    MlnTrafficPane *self = MLN_TRAFFIC_PANE(object);

    self->following = FALSE;
    g_clear_handle_id(&self->follow_soon, g_source_remove);
    mln_traffic_set_enabled(FALSE);
    G_OBJECT_CLASS(mln_traffic_pane_parent_class)->dispose(object);
}

static void
mln_traffic_pane_class_init(MlnTrafficPaneClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->dispose = mln_traffic_pane_dispose;
    g_type_ensure(MLN_TYPE_RAW_SEND_BAR);
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "traffic/traffic-pane.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnTrafficPane, shown);
    gtk_widget_class_bind_template_child(widget_class, MlnTrafficPane, scroll);
    gtk_widget_class_bind_template_child(widget_class, MlnTrafficPane, placeholder);
    gtk_widget_class_bind_template_child(widget_class, MlnTrafficPane, console);
    gtk_widget_class_bind_template_callback(widget_class, dup_time);
    gtk_widget_class_bind_template_callback(widget_class, dup_address);
    gtk_widget_class_bind_template_callback(widget_class, dup_direction);
    gtk_widget_class_bind_template_callback(widget_class, dup_hex);
    gtk_widget_class_bind_template_callback(widget_class, dup_meaning);
    gtk_widget_class_bind_template_callback(widget_class, dup_searched);
    gtk_widget_class_bind_template_callback(widget_class, on_copy);
    gtk_widget_class_bind_template_callback(widget_class, on_save);
    gtk_widget_class_bind_template_callback(widget_class, on_clear);
    gtk_widget_class_bind_template_callback(widget_class, on_shown_changed);
    gtk_widget_class_bind_template_callback(widget_class, on_scrolled);
    gtk_widget_class_bind_template_callback(widget_class, on_resized);
    gtk_widget_class_bind_template_callback(widget_class, on_visible_changed);
}

static void
mln_traffic_pane_init(MlnTrafficPane *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    self->following = TRUE;
    gtk_filter_list_model_set_model(self->shown, mln_traffic_get_log());
}

static void
follow_selection(MlnTrafficPane *self, GParamSpec *spec, MlnWindow *window)
{
    mln_raw_send_bar_set_selection(self->console, mln_window_get_selection(window));
}

void
mln_traffic_pane_install(MlnWindow *window)
{
    MlnTrafficPane *self = g_object_new(MLN_TYPE_TRAFFIC_PANE, NULL);
    g_autoptr(GPropertyAction) show = g_property_action_new("show", self, "visible");

    mln_window_set_pane(window, GTK_WIDGET(self));
    g_action_map_add_action(mln_window_add_actions(window, "traffic", NULL, 0, NULL),
                            G_ACTION(show));
    g_menu_append(mln_window_get_menu(window, MLN_MENU_VIEW), _("_Traffic Log"), "traffic.show");
    mln_window_add_shortcut(window, "F12", "traffic.show");
    g_signal_connect_object(window, "notify::selection", G_CALLBACK(follow_selection), self,
                            G_CONNECT_SWAPPED);
    follow_selection(self, NULL, window);
}

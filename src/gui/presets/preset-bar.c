#include "gui/presets/preset-bar.h"

#include <glib/gi18n.h>

#include "gui/common/accessible.h"
#include "jobs/preset/preset-jobs.h"

/* A row of the grid has room for about this many letters, shared among its buttons. */
#define ROW_LETTERS 30
#define BUTTON_PADDING_LETTERS 3
#define TOOLTIP_SETTINGS_MAX 8

struct _MlnPresetBar {
    GtkBox parent_instance;
    GtkMenuButton *manage;
    GtkWidget *scroller;
    GtkGrid *buttons;
    MlnSite *site;
    GStrv names; /* those on show */
};

G_DEFINE_FINAL_TYPE(MlnPresetBar, mln_preset_bar, GTK_TYPE_BOX)

static char *
describe(MlnSite *site, MlnPreset *preset)
{
    g_autoptr(GPtrArray) values = NULL;
    g_autoptr(GPtrArray) displays = mln_site_resolve_preset(site, preset, &values);
    g_autofree char *whom = mln_displays_dup_names(displays);
    g_auto(GStrv) names = mln_preset_dup_names(preset);
    g_autofree char *layouts = mln_preset_describe_layouts(preset);
    GString *text = g_string_new(mln_preset_get_name(preset));

    g_string_append_printf(text, "\n%s\n", whom);
    for (guint i = 0; names[i] != NULL && i <= TOOLTIP_SETTINGS_MAX; i++) {
        g_autofree char *label = mln_vocabulary_dup_label(names[i]);

        g_string_append_printf(text, "%s%s", i > 0 ? ", " : "",
                               i < TOOLTIP_SETTINGS_MAX ? label : "…");
    }
    if (layouts != NULL)
        g_string_append_printf(text, "%s%s", names[0] != NULL ? ", " : "", layouts);
    return g_string_free(text, FALSE);
}

static gboolean
on_query_tooltip(GtkActionable *button, int x, int y, gboolean keyboard, GtkTooltip *tooltip,
                 MlnPresetBar *self)
{
    MlnPreset *preset = mln_site_find_preset(
        self->site, g_variant_get_string(gtk_actionable_get_action_target_value(button), NULL));
    g_autofree char *text = preset != NULL ? describe(self->site, preset) : NULL;

    gtk_tooltip_set_text(tooltip, text);
    return text != NULL;
}

static GtkWidget *
new_button(MlnPresetBar *self, const char *name)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", name, "ellipsize", PANGO_ELLIPSIZE_END,
                                    "max-width-chars", 1, "single-line-mode", TRUE, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", label, "has-tooltip", TRUE, NULL);

    gtk_actionable_set_action_target(GTK_ACTIONABLE(button), "s", name);
    gtk_actionable_set_action_name(GTK_ACTIONABLE(button), "preset.recall");
    mln_accessible_set_name(button, name);
    g_signal_connect(button, "query-tooltip", G_CALLBACK(on_query_tooltip), self);
    return button;
}

static int
measure(const char *name)
{
    return (int)MIN(g_utf8_strlen(name, -1) + BUTTON_PADDING_LETTERS, ROW_LETTERS);
}

/* Fills a row with as many as fit, each as wide as its name asks for. Returns the next name. */
static char **
add_row(MlnPresetBar *self, int row, char **names)
{
    int letters = 0;
    int count = 0;

    while (names[count] != NULL && letters + measure(names[count]) <= ROW_LETTERS)
        letters += measure(names[count++]);
    for (int i = 0, before = 0; i < count; i++) {
        const int start = before * ROW_LETTERS / letters;

        before += measure(names[i]);
        gtk_grid_attach(self->buttons, new_button(self, names[i]), start, row,
                        before * ROW_LETTERS / letters - start, 1);
    }
    return names + count;
}

static void
add_item(GMenu *menu, const char *label, const char *action, const char *name)
{
    g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);

    g_menu_item_set_action_and_target(item, action, "s", name);
    g_menu_append_item(menu, item);
}

/* Made when it opens, since a site may have a thousand presets. */
static void
make_menu(GtkMenuButton *button, gpointer data)
{
    const MlnPresetBar *self = data;
    g_autoptr(GMenu) menu = g_menu_new();

    for (char **name = self->names; *name != NULL; name++) {
        g_autoptr(GMenu) submenu = g_menu_new();
        g_autofree char *label = mln_escape_mnemonics(*name);

        add_item(submenu, _("_Update from the Displays…"), "preset.update", *name);
        add_item(submenu, _("Re_name…"), "preset.rename", *name);
        add_item(submenu, _("_Remove"), "preset.remove", *name);
        g_menu_append_submenu(menu, label, G_MENU_MODEL(submenu));
    }
    gtk_menu_button_set_menu_model(button, G_MENU_MODEL(menu));
}

static GStrv
dup_names(MlnSite *site)
{
    GListModel *presets = mln_site_get_presets(site);
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();

    for (guint i = 0; i < g_list_model_get_n_items(presets); i++) {
        g_autoptr(MlnPreset) preset = g_list_model_get_item(presets, i);

        g_strv_builder_add(names, mln_preset_get_name(preset));
    }
    return g_strv_builder_end(names);
}

static void
update(MlnPresetBar *self)
{
    g_auto(GStrv) names = dup_names(self->site);
    GtkWidget *child = NULL;
    int row = 0;

    gtk_widget_set_visible(GTK_WIDGET(self), mln_site_get_n_displays(self->site) > 0);
    gtk_widget_set_visible(GTK_WIDGET(self->manage), names[0] != NULL);
    gtk_widget_set_visible(self->scroller, names[0] != NULL);
    if (self->names != NULL &&
        g_strv_equal((const char *const *)names, (const char *const *)self->names))
        return;
    g_strfreev(self->names);
    self->names = g_steal_pointer(&names);
    while ((child = gtk_widget_get_first_child(GTK_WIDGET(self->buttons))) != NULL)
        gtk_grid_remove(self->buttons, child);
    for (char **rest = self->names; *rest != NULL;)
        rest = add_row(self, row++, rest);
}

static void
on_site_replaced(MlnPresetBar *self, GParamSpec *spec, MlnWindow *window)
{
    if (self->site != NULL)
        g_signal_handlers_disconnect_by_data(self->site, self);
    g_set_object(&self->site, mln_window_get_site(window));
    g_signal_connect_object(self->site, "changed", G_CALLBACK(update), self, G_CONNECT_SWAPPED);
    update(self);
}

static void
mln_preset_bar_finalize(GObject *object)
{
    g_clear_object(&MLN_PRESET_BAR(object)->site);
    g_strfreev(MLN_PRESET_BAR(object)->names);
    G_OBJECT_CLASS(mln_preset_bar_parent_class)->finalize(object);
}

static void
mln_preset_bar_class_init(MlnPresetBarClass *klass)
{
    GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);

    G_OBJECT_CLASS(klass)->finalize = mln_preset_bar_finalize;
    gtk_widget_class_set_template_from_resource(widget_class, MLN_UI "presets/preset-bar.ui");
    gtk_widget_class_bind_template_child(widget_class, MlnPresetBar, manage);
    gtk_widget_class_bind_template_child(widget_class, MlnPresetBar, scroller);
    gtk_widget_class_bind_template_child(widget_class, MlnPresetBar, buttons);
}

static void
mln_preset_bar_init(MlnPresetBar *self)
{
    gtk_widget_init_template(GTK_WIDGET(self));
    gtk_menu_button_set_create_popup_func(self->manage, make_menu, self, NULL);
}

GtkWidget *
mln_preset_bar_new(MlnWindow *window)
{
    MlnPresetBar *self = g_object_new(MLN_TYPE_PRESET_BAR, NULL);

    g_signal_connect_object(window, "notify::site", G_CALLBACK(on_site_replaced), self,
                            G_CONNECT_SWAPPED);
    on_site_replaced(self, NULL, window);
    return GTK_WIDGET(self);
}

#include "gui/common/tab-bar.h"

struct _MlnTabBar {
    AdwBin parent_instance;
    AdwViewSwitcher *switcher;
};

enum {
    PROP_STACK = 1
};

G_DEFINE_FINAL_TYPE(MlnTabBar, mln_tab_bar, ADW_TYPE_BIN)

static gboolean
turn(GtkWidget *widget, GVariant *forward, gpointer data)
{
    AdwViewStack *stack = adw_view_switcher_get_stack(MLN_TAB_BAR(widget)->switcher);
    GtkWidget *child = adw_view_stack_get_visible_child(stack);

    /* Of tabs within tabs, the outer ones take the keys. */
    if (gtk_widget_get_ancestor(widget, ADW_TYPE_VIEW_STACK) != NULL)
        return FALSE;
    do {
        if (g_variant_get_boolean(forward))
            child = gtk_widget_get_next_sibling(child) != NULL
                        ? gtk_widget_get_next_sibling(child)
                        : gtk_widget_get_first_child(GTK_WIDGET(stack));
        else
            child = gtk_widget_get_prev_sibling(child) != NULL
                        ? gtk_widget_get_prev_sibling(child)
                        : gtk_widget_get_last_child(GTK_WIDGET(stack));
    } while (!adw_view_stack_page_get_visible(adw_view_stack_get_page(stack, child)));
    adw_view_stack_set_visible_child(stack, child);
    return TRUE;
}

static void
mln_tab_bar_set_property(GObject *object, guint id, const GValue *value, GParamSpec *spec)
{
    adw_view_switcher_set_stack(MLN_TAB_BAR(object)->switcher, g_value_get_object(value));
}

static void
mln_tab_bar_class_init(MlnTabBarClass *klass)
{
    GObjectClass *object_class = G_OBJECT_CLASS(klass);

    object_class->set_property = mln_tab_bar_set_property;
    g_object_class_install_property(object_class, PROP_STACK,
                                    g_param_spec_object("stack", NULL, NULL, ADW_TYPE_VIEW_STACK,
                                                        G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS));
}

static void
add_key(GtkEventController *keys, guint key, gboolean forward)
{
    gtk_shortcut_controller_add_shortcut(
        GTK_SHORTCUT_CONTROLLER(keys),
        gtk_shortcut_new_with_arguments(gtk_keyval_trigger_new(key, GDK_CONTROL_MASK),
                                        gtk_callback_action_new(turn, NULL, NULL), "b", forward));
}

static void
mln_tab_bar_init(MlnTabBar *self)
{
    GtkEventController *keys = gtk_shortcut_controller_new();

    /* Icons above their labels, so that seven tabs fit the smallest window in any language. */
    self->switcher = g_object_new(ADW_TYPE_VIEW_SWITCHER, "policy", ADW_VIEW_SWITCHER_POLICY_NARROW,
                                  "halign", GTK_ALIGN_CENTER, NULL);
    adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->switcher));
    gtk_widget_add_css_class(GTK_WIDGET(self), "tabs");

    gtk_shortcut_controller_set_scope(GTK_SHORTCUT_CONTROLLER(keys), GTK_SHORTCUT_SCOPE_GLOBAL);
    /* Before a slider or the list can take the keys for a page's step. */
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    add_key(keys, GDK_KEY_Page_Down, TRUE);
    add_key(keys, GDK_KEY_Page_Up, FALSE);
    gtk_widget_add_controller(GTK_WIDGET(self), keys);
}

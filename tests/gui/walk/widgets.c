#include "widgets.h"

#include "gui/site/connection-form.h"

typedef gboolean (*Test)(GtkWidget *widget, gconstpointer data);

static void
collect(GtkWidget *widget, Test test, gconstpointer data, GPtrArray *found)
{
    if (test(widget, data))
        g_ptr_array_add(found, g_object_ref(widget));
    /* These open menus, among them that of this machine's serial ports, or close the window. */
    if (GTK_IS_MENU_BUTTON(widget) || GTK_IS_DROP_DOWN(widget) || GTK_IS_WINDOW_CONTROLS(widget))
        return;
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        collect(child, test, data, found);
}

static GPtrArray *
find_all(gpointer root, Test test, gconstpointer data)
{
    GPtrArray *found = g_ptr_array_new_with_free_func(g_object_unref);

    collect(root, test, data, found);
    return found;
}

GtkWindow *
walk_find_dialog(MlnWindow *window)
{
    GListModel *windows = gtk_window_get_toplevels();

    for (guint i = g_list_model_get_n_items(windows); i-- > 0;) {
        g_autoptr(GtkWindow) each = g_list_model_get_item(windows, i);

        if (each != GTK_WINDOW(window) && gtk_widget_get_visible(GTK_WIDGET(each)))
            return each;
    }
    return NULL;
}

static gboolean
has_type(GtkWidget *widget, gconstpointer type_name)
{
    return g_str_equal(G_OBJECT_TYPE_NAME(widget), type_name);
}

GtkWidget *
walk_reveal(gpointer root, const char *type_name)
{
    g_autoptr(GPtrArray) found = find_all(root, has_type, type_name);
    GtkWidget *widget = found->len > 0 ? found->pdata[0] : NULL;

    for (GtkWidget *each = widget; each != NULL; each = gtk_widget_get_parent(each)) {
        if (ADW_IS_VIEW_STACK(gtk_widget_get_parent(each)))
            adw_view_stack_set_visible_child(ADW_VIEW_STACK(gtk_widget_get_parent(each)), each);
    }
    return widget != NULL && gtk_widget_get_mapped(widget) ? widget : NULL;
}

static gboolean
is_control(GtkWidget *widget, gconstpointer type)
{
    const char *label = GTK_IS_BUTTON(widget) ? gtk_button_get_label(GTK_BUTTON(widget)) : NULL;

    /* "Open" would start another program. */
    return G_TYPE_CHECK_INSTANCE_TYPE(widget, *(const GType *)type) &&
           gtk_widget_get_mapped(widget) && gtk_widget_is_sensitive(widget) &&
           (GTK_IS_BUTTON(widget) || GTK_IS_SCALE(widget) || GTK_IS_SWITCH(widget) ||
            GTK_IS_CHECK_BUTTON(widget) || GTK_IS_SPIN_BUTTON(widget)) &&
           !GTK_IS_LINK_BUTTON(widget) && (label == NULL || strstr(label, "Open") == NULL);
}

void
walk_work_any(gpointer root, GType type, GRand *dice)
{
    g_autoptr(GPtrArray) controls = find_all(root, is_control, &type);

    if (controls->len == 0)
        return;

    gpointer control = controls->pdata[g_rand_int_range(dice, 0, (int)controls->len)];

    if (GTK_IS_SCALE(control)) {
        GtkAdjustment *range = gtk_range_get_adjustment(control);
        gboolean handled = FALSE;

        g_signal_emit_by_name(control, "change-value", GTK_SCROLL_JUMP,
                              g_rand_double_range(dice, gtk_adjustment_get_lower(range),
                                                  gtk_adjustment_get_upper(range)),
                              &handled);
    } else if (GTK_IS_SPIN_BUTTON(control)) {
        gtk_spin_button_spin(
            control, g_rand_boolean(dice) ? GTK_SPIN_STEP_FORWARD : GTK_SPIN_STEP_BACKWARD, 1);
    } else if (GTK_IS_SWITCH(control)) {
        gtk_switch_set_active(control, !gtk_switch_get_active(control));
    } else {
        g_signal_emit_by_name(control, GTK_IS_BUTTON(control) ? "clicked" : "activate");
    }
}

void
walk_accept(GtkWindow *dialog)
{
    g_autoptr(GPtrArray) buttons = find_all(dialog, is_control, &(GType){GTK_TYPE_BUTTON});

    for (guint i = 0; i < buttons->len; i++) {
        if (i + 1 == buttons->len ||
            gtk_widget_has_css_class(buttons->pdata[i], "suggested-action") ||
            gtk_widget_has_css_class(buttons->pdata[i], "suggested")) {
            g_signal_emit_by_name(buttons->pdata[i], "clicked");
            return;
        }
    }
}

static gboolean
is_entry(GtkWidget *widget, gconstpointer title)
{
    if (title == NULL)
        return GTK_IS_ENTRY(widget);
    return ADW_IS_ENTRY_ROW(widget) &&
           g_str_has_prefix(adw_preferences_row_get_title(ADW_PREFERENCES_ROW(widget)), title);
}

void
walk_type(gpointer root, const char *title, const char *text)
{
    g_autoptr(GPtrArray) entries = find_all(root, is_entry, title);

    for (guint i = 0; i < entries->len; i++)
        gtk_editable_set_text(entries->pdata[i], text);
}

void
walk_pin_address(gpointer root, const char *address)
{
    g_autoptr(GPtrArray) forms = find_all(root, has_type, "MlnConnectionForm");

    for (guint i = 0; i < forms->len; i++)
        gtk_editable_set_text(GTK_EDITABLE(mln_connection_form_get_address_row(forms->pdata[i])),
                              address);
}

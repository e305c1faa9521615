#include "gui/common/accessible.h"

#include <adwaita.h>
#include <glib/gi18n.h>

#define NAMED_KEY "mln-named"

void
mln_accessible_set_name(gpointer widget, const char *name)
{
    GtkWidget *named[] = {widget, NULL};

    if (GTK_IS_MENU_BUTTON(widget) || GTK_IS_DROP_DOWN(widget))
        named[1] = gtk_widget_get_first_child(widget);
    for (guint i = 0; i < G_N_ELEMENTS(named) && named[i] != NULL; i++) {
        g_object_set_data(G_OBJECT(named[i]), NAMED_KEY, GINT_TO_POINTER(TRUE));
        gtk_accessible_reset_relation(GTK_ACCESSIBLE(named[i]),
                                      GTK_ACCESSIBLE_RELATION_LABELLED_BY);
        gtk_accessible_update_property(GTK_ACCESSIBLE(named[i]), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                       name, -1);
    }
}

void
mln_accessible_describe(GtkWidget *widget, const char *description)
{
    if (GTK_IS_POPOVER(widget))
        return;
    if (gtk_widget_get_focusable(widget) || g_object_get_data(G_OBJECT(widget), NAMED_KEY) != NULL)
        gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                       description, -1);
    for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
         child = gtk_widget_get_next_sibling(child))
        mln_accessible_describe(child, description);
}

static void
tell_if_hidden(GtkWidget *widget)
{
    gtk_accessible_update_state(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_STATE_HIDDEN,
                                !gtk_widget_get_mapped(widget), -1);
}

void
mln_accessible_hide_while_unmapped(GtkWidget *widget)
{
    g_signal_connect_after(widget, "map", G_CALLBACK(tell_if_hidden), NULL);
    g_signal_connect_after(widget, "unmap", G_CALLBACK(tell_if_hidden), NULL);
    tell_if_hidden(widget);
}

static void
name_row(AdwPreferencesRow *row)
{
    mln_accessible_set_name(row, adw_preferences_row_get_title(row));
    if (ADW_IS_ENTRY_ROW(row)) {
        mln_accessible_set_name(gtk_editable_get_delegate(GTK_EDITABLE(row)),
                                adw_preferences_row_get_title(row));
    }
}

static gboolean
is_icon_button(gpointer widget)
{
    return GTK_IS_BUTTON(widget) && gtk_button_get_icon_name(widget) != NULL;
}

/* libadwaita 1.2 gives it neither a label nor a tooltip. */
static gboolean
closes_toast(gpointer widget)
{
    return GTK_IS_BUTTON(widget) && GTK_IS_IMAGE(gtk_button_get_child(widget)) &&
           g_str_equal(gtk_widget_get_css_name(gtk_widget_get_parent(widget)), "toast");
}

static gboolean
is_menu_item(gpointer widget)
{
    return g_str_equal(G_OBJECT_TYPE_NAME(widget), "GtkModelButton");
}

/* GTK 4.18 names an item after its label, and then hides that label from screen readers. */
static void
name_menu_item(GtkWidget *item)
{
    for (GtkWidget *child = gtk_widget_get_first_child(item); child != NULL;
         child = gtk_widget_get_next_sibling(child)) {
        if (GTK_IS_LABEL(child)) {
            mln_accessible_set_name(item, gtk_label_get_text(GTK_LABEL(child)));
            return;
        }
    }
}

static gboolean
on_map(GSignalInvocationHint *hint, guint n_values, const GValue *values, gpointer data)
{
    gpointer widget = g_value_get_object(&values[0]);
    const char *tooltip = gtk_widget_get_tooltip_text(widget);

    if (g_object_get_data(widget, NAMED_KEY) != NULL)
        return TRUE;
    if (GTK_IS_BUTTON(widget) && gtk_button_get_label(widget) != NULL &&
        gtk_button_get_use_underline(widget))
        /* GTK 4.8 would say "_Retry Retry": the raw label, and then the label widget. */
        gtk_accessible_reset_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL);
    else if (tooltip != NULL && (GTK_IS_MENU_BUTTON(widget) || is_icon_button(widget)))
        mln_accessible_set_name(widget, tooltip);
    else if (closes_toast(widget))
        mln_accessible_set_name(widget, _("Dismiss"));
    else if (ADW_IS_PREFERENCES_ROW(widget))
        name_row(widget);
    else if (is_menu_item(widget)) {
        name_menu_item(widget);
        /* GTK goes back to the label whenever the item changes, as when it is ticked. */
        g_signal_connect(widget, "notify", G_CALLBACK(name_menu_item), NULL);
    }
    return TRUE;
}

void
mln_accessible_install(void)
{
    g_signal_add_emission_hook(g_signal_lookup("map", GTK_TYPE_WIDGET), 0, on_map, NULL, NULL);
}

void
mln_button_set_label(GtkButton *button, const char *label)
{
    gtk_button_set_label(button, label);
    gtk_accessible_reset_property(GTK_ACCESSIBLE(button), GTK_ACCESSIBLE_PROPERTY_LABEL);
}

char *
mln_escape_mnemonics(const char *text)
{
    GString *label = g_string_new(text);

    g_string_replace(label, "_", "__", 0);
    return g_string_free(label, FALSE);
}

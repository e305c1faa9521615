#include "gui/help/shortcuts-dialog.h"

static void
on_show(GSimpleAction *action, GVariant *parameter, gpointer window)
{
    g_autoptr(GtkBuilder) builder =
        gtk_builder_new_from_resource(MLN_UI "help/shortcuts-dialog.ui");
    g_autoptr(GtkSizeGroup) keys = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
    GtkWindow *dialog = GTK_WINDOW(gtk_builder_get_object(builder, "dialog"));
    GtkWidget *groups = GTK_WIDGET(gtk_builder_get_object(builder, "groups"));

    for (GtkWidget *group = gtk_widget_get_first_child(groups); group != NULL;
         group = gtk_widget_get_next_sibling(group))
        g_object_set(group, "accel-size-group", keys, NULL);
    gtk_window_set_transient_for(dialog, window);
    gtk_window_present(dialog);
}

void
mln_shortcuts_dialog_install(MlnWindow *window)
{
    static const GActionEntry entries[] = {{.name = "show", .activate = on_show}};

    mln_window_add_actions(window, "shortcuts", entries, G_N_ELEMENTS(entries), window);
    mln_window_add_shortcut(window, "<Control>question", "shortcuts.show");
}

#include "gui/wall/zones/layout-buttons.h"

#include "gui/common/accessible.h"
#include "site/wall-held.h"

#define COLUMNS 2

static GtkLabel *
get_label(GtkButton *button)
{
    return GTK_LABEL(gtk_button_get_child(button));
}

static void
on_clicked(GtkButton *button)
{
    gtk_widget_activate_action(GTK_WIDGET(button), "operate.layout", "s",
                               gtk_label_get_label(get_label(button)));
}

static GtkWidget *
add_button(GtkGrid *grid, int index)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "ellipsize", PANGO_ELLIPSIZE_MIDDLE,
                                    "max-width-chars", 1, "single-line-mode", TRUE, NULL);
    GtkWidget *button = g_object_new(GTK_TYPE_TOGGLE_BUTTON, "child", label, NULL);

    g_signal_connect(button, "clicked", G_CALLBACK(on_clicked), NULL);
    gtk_grid_attach(grid, button, index % COLUMNS, index / COLUMNS, 1, 1);
    return button;
}

void
mln_layout_buttons_show(GtkGrid *grid, MlnWall *wall)
{
    const int count = (int)mln_wall_get_n_layouts(wall);

    for (int i = count; gtk_grid_get_child_at(grid, i % COLUMNS, i / COLUMNS) != NULL; i++)
        gtk_grid_remove(grid, gtk_grid_get_child_at(grid, i % COLUMNS, i / COLUMNS));
    for (int i = 0; i < count; i++) {
        const MlnWallLayout *layout = mln_wall_get_layout(wall, i);
        GtkWidget *button = gtk_grid_get_child_at(grid, i % COLUMNS, i / COLUMNS);

        if (button == NULL)
            button = add_button(grid, i);
        if (!g_str_equal(gtk_label_get_label(get_label(GTK_BUTTON(button))), layout->name)) {
            gtk_label_set_label(get_label(GTK_BUTTON(button)), layout->name);
            gtk_widget_set_tooltip_text(button, layout->name);
            mln_accessible_set_name(button, layout->name);
        }
        gtk_toggle_button_set_active(GTK_TOGGLE_BUTTON(button),
                                     mln_wall_holds(wall, layout) == MLN_HELD_YES);
    }
    gtk_widget_set_visible(GTK_WIDGET(grid), count > 0);
}

#include "gui/common/card.h"

#define COLUMN_WIDTH 760
#define COLUMN_TIGHT_WIDTH 640
#define MARGIN 18
#define HEADING_GAP 10

GtkWidget *
mln_card_list_new(GtkBox **column)
{
    GtkWidget *clamp, *viewport;

    *column = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, MARGIN));
    clamp = g_object_new(ADW_TYPE_CLAMP, "child", *column, "maximum-size", COLUMN_WIDTH,
                         "tightening-threshold", COLUMN_TIGHT_WIDTH, "valign", GTK_ALIGN_START,
                         "margin-start", MARGIN, "margin-end", MARGIN, "margin-top", MARGIN,
                         "margin-bottom", MARGIN, NULL);
    viewport = g_object_new(GTK_TYPE_VIEWPORT, "child", clamp, "scroll-to-focus", TRUE, NULL);
    return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "hscrollbar-policy",
                        GTK_POLICY_NEVER, "vexpand", TRUE, "focusable", FALSE, NULL);
}

GtkBox *
mln_card_list_add(GtkBox *column, const char *title)
{
    GtkBox *group = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, HEADING_GAP));
    GtkWidget *card = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);

    if (title != NULL) {
        GtkWidget *heading = g_object_new(GTK_TYPE_LABEL, "label", title, "xalign", 0.0F,
                                          "margin-top", HEADING_GAP / 2, "wrap", TRUE, NULL);

        gtk_widget_add_css_class(heading, "heading");
        gtk_box_append(group, heading);
    }
    gtk_widget_add_css_class(card, "card");
    gtk_widget_set_overflow(card, GTK_OVERFLOW_HIDDEN);
    gtk_box_append(group, card);
    gtk_box_append(column, GTK_WIDGET(group));
    return GTK_BOX(card);
}

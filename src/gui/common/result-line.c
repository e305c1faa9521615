#include "gui/common/result-line.h"

#define ICON_GAP 12
#define LINE_GAP 3

GtkWidget *
mln_result_label_new(const char *text, const char *style)
{
    GtkWidget *label = g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0F, "yalign", 0.0F,
                                    "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);

    if (style != NULL)
        gtk_widget_add_css_class(label, style);
    return label;
}

GtkBox *
mln_result_line_new(const char *icon, const char *style, const char *title, GtkBox **details)
{
    GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, ICON_GAP);
    GtkWidget *image = g_object_new(GTK_TYPE_IMAGE, "icon-name", icon, "valign", GTK_ALIGN_START,
                                    "accessible-role", GTK_ACCESSIBLE_ROLE_PRESENTATION, NULL);

    *details = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                            LINE_GAP, "hexpand", TRUE, NULL);
    gtk_widget_add_css_class(line, "result-line");
    gtk_widget_add_css_class(image, style);
    gtk_box_append(*details, mln_result_label_new(title, "heading"));
    gtk_box_append(GTK_BOX(line), image);
    gtk_box_append(GTK_BOX(line), GTK_WIDGET(*details));
    return GTK_BOX(line);
}

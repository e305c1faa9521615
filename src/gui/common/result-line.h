/* A line of a list of findings: an icon, a title, and details below it. No text is markup. */
#pragma once

#include <gtk/gtk.h>

/* Returns the line, to which a button may be appended. `details` gets the box below the title, and
 * `style` colors the icon. */
GtkBox *mln_result_line_new(const char *icon, const char *style, const char *title,
                            GtkBox **details);
/* `style` may be NULL. */
GtkWidget *mln_result_label_new(const char *text, const char *style);

/* Labels for screen readers and the keyboard. */
#pragma once

#include <gtk/gtk.h>

/* Also names the inner button of a menu button or drop-down, which is what takes the focus. */
void mln_accessible_set_name(gpointer widget, const char *name);
/* What a screen reader says after the name, for the widget and every control within it. */
void mln_accessible_describe(GtkWidget *widget, const char *description);
/* libadwaita 1.2 lets screen readers into tabs and sidebars that are not on show. */
void mln_accessible_hide_while_unmapped(GtkWidget *widget);
/* From now on, mends the names that GTK gets wrong or leaves out, in every window: buttons and
 * menu items are named by their label or tooltip, and libadwaita's rows by their title. */
void mln_accessible_install(void);
/* gtk_button_set_label(), without spoiling the name of a button that is on show. */
void mln_button_set_label(GtkButton *button, const char *label);
/* For a menu label made of someone else's text, whose underscores must stay underscores. */
char *mln_escape_mnemonics(const char *text);

/* The layout of a page: a scrolling column of cards under headings. */
#pragma once

#include <adwaita.h>

/* Returns the scrolled window; `column` gets the box to fill. */
GtkWidget *mln_card_list_new(GtkBox **column);
/* Returns the card, for rows with the style "line". `title` is plain text, or NULL. */
GtkBox *mln_card_list_add(GtkBox *column, const char *title);

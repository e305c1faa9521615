/* Finding and working the window's widgets from inside the program, as a user's hand would. */
#pragma once

#include "gui/window.h"

/* The newest dialog, or NULL. */
GtkWindow *walk_find_dialog(MlnWindow *window);

/* The first widget of the type with that name under `root`, brought to the front of every stack
 * that it is in. NULL if there is none. */
GtkWidget *walk_reveal(gpointer root, const char *type_name);

/* Works one of the controls of that type on show under `root`, chosen at random. */
void walk_work_any(gpointer root, GType type, GRand *dice);

/* Presses the button that the dialog stresses, or with none its last. */
void walk_accept(GtkWindow *dialog);

/* Types into every entry under `root` whose title starts so; for NULL, every plain entry. */
void walk_type(gpointer root, const char *title, const char *text);

/* Gives every connection form under `root` this address, so that nothing else is contacted. */
void walk_pin_address(gpointer root, const char *address);

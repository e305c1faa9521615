/* The dialog for the dates on which the site's timers rest. */
#pragma once

#include "gui/window.h"

/* Returns the form, which its dialog owns. */
GtkWidget *mln_holidays_form_present(MlnWindow *window);

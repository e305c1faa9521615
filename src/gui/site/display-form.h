/* The dialog that adds a display to the site, or edits one. */
#pragma once

#include "gui/window.h"

#define MLN_TYPE_DISPLAY_FORM (mln_display_form_get_type())
G_DECLARE_FINAL_TYPE(MlnDisplayForm, mln_display_form, MLN, DISPLAY_FORM, GtkBox)

/* Proposes the next free monitor ID on `connection`, which may be NULL. */
void mln_display_form_present_new(MlnWindow *window, MlnConnection *connection);
void mln_display_form_present(MlnWindow *window, MlnDisplay *display);
